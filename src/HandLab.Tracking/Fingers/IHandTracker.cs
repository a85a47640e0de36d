using HandLab.Kinematics.Hand;
using HandLab.Messages;
using HandLab.Recordings.Streams;
using HandLab.Tracking.Inertial.Input;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers;

/// <summary>Follows one bare hand from frame to frame.</summary>
internal interface IHandTracker
{
    /// <summary>As stored with each measurement. It names the sensors that were used.</summary>
    Method Method { get; }

    /// <summary>The hand's shape as this recording alone shows it; null if the method does not measure one worth keeping.</summary>
    HandProfile? Profile { get; }

    /// <summary>The postures that were held, once the frames have been <see cref="Refined"/>.</summary>
    IReadOnlyList<HeldPosture> Holds => [];

    /// <summary>The pictures showed a hand of the other side than was declared.</summary>
    bool SawOtherSide => false;

    /// <summary>What a reader must know before trusting the result.</summary>
    IEnumerable<Message> Notes { get; }

    /// <param name="color">BGR.</param>
    /// <param name="depth">16-bit, aligned to the colour.</param>
    HandSample Add(double time, Mat color, Mat? depth);

    /// <summary>A method that has no use for IMUs passes them over.</summary>
    void Add(ImuPlace place, ScreenedSample sample) { }

    /// <summary>Every frame that had the hand, refitted with hindsight; null if the method has none.</summary>
    IEnumerable<HandSample>? Refined() => null;
}
