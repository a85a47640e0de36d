using HandLab.Messages;
using MathNet.Numerics.Statistics;

namespace HandLab.Recordings.Imus;

/// <summary>Sensors that were exported one by one may each count from their own start. A tenth of a second between them is enough to spoil an angle.</summary>
internal static class SensorClocks
{
    private const double OwnStartSeconds = 2,
        CalendarSeconds = 1e9;
    private const double StepSeconds = 0.02,
        SearchedSeconds = 10,
        ComparedSeconds = 120;
    private const int FewestCompared = 100;

    // Correlations. Neighbouring segments are shaken alike, and only a far better match elsewhere overrules the files.
    private const double Alike = 0.7,
        FarBetter = 0.3;

    /// <summary>Shifts a sensor whose movement plainly matches the first one's at another time, and notes whatever stays in doubt.</summary>
    public static SensorExport[] Tie(SensorExport[] sensors)
    {
        double[] starts = [.. sensors.Select(sensor => sensor.Start)];
        if (
            sensors.DistinctBy(sensor => sensor.Path).Count() < 2
            || sensors.All(sensor => sensor.IsTidy)
            || ShareAClock(starts)
        )
        {
            return sensors;
        }

        var reference = Shaking(sensors[0], starts[0]);
        return
        [
            .. sensors.Select(sensor =>
                sensor.Path == sensors[0].Path
                    ? sensor
                    : Lag(reference, Shaking(sensor, starts[0])) switch
                    {
                        null => Noted(sensor, ImportCodes.ClocksUnsure),
                        0 => Noted(sensor, ImportCodes.ClocksInStep),
                        { } lag => Noted(sensor.Retimed(time => time - lag), ImportCodes.ClockMoved(-lag)),
                    }
            ),
        ];
    }

    private static SensorExport Noted(SensorExport sensor, Message note) =>
        sensor with
        {
            Notes = [note, .. sensor.Notes],
        };

    /// <summary>Clocks that have run for a while and still agree were synchronised. Ones that begin near zero began with their own recordings.</summary>
    private static bool ShareAClock(double[] starts) =>
        starts.Min() > CalendarSeconds || (starts.Min() > OwnStartSeconds && starts.Max() - starts.Min() < 0.5);

    /// <summary>The acceleration's length on an even grid, which is the same however a sensor is turned. NaN where it has no sample.</summary>
    private static double[] Shaking(SensorExport sensor, double zero)
    {
        var bins = sensor
            .Samples.Where(sample => sample.IsPlausible && double.IsFinite(sample.Time))
            .ToLookup(
                sample => (long)Math.Floor((sample.Time - zero) / StepSeconds + 0.25),
                sample => sample.Acceleration.Length
            );
        return [.. Enumerable.Range(0, (int)(ComparedSeconds / StepSeconds)).Select(bin => bins[bin].Mean())];
    }

    /// <summary>How much later the other's clock shows the same movement: 0 if they are in step, and null if there is no telling.</summary>
    private static double? Lag(double[] reference, double[] other)
    {
        const int reach = (int)(SearchedSeconds / StepSeconds);
        int[] known = [.. Enumerable.Range(0, reference.Length).Where(bin => double.IsFinite(reference[bin]))];
        double Match(int shift)
        {
            var both = Array.FindAll(known, bin =>
                bin + shift >= 0 && bin + shift < other.Length && double.IsFinite(other[bin + shift])
            );
            var match =
                both.Length < Math.Max(known.Length / 2, FewestCompared)
                    ? 0
                    : Correlation.Pearson(both.Select(bin => reference[bin]), both.Select(bin => other[bin + shift]));
            return match > 0 ? match : 0;
        }

        double[] matches = [.. Enumerable.Range(-reach, 2 * reach + 1).Select(Match)];
        var best = Array.IndexOf(matches, matches[1..^1].Max(), 1);
        var curvature = matches[best - 1] - 2 * matches[best] + matches[best + 1];
        return matches[best] < Alike ? null
            : Math.Abs(best - reach) <= 1 ? 0
            : matches[best] - matches[reach] < FarBetter ? null
            : (best - reach + (curvature < 0 ? (matches[best - 1] - matches[best + 1]) / (2 * curvature) : 0))
                * StepSeconds;
    }
}
