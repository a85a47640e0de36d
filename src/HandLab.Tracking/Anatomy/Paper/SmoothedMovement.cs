using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Anatomy.Paper;

/// <summary>Markers smoothed over neighbouring frames by local parabolas (Savitzky-Golay), as widely as lowers their error.</summary>
/// <param name="ErrorShare">The variance of the error that remains, as a share of the noise's. It is 1 for unrelated frames, which are left alone.</param>
internal sealed record SmoothedMovement(PlanarMarkers[] Frames, int HalfWidth, double ErrorShare)
{
    private static readonly int[] HalfWidths = [1, 2, 3, 5, 8, 12, 18, 27];

    public static SmoothedMovement Of(PlanarMarkers[] frames, double noise) =>
        HalfWidths.Select(half => Within(half, frames, noise)).MinBy(movement => movement.ErrorShare)!;

    public static SmoothedMovement Within(int half, PlanarMarkers[] frames, double noise)
    {
        int HalfAt(int frame) => Math.Min(half, Math.Min(frame, frames.Length - 1 - frame));
        Vec2 Smooth(int frame, Func<PlanarMarkers, Vec2> marker) =>
            Enumerable
                .Range(-HalfAt(frame), 2 * HalfAt(frame) + 1)
                .Aggregate(default(Vec2), (sum, offset) =>
                    sum + marker(frames[frame + offset]) * Weight(HalfAt(frame), offset)
                );
        var smoothed = frames
            .Select(
                (markers, frame) =>
                    new PlanarMarkers(
                        Smooth(frame, other => other.A),
                        Smooth(frame, other => other.B),
                        Smooth(frame, other => other.C),
                        markers.D is null ? null : Smooth(frame, other => other.D!.Value)
                    )
            )
            .ToArray();

        // Stein's unbiased estimate of the error, from how far the six coordinates of A, B and C moved.
        var moved =
            frames
                .Zip(smoothed, (raw, smooth) =>
                    (raw.A - smooth.A).LengthSquared
                    + (raw.B - smooth.B).LengthSquared
                    + (raw.C - smooth.C).LengthSquared
                )
                .Average() / 6;
        var ownWeight = Enumerable.Range(0, frames.Length).Average(frame => Weight(HalfAt(frame), 0));
        return new(smoothed, half, Math.Max(ownWeight, moved / (noise * noise) + 2 * ownWeight - 1));
    }

    private static double Weight(int half, int offset) =>
        3.0
        * (3 * half * half + 3 * half - 1 - 5 * offset * offset)
        / ((2 * half - 1) * (2 * half + 1) * (2 * half + 3));
}
