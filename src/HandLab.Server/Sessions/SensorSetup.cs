using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings;
using HandLab.Server.Api;
using HandLab.Tracking;
using HandLab.Tracking.Stickers.Palm;
using Color = HandLab.Tracking.Stickers.Detection.StickerColor;

namespace HandLab.Server.Sessions;

/// <summary>What a session's camera follows.</summary>
public enum Subject
{
    /// <summary>By six stickers.</summary>
    Wrist,

    /// <summary>A bare hand.</summary>
    Fingers,
}

public sealed record Pixel(double X, double Y);

/// <summary>What the therapist tells the trackers. Whatever is left out is found automatically.</summary>
/// <param name="StickerColor">As #rrggbb.</param>
/// <param name="Clicks">The stickers in the first picture: wrist, base of the thumb, then the knuckles from index to little.</param>
/// <param name="PalmLengthMm">From the wrist sticker to the middle knuckle's. It gives a camera without depth its scale.</param>
public sealed record SensorSetup(
    string? StickerColor = null,
    IReadOnlyList<Pixel>? Clicks = null,
    double? PalmLengthMm = null
)
{
    /// <summary>Null, when a set-up is changed, leaves it as it was.</summary>
    public Subject? Subject { get; init; }

    /// <summary>The camera delivers mirror images. It tells the finger tracker which of two hands to follow.</summary>
    public bool IsMirrored { get; init; }

    /// <summary>For a motion laboratory's file. Null, when a set-up is changed, leaves it as it was.</summary>
    public Tracking.MotionLab.MarkerRoles? Markers { get; init; }

    internal bool IsFingers => Subject == Sessions.Subject.Fingers;

    internal SensorSetup Checked()
    {
        if (StickerColor is not null && Color.Parse(StickerColor) is not { IsTrackable: true })
        {
            throw RefusalException.Invalid(
                "The sticker colour must be a strong colour that is unlike skin, written as #rrggbb."
            );
        }

        if (
            Clicks is not null
            && (
                Clicks.Count != StickerSet.Count
                || Clicks.Any(click => click is not { X: >= 0 and < Limits.ImageSide, Y: >= 0 and < Limits.ImageSide })
            )
        )
        {
            throw RefusalException.Invalid("Give six clicks, all inside the picture.");
        }

        if (PalmLengthMm is { } length && TypicalPalm.ProblemWithLength(length / 1000) is { } problem)
            throw RefusalException.Invalid(problem);
        return this with { StickerColor = Color.Parse(StickerColor)?.ToString(), Markers = Markers?.Checked() };
    }

    internal TrackingOptions ToOptions(Side side) =>
        new(side)
        {
            MeasuresFingers = IsFingers,
            IsMirrored = IsMirrored,
            StickerColor = Color.Parse(StickerColor),
            Clicks = Clicks?.Select(click => new Vec2(click.X, click.Y)).ToArray(),
            ClicksMayMiss = true,
            PalmLength = PalmLengthMm / 1000,
        };
}
