using HandLab.Recordings.Streams;

namespace HandLab.Tracking.Inertial;

/// <summary>Two sensors with one joint or more between them.</summary>
internal readonly record struct Joint(ImuPlace First, ImuPlace Second)
{
    public static Joint Wrist => new(ImuPlace.Forearm, ImuPlace.Hand);

    /// <summary>A fingertip against anything but the hand measures something else, and is named for both ends.</summary>
    public string Name =>
        this == Wrist ? "wrist"
        : First == ImuPlace.Hand ? Second.Name()
        : $"{First.Name()}_to_{Second.Name()}";

    /// <summary>The wrist, and each fingertip against the hand. Without a hand sensor, each against the first that is worn.</summary>
    public static IEnumerable<Joint> Among(IReadOnlyCollection<ImuPlace> places) =>
        places
            .Order()
            .Skip(1)
            .Select(place => new Joint(
                place > ImuPlace.Hand && places.Contains(ImuPlace.Hand) ? ImuPlace.Hand : places.Min(),
                place
            ));
}
