using HandLab.Kinematics.Hand;

namespace HandLab.Benchmarks.Rendering;

/// <summary>The protocols' movements, for a rendered hand.</summary>
internal static class Exercises
{
    /// <summary>Metres between the mesh's two tip joints when the pads touch: they lie inside the flesh.</summary>
    public const double Touching = 0.015;

    private static readonly double[] Open = [-15, 0, 0, 10, 5, 10, 5, 4, 10, 15, 10, 0, 10, 15, 10, -4, 10, 15, 10, -8];

    /// <param name="closure">At each time, from 0 for wide open to 1 for touching.</param>
    /// <param name="othersBent">Degrees at the other fingers' joints: some people tap with them curled.</param>
    public static FingerScene Pinching(
        this FingerScene scene,
        Digit finger,
        Func<double, double> closure,
        double othersBent = 0
    )
    {
        double[] open = [.. Open.Select((angle, index) => index >= 8 && index % 4 < 3 ? angle + othersBent : angle)],
            closed = [.. open];
        (closed[4 * (int)finger], closed[4 * (int)finger + 1], closed[4 * (int)finger + 2]) = (
            50 + 3 * (int)finger,
            45,
            20
        );
        var hand = scene.Hand();
        double Miss(double[] degrees) =>
            hand.Bend(degrees).Joints is var joints
                ? Math.Abs((joints[Digit.Thumb.Tip()] - joints[finger.Tip()]).Length - Touching)
                : 0;
        for (var step = 0; step < 200 && Miss(closed) > 0.001; step++)
        {
            closed = (
                from axis in Enumerable.Range(0, 4)
                from change in new[] { -1.5, 1.5 }
                select closed.Select((angle, index) => index == axis ? angle + change : angle).ToArray()
            ).MinBy(Miss)!;
        }

        return scene.Between(open, closed, closure);
    }

    public static FingerScene Closing(this FingerScene scene, Func<double, double> closure) =>
        scene.Between(Open, [10, 25, 30, 10, 75, 95, 55, 0, 75, 95, 55, 0, 75, 95, 55, 2, 75, 95, 55, 4], closure);

    /// <summary>Still for half a second, then so many cycles, then still again.</summary>
    /// <param name="lastSize">How far the last cycle opens, as a share of the first.</param>
    public static Func<double, double> Cycles(double hertz, int count, double lastSize = 1) =>
        time =>
        {
            var phase = Math.Clamp((time - 0.5) * hertz, 0, count);
            return 1 - double.Lerp(1, lastSize, phase / count) * (0.5 + 0.5 * Math.Cos(Math.Tau * phase));
        };

    private static FingerScene Between(
        this FingerScene scene,
        double[] open,
        double[] closed,
        Func<double, double> closure
    ) =>
        scene with
        {
            Alter = (time, degrees) =>
                open.Zip(closed, (from, to) => double.Lerp(from, to, closure(time))).ToArray().CopyTo(degrees, 0),
        };
}
