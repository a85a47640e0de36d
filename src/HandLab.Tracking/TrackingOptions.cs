using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Stickers.Detection;

namespace HandLab.Tracking;

internal enum TrackingMethod
{
    Default,

    /// <summary>The published method, as published.</summary>
    Paper,
}

/// <summary>What a result depends on besides the recording.</summary>
internal sealed record TrackingOptions(Side Side)
{
    public TrackingMethod Method { get; init; }
    public bool UseCamera { get; init; } = true;
    public bool UseDepth { get; init; } = true;
    public bool UseImus { get; init; } = true;

    /// <summary>Null tries blue, then the other common colours.</summary>
    public StickerColor? StickerColor { get; init; }

    /// <summary>The six stickers' pixels in the first frame, in the order of <see cref="Stickers.Palm.Sticker"/>. Null finds them.</summary>
    public IReadOnlyList<Vec2>? Clicks { get; init; }

    /// <summary>For clicks made on an earlier picture: if the hand has shifted since, the stickers are found automatically.</summary>
    public bool ClicksMayMiss { get; init; }

    /// <summary>Metres from the wrist sticker to the middle knuckle's, which gives a camera without depth its scale.</summary>
    public double? PalmLength { get; init; }
}
