using HandLab.Kinematics.Hand;
using HandLab.Recordings;
using HandLab.Recordings.Tables;
using MathNet.Numerics.Statistics;

namespace HandLab.Tracking.Fingers.Paper.Prior;

/// <summary>The postures in tables with the columns of <c>analyze hand</c>.</summary>
/// <param name="Notes">What was left out or filled in.</param>
internal sealed record PostureTables(IReadOnlyList<double[]> Postures, IReadOnlyList<string> Notes)
{
    private const int FewestRows = 50;
    private const double LeastRangeDegrees = 10;

    private static readonly string[] Columns = [.. HandTrack.AngleNames.Select(name => $"{name}_deg")];

    // The fingers' flexions. The thumb and the abductions may be missing.
    private static readonly int[] Required =
    [
        .. from finger in Digits.Fingers
        from level in Enumerable.Range(0, Digits.BonesEach)
        select HandAngles.Index(finger, level),
    ];

    public static PostureTables Read(IReadOnlyList<string> paths)
    {
        var (rows, notes, names) = (new List<double[]>(), new List<string>(), string.Join(", ", paths));
        foreach (var path in paths)
        {
            var all = ReadDegrees(path).ToList();
            var whole = all.FindAll(row => Required.All(angle => double.IsFinite(row[angle])));
            if (whole.Count == 0)
            {
                throw new BadInputException(
                    $"{path}: no row has all twelve finger flexions. Give a table in which the hand was tracked."
                );
            }

            if (whole.Count < all.Count)
            {
                notes.Add(
                    $"{path}: {all.Count - whole.Count} of {all.Count} rows lack a finger's flexion, and were left out."
                );
            }

            rows.AddRange(whole);
        }

        if (rows.Count < FewestRows)
        {
            throw new BadInputException(
                $"{names}: only {rows.Count} rows have all twelve finger flexions, and a prior needs {FewestRows}. Give longer recordings."
            );
        }

        if (Required.All(angle => rows.Max(row => row[angle]) - rows.Min(row => row[angle]) < LeastRangeDegrees))
        {
            throw new BadInputException(
                $"{names}: no finger joint moves by {LeastRangeDegrees}°. Record the fingers curling and straightening, and give the angles in degrees."
            );
        }

        double[] means =
        [
            .. Columns.Select((_, angle) => rows.Select(row => row[angle]).Where(double.IsFinite).Mean()),
        ];
        if (Columns.Where((_, angle) => double.IsNaN(means[angle])).ToArray() is { Length: > 0 } absent)
        {
            notes.Add(
                $"No table gives {string.Join(", ", absent)}. The prior holds these as in a flat hand, so it will not follow them."
            );
        }

        double[] standIns =
        [
            .. means.Zip(GeneratedPostures.OpenHand, (mean, open) =>
                double.IsNaN(mean) ? open : double.DegreesToRadians(mean)
            ),
        ];
        return new(
            [
                .. rows.Select(row =>
                    FreeAngles.FromClinical([
                        .. row.Zip(standIns, (degrees, standIn) =>
                            double.IsNaN(degrees) ? standIn : double.DegreesToRadians(degrees)
                        ),
                    ])
                ),
            ],
            notes
        );
    }

    private static IEnumerable<double[]> ReadDegrees(string path)
    {
        var table = new NumberTable(path, Columns[Required[0]]);
        int[] given =
        [
            .. Enumerable
                .Range(0, Columns.Length)
                .Where(angle => Required.Contains(angle) || table.Has(Columns[angle])),
        ];
        foreach (var (line, values) in table.Rows([.. given.Select(angle => Columns[angle])]))
        {
            double[] row = [.. Enumerable.Repeat(double.NaN, Columns.Length)];
            foreach (var (angle, degrees) in given.Zip(values))
            {
                row[angle] =
                    Math.Abs(degrees) > 180
                        ? throw new BadInputException(
                            $"{path}, line {line}, column {Columns[angle]}: {degrees} is not a joint's angle in degrees. Correct it, or leave the cell empty."
                        )
                        : degrees;
            }

            yield return row;
        }
    }
}
