using MathNet.Numerics.Statistics;

namespace HandLab.Kinematics.Measures;

/// <summary>A signal's movement from one extreme to the opposite one.</summary>
/// <param name="Leaves">When it has gone a tenth of the way for good.</param>
/// <param name="Crosses">When it passes half-way.</param>
/// <param name="Arrives">When it has first gone nine tenths.</param>
internal readonly record struct Swing(double From, double To, double Leaves, double Crosses, double Arrives)
{
    // A swing smaller than this share of its neighbours is a wobble within one of them.
    private const double WobbleShare = 0.25,
        UnfinishedShare = 0.5;
    private const int Neighbours = 4;

    public double Size => Math.Abs(To - From);

    public bool Rises => To > From;

    /// <summary>The swings of a trace without gaps. They are judged against their neighbours, so a movement that fades is still followed.</summary>
    /// <param name="least">The smallest that counts, in the signal's unit.</param>
    public static Swing[] In(Trace run, double least)
    {
        var turns = Turns(run.Values, least);
        double SizeOf(int swing) => Math.Abs(run.Values[turns[swing + 1]] - run.Values[turns[swing]]);
        double Share(int swing)
        {
            double[] near =
            [
                .. Enumerable
                    .Range(swing - Neighbours, 2 * Neighbours + 1)
                    .Where(other => other != swing && other >= 0 && other < turns.Count - 1)
                    .Select(SizeOf),
            ];
            return near.Length == 0 ? 1 : SizeOf(swing) / near.Quantile(0.7);
        }

        // Only one that is smaller than both beside it can go, or an extreme would go with it.
        for (var swing = 1; swing < turns.Count - 2; swing++)
        {
            if (SizeOf(swing) > Math.Min(SizeOf(swing - 1), SizeOf(swing + 1)) || Share(swing) >= WobbleShare)
                continue;
            turns.RemoveRange(swing, 2);
            swing = Math.Max(0, swing - Neighbours - 1);
        }

        if (turns.Count > 2 && Share(0) < UnfinishedShare)
            turns.RemoveAt(0);
        if (turns.Count > 2 && SizeOf(turns.Count - 2) < UnfinishedShare * SizeOf(turns.Count - 3))
            turns.RemoveAt(turns.Count - 1);
        return [.. turns.Zip(turns.Skip(1), (first, last) => Between(run, first, last))];
    }

    /// <summary>The extremes from which the signal came back by at least so much, and the last one.</summary>
    private static List<int> Turns(double[] values, double least)
    {
        var (turns, low, high, direction) = (new List<int>(), 0, 0, 0);
        for (var index = 1; index < values.Length; index++)
        {
            (low, high) = (values[index] < values[low] ? index : low, values[index] > values[high] ? index : high);
            if (direction <= 0 && values[index] - values[low] >= least)
            {
                turns.Add(low);
                (direction, high) = (1, index);
            }
            else if (direction >= 0 && values[high] - values[index] >= least)
            {
                turns.Add(high);
                (direction, low) = (-1, index);
            }
        }

        return direction == 0 ? [] : [.. turns, direction > 0 ? high : low];
    }

    private static Swing Between(Trace run, int first, int last)
    {
        var (from, to) = (run.Values[first], run.Values[last]);
        double Way(int index) => (run.Values[index] - from) / (to - from);
        double When(int before, double share) =>
            double.Lerp(
                run.Times[before],
                run.Times[before + 1],
                (share - Way(before)) / (Way(before + 1) - Way(before))
            );
        int LastShortOf(double share, int end) =>
            Enumerable.Range(first, end - first).Last(index => Way(index) < share);

        var arrived = Enumerable.Range(first, last - first + 1).First(index => Way(index) >= 0.9);
        return new(
            from,
            to,
            When(LastShortOf(0.1, arrived), 0.1),
            When(LastShortOf(0.5, arrived), 0.5),
            When(arrived - 1, 0.9)
        );
    }
}
