using HandLab.Tracking;

namespace HandLab.Clinical.Measures;

public enum Verdict
{
    Better,
    Worse,

    /// <summary>Beyond the error, in a measure that has no better direction, or in how far a finger bends backwards.</summary>
    Changed,
    WithinError,

    /// <summary>No error figure is known, or one of the values cannot be relied on.</summary>
    NotJudged,
}

/// <summary>The difference between two values that one method measured, and whether it is more than that method's error.</summary>
/// <param name="Least">The smallest difference that counts; null if none is known.</param>
/// <param name="Basis">Where that figure comes from, or why the change is not judged.</param>
public sealed record Change(double Difference, Verdict Verdict, double? Least, string Basis)
{
    /// <summary>The method of whatever a therapist typed in.</summary>
    public const string TypedMethod = "typed";

    internal static Change Between(Finding earlier, Finding later)
    {
        var (kind, isTyped) = (later.Kind, later.Method == Method.Typed);
        var difference = Math.Round(later.Value - earlier.Value, kind.Decimals + 1);
        if (earlier.IsZeroDoubtful || later.IsZeroDoubtful)
            return new(difference, Verdict.NotJudged, null, "The starting pose of one visit is unsure.");
        if (later.Method.Technique == Technique.Drawn || later.Method.IncludesManual)
        {
            return new(
                difference,
                Verdict.NotJudged,
                null,
                "No error is known for drawn angles or for totals that mix methods, so the change may be chance."
            );
        }

        if ((isTyped ? kind.TypedError : kind.TrackedError) is not { } error)
        {
            return new(
                difference,
                Verdict.NotJudged,
                null,
                "No figure for this measure's day-to-day error is known, so the change may be chance."
            );
        }

        var least = double.Hypot(error.Value, double.Hypot(earlier.Uncertainty ?? 0, later.Uncertainty ?? 0));
        var basis =
            $"{kind.FormatBound(error.Value)} is {error.Source}."
            + (
                isTyped
                    ? ""
                    : " The tracker's uncertainty at both visits is added. HandLab has no retest study of its own."
            );
        var gain = kind.Gain(difference);
        var isHyperextension =
            Math.Abs(Math.Min(later.Value, kind.Enough) - Math.Min(earlier.Value, kind.Enough)) <= least
            && Math.Max(later.Value, earlier.Value) > kind.Enough;

        // Where the end was not seen the patient may have done better, which spoils a verdict that counts against that visit.
        return (earlier.IsLowerBound && gain >= -least) || (later.IsLowerBound && gain <= least)
            ? new(difference, Verdict.NotJudged, least, "The end of the movement was not seen at one visit.")
            : new(
                difference,
                Math.Abs(gain) <= least ? Verdict.WithinError
                    : kind.Better == Better.Neither || isHyperextension ? Verdict.Changed
                    : gain > 0 ? Verdict.Better
                    : Verdict.Worse,
                least,
                basis
            );
    }
}
