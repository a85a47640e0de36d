using HandLab.Kinematics.Hand;

namespace HandLab.Benchmarks.Rendering.Patients;

/// <summary>The two ends of a hand's movement, as the 20 angles of <see cref="SkinnedHand.Bend"/>.</summary>
internal sealed record Injury(string Name, double[] Straight, double[] Fist)
{
    private const int PerDigit = 4;

    // MCP, PIP and DIP when straight, then in a fist. Null leaves a joint healthy. The figures are invented.
    private static readonly (string Name, int Fingers, double?[] Ends)[] Kinds =
    [
        ("healthy", 0, []),
        ("tendon adhesion", 1, [null, 28, 8, null, 65, 20]),
        ("stiff hand", 4, [12, 20, 8, 48, 58, 26]),
        ("mallet finger", 1, [null, null, 38, null, null, null]),
        ("boutonnière", 1, [null, 40, -12, null, 85, 20]),
        ("Dupuytren's contracture", 2, [32, 38, 4, null, null, null]),
        ("ruptured profundus", 1, [null, null, 0, null, 85, 3]),
        ("swan neck", 1, [null, -18, 28, null, 75, 55]),
        ("stiff knuckles", 4, [4, 6, 3, 42, 88, 55]),
        ("extensor lag", 1, [32, 8, null, null, null, null]),
        ("stiff PIP", 1, [null, 18, null, null, 50, 45]),
    ];

    public static int KindCount => Kinds.Length;

    /// <summary>The indices of the angles that the injury changed.</summary>
    public IReadOnlyList<int> Affected { get; private init; } = [];

    public static Injury Of(int kind, Random random)
    {
        double About(double degrees, double spread) => degrees + spread * (2 * random.NextDouble() - 1);
        double[] straight = [About(-10, 8), About(5, 5), About(5, 5), About(8, 8), .. new double[16]];
        double[] fist = [straight[0], About(15, 10), About(20, 15), straight[3], .. new double[16]];
        double[] healthyFist = [About(80, 6), About(96, 6), About(62, 8)];
        var splay = About(3, 3);
        foreach (var finger in Digits.Fingers)
        {
            var first = PerDigit * (int)finger;
            for (var level = 0; level < Digits.BonesEach; level++)
            {
                straight[first + level] = About(level == 0 ? -3 : 1, level == 0 ? 6 : 3);
                fist[first + level] = About(healthyFist[level], 4);
            }

            straight[first + 3] = splay * (Digit.Middle - finger);
            fist[first + 3] = About(2 * (finger - Digit.Middle), 1);
        }

        var (name, fingers, ends) = Kinds[kind];
        var firstInjured = 1 + random.Next(Digits.Fingers.Length - fingers + 1);
        List<int> affected = [];
        foreach (var finger in Enumerable.Range(firstInjured, fingers))
        {
            foreach (var (end, degrees) in ends.Index().Where(end => end.Item is not null))
            {
                var angle = PerDigit * finger + end % Digits.BonesEach;
                (end < Digits.BonesEach ? straight : fist)[angle] = About(degrees!.Value, 5);
                affected.Add(angle);
            }
        }

        return new(name, straight, fist) { Affected = [.. affected.Distinct()] };
    }

    /// <summary>The same hand after one joint has come to straighten so many degrees further.</summary>
    public Injury Straightened(int angle, double degrees) =>
        this with
        {
            Straight = [.. Straight.Select((value, index) => index == angle ? value - degrees : value)],
        };
}
