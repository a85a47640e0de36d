using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Server.Live;
using HandLab.Tracking;
using HandLab.Tracking.Wrist;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace HandLab.Server.Assessments;

/// <summary>The tracked hand at one moment. A member is null where it was not tracked.</summary>
/// <param name="Hand">As <see cref="LiveUpdate.Hand"/>.</param>
/// <param name="Skeleton">As <see cref="LiveUpdate.Skeleton"/>.</param>
/// <param name="Points">x and y in the picture, of a bare hand's 21 joints or of the stickers that were seen.</param>
public sealed record ReplayFrame(
    double Seconds,
    IReadOnlyList<double>? Hand,
    IReadOnlyList<double>? Skeleton,
    IReadOnlyList<double>? Points
)
{
    internal Vec2[] Pixels() => [.. (Points ?? []).Chunk(2).Select(pixel => new Vec2(pixel[0], pixel[1]))];

    /// <summary>Those of a bare hand, mirrored if need be into a right one; null if none was fitted.</summary>
    internal Vec3[]? Joints() => Skeleton?.Chunk(3).Select(joint => new Vec3(joint[0], joint[1], joint[2])).ToArray();
}

/// <summary>What the review draws the hand from. A long recording keeps only some of its frames.</summary>
internal sealed class Replay
{
    private const int MostFrames = 6000;
    private const double ShortestStepSeconds = 0.015;

    public Guid AssessmentId { get; init; }

    public required IReadOnlyList<ReplayFrame> Frames { get; init; }

    public static Replay? Of(SessionResult result, Side side)
    {
        double[]? Flat(IEnumerable<Vec2>? pixels) =>
            pixels
                ?.Select(pixel => result.Lens?.Distort(pixel) ?? pixel)
                .SelectMany(pixel => new[] { Math.Round(pixel.X, 1), Math.Round(pixel.Y, 1) })
                .ToArray();
        return result switch
        {
            { Hand: { FoundHand: true } hand } => Thinned(
                [.. hand.Samples.Where(sample => sample.Status != Tracking.Fingers.HandStatus.BadTimestamp)],
                sample => sample.Time,
                (sample, seconds) => new(seconds, null, FingerMonitor.Skeleton(sample), Flat(sample.Hand?.Pixels))
            ),
            { Wrist: { Failure: null } wrist } => Thinned(
                [.. wrist.Samples.Where(sample => sample.Status != WristStatus.BadTimestamp)],
                sample => sample.Time,
                (sample, seconds) =>
                    new(
                        seconds,
                        LiveUpdate.Turn(sample.ToRotation(side)),
                        null,
                        Flat(sample.Palm?.Sightings.Select(sighting => sighting.Pixel))
                    )
            ),
            _ => null,
        };
    }

    private static Replay Thinned<T>(T[] samples, Func<T, double> time, Func<T, double, ReplayFrame> describe)
    {
        var step = Math.Max(ShortestStepSeconds, (time(samples[^1]) - time(samples[0])) / MostFrames);
        double Seconds(T sample) => time(sample) - time(samples[0]);
        return new()
        {
            Frames =
            [
                .. samples
                    .DistinctBy(sample => (long)(Seconds(sample) / step))
                    .Select(sample => describe(sample, Math.Round(Seconds(sample), 4))),
            ],
        };
    }
}

internal sealed class ReplayTable : IEntityTypeConfiguration<Replay>
{
    public void Configure(EntityTypeBuilder<Replay> builder)
    {
        builder.HasKey(replay => replay.AssessmentId);
        Database.JsonColumns.AsJson(builder.Property(replay => replay.Frames));
    }
}
