using HandLab.Tracking.Stickers.Detection;
using HandLab.Tracking.Stickers.Palm;
using OpenCvSharp;

namespace HandLab.Tracking.Stickers;

/// <summary>Follows a palm whose stickers have been named.</summary>
internal interface IPalmTracker
{
    PalmModel Palm { get; }

    /// <summary>Where to look for blobs in the next frame; null for everywhere.</summary>
    Rect? RegionOfInterest(double time, Mat image);

    /// <summary>Null when the frame does not show the hand.</summary>
    PalmEstimate? Track(double time, Blob[] blobs);
}
