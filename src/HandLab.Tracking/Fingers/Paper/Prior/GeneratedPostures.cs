using HandLab.Kinematics.Hand;
using MathNet.Numerics.Distributions;

namespace HandLab.Tracking.Fingers.Paper.Prior;

/// <summary>Stands in for the paper's 30,000 glove postures, which are not available: a healthy hand moving between every two basis states.</summary>
internal static class GeneratedPostures
{
    private const int StepsPerTransition = 40,
        Seed = 2005;
    private const double JointSdDegrees = 5,
        SidewaysSdDegrees = 1.5;

    // Degrees, a row for each digit in the order of HandAngles.
    private static readonly double[] Straight = [22, 5, 5, 26, 3, 3, 2, -6, 3, 3, 2, 0, 3, 3, 2, -5, 3, 3, 2, -9];

    private static readonly double[] Curled =
    [
        36,
        42,
        45,
        -6,
        72,
        95,
        60,
        -3,
        76,
        97,
        62,
        0,
        76,
        97,
        62,
        -3,
        76,
        92,
        60,
        -5,
    ];

    // One standard deviation of two habits that differ from one movement to the next: how far straight fingers fan out, and
    // whether curled fingers bend more at the knuckle or beyond it.
    private static readonly double[] Fanning = [0, 0, 0, 0, 0, 0, 0, 5, 0, 0, 0, 1, 0, 0, 0, 4, 0, 0, 0, 8];

    private static readonly double[] Hooking =
    [
        .. new double[HandAngles.PerDigit],
        .. Digits.Fingers.SelectMany(_ => new double[] { -14, 7, 6, 0 }),
    ];

    /// <summary>The flat hand's <see cref="HandAngles"/>, in radians.</summary>
    public static double[] OpenHand => [.. Straight.Select(double.DegreesToRadians)];

    public static List<double[]> All()
    {
        var (random, postures) = (new Random(Seed), new List<double[]>());
        foreach (
            var (from, to) in BasisState.All.SelectMany(from =>
                BasisState.All.Where(to => to != from).Select(to => (from, to))
            )
        )
        {
            var (start, end) = (Perform(from, random), Perform(to, random));
            for (var step = 0; step < StepsPerTransition; step++)
            {
                var share = (1 - Math.Cos(Math.PI * step / (StepsPerTransition - 1))) / 2;
                postures.Add(
                    FreeAngles.FromClinical([.. start.Zip(end, (first, last) => double.Lerp(first, last, share))])
                );
            }
        }

        return postures;
    }

    private static double[] Perform(BasisState state, Random random)
    {
        var (fanning, hooking) = (Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1));
        return
        [
            .. Enumerable
                .Range(0, HandAngles.Count)
                .Select(angle =>
                    double.DegreesToRadians(
                        (
                            state.Curls((Digit)(angle / HandAngles.PerDigit))
                                ? Curled[angle] + hooking * Hooking[angle]
                                : Straight[angle] + fanning * Fanning[angle]
                        )
                            + Normal.Sample(
                                random,
                                0,
                                angle % HandAngles.PerDigit == HandAngles.Sideways ? SidewaysSdDegrees : JointSdDegrees
                            )
                    )
                ),
        ];
    }
}
