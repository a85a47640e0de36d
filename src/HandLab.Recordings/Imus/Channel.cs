using System.Text.RegularExpressions;
using HandLab.Kinematics.Geometry;
using HandLab.Messages;

namespace HandLab.Recordings.Imus;

/// <summary>A file of an export.</summary>
/// <param name="Name">What its owner calls it, with any folder: it tells what the file holds, and which files belong together.</param>
internal sealed record ExportFile(string Path, string Name)
{
    /// <summary>It was found in a folder, and may well hold something else.</summary>
    public bool IsIncidental { get; init; }
}

/// <summary>One quantity of one sensor, as a table has it. Channels of the same rows share their <see cref="Times"/>.</summary>
/// <param name="Sensor">The words in its columns and its label that tell it from the file's other sensors.</param>
/// <param name="Unit">Null where it is not stated. Otherwise the values are in SI units already.</param>
/// <param name="Notes">What was inferred of its times.</param>
internal sealed partial record Channel(
    ExportFile File,
    Quantity Quantity,
    string[] Sensor,
    int Rank,
    Unit? Unit,
    double[] Times,
    Vec3[] Values,
    bool IsTidy,
    IReadOnlyList<Message> Notes
)
{
    /// <summary>The words of the file's own name, less a rate, which may differ between a sensor's files.</summary>
    public static string[] WordsOf(ExportFile file) =>
        Vocabulary.Words(Hertz().Replace(Path.GetFileNameWithoutExtension(file.Name), ""));

    public Channel In(Unit unit) =>
        this with
        {
            Unit = unit,
            Values = Array.ConvertAll(Values, value => value * unit.Scale),
        };

    /// <summary>Its values at other times, by straight lines. NaN outside its span and in its gaps.</summary>
    public Vec3[] At(double[] times)
    {
        const double sameMoment = 1e-6,
            longestSteps = 2.5;
        var known = Times
            .Zip(Values)
            .Where(point => double.IsFinite(point.First) && point.Second.IsFinite)
            .OrderBy(point => point.First)
            .ToArray();
        double[] stamps = [.. known.Select(point => point.First)];
        var (step, missing) = (SampleClock.UsualStep(stamps), new Vec3(double.NaN, double.NaN, double.NaN));
        Vec3 Between(double time)
        {
            var next = Array.BinarySearch(stamps, time - sameMoment) is var found && found < 0 ? ~found : found;
            if (next < stamps.Length && stamps[next] <= time + sameMoment)
                return known[next].Second;
            if (next == 0 || next == stamps.Length)
            {
                return known.Length > 0 && known[next == 0 ? 0 : ^1] is var (end, value) && Math.Abs(time - end) <= step
                    ? value
                    : missing;
            }

            var span = stamps[next] - stamps[next - 1];
            return span > longestSteps * step
                ? missing
                : known[next - 1].Second
                    + (known[next].Second - known[next - 1].Second) * ((time - stamps[next - 1]) / span);
        }

        // In its own rows, an odd empty cell is a missing value. Many are a slower sensor's.
        return times == Times && (IsTidy || known.Length > 0.75 * Times.Length)
            ? Values
            : Array.ConvertAll(times, Between);
    }

    [GeneratedRegex(@"[0-9.]+ ?hz", RegexOptions.IgnoreCase)]
    private static partial Regex Hertz();
}
