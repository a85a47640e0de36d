using HandLab.Kinematics.Measures;
using HandLab.Recordings;
using HandLab.Recordings.Tables;

namespace HandLab.Clinical.Agreement;

/// <summary>The angles of a table as "analyze" writes it.</summary>
internal static class AngleTable
{
    private const int MostRows = 2_000_000;

    private static readonly string[] Columns =
    [
        "wrist_flexion_deg",
        "wrist_ulnar_deg",
        "pronation_deg",
        .. Tracking.Fingers.HandTrack.AngleNames.Select(name => $"{name}_deg"),
    ];

    public static Dictionary<string, Trace> Read(string path)
    {
        var table = new NumberTable(path, "t_s");
        string[] names = [.. Columns.Where(table.Has)];
        if (names.Length == 0)
        {
            throw new BadInputException(
                $"{path}: has no angle such as wrist_flexion_deg or index_pip_deg. Make a table of angles with \"analyze wrist\" or \"analyze hand\" first."
            );
        }

        var rows = table
            .Rows(["t_s", .. names])
            .Select(row => row.Values)
            .Where(row => double.IsFinite(row[0]))
            .Take(MostRows + 1)
            .ToArray();
        if (rows.Length > MostRows)
            throw new BadInputException($"{path}: has more than {MostRows} rows. Compare a shorter stretch.");
        rows = [.. rows.DistinctBy(row => row[0]).OrderBy(row => row[0])];
        return names
            .Index()
            .ToDictionary(name => name.Item, name => Trace.Of(rows.Select(row => (row[0], row[name.Index + 1]))));
    }
}
