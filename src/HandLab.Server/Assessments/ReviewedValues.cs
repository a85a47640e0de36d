using HandLab.Clinical.Measures;
using HandLab.Clinical.Protocols;
using HandLab.Clinical.Signals;
using HandLab.Tracking;

namespace HandLab.Server.Assessments;

/// <summary>Which value each measure has, given what the tracker found and what therapists decided.</summary>
internal sealed class ReviewedValues
{
    private const int ManualMethodVersion = 1;

    private readonly Dictionary<string, Finding> _tracked;
    private readonly Dictionary<string, Decision> _standing;
    private readonly bool _isPassive;

    /// <param name="log">Oldest first.</param>
    public ReviewedValues(AssessmentPlan plan, IEnumerable<Finding> tracked, IEnumerable<Decision> log)
    {
        _tracked = tracked.ToDictionary(finding => finding.Kind.Key);
        _standing = Decision.Standing(log);
        _isPassive = plan.IsPassive;

        var protocol = Protocol.Find(plan.Protocol);
        var shown = protocol?.Shows.ToHashSet() ?? [];
        var ends = AngleMeasures.All.Where(end => shown.Contains(end.Signal!));
        var found = _tracked.Values.Select(finding => finding.Kind);
        Kinds = [.. found.Concat(ends).Concat(protocol?.Measures ?? []).DistinctBy(kind => kind.Key)];
    }

    /// <summary>
    /// The measures that this assessment can have. A decision on any other was made under another protocol, and has
    /// no effect until the session is scored by that one again.
    /// </summary>
    public IReadOnlyList<MeasureKind> Kinds { get; }

    /// <summary>The decision that the next undo would take back.</summary>
    public Decision? LastDecision(MeasureKind kind) => _standing.GetValueOrDefault(kind.Key);

    /// <summary>The decision that is in effect. An acceptance is not, once the accepted value has changed.</summary>
    public Decision? DecisionOn(MeasureKind kind)
    {
        var decision = LastDecision(kind);
        var hasLapsed = decision?.Kind == DecisionKind.Accept && decision.Value != Offered(kind)?.Value;
        return hasLapsed ? null : decision;
    }

    public Finding? Tracked(MeasureKind kind) => _tracked.GetValueOrDefault(kind.Key);

    /// <summary>
    /// HandLab's own value: the tracker's, or a sum of the ends once a therapist has changed one of them.
    /// </summary>
    public Finding? Offered(MeasureKind kind) =>
        SummedEnds.IsSum(kind) && SummedEnds.EndsOf(kind).Any(IsChanged)
            ? SummedEnds.Sum(kind, Current, _isPassive)
            : Tracked(kind);

    /// <summary>The value that counts; null if there is none.</summary>
    public Finding? Current(MeasureKind kind) =>
        DecisionOn(kind) switch
        {
            { Kind: DecisionKind.Reject } => null,
            { Kind: DecisionKind.Type, Value: { } value } => Manual(
                kind,
                value,
                Method.Typed,
                Tracked(kind)?.AtSeconds
            ),
            { Kind: DecisionKind.Draw, Value: { } value, Drawing: { } drawing } => Manual(
                kind,
                value,
                Method.Drawn,
                drawing.AtSeconds
            ),
            null when RestsOnOverruledFit(kind) => null,
            _ => Offered(kind),
        };

    private static Finding Manual(MeasureKind kind, double value, Method method, double? atSeconds) =>
        new(kind, value, Uncertainty: null, atSeconds ?? 0, method, ManualMethodVersion);

    private bool IsChanged(MeasureKind end) => Current(end) != Tracked(end);

    /// <summary>
    /// A distance cannot be worked out again from angles, so it falls with the fitted finger that gave it.
    /// </summary>
    private bool RestsOnOverruledFit(MeasureKind kind) =>
        !SummedEnds.IsSum(kind) && SummedEnds.EndsOf(kind).Any(end => Tracked(end) is not null && IsChanged(end));
}
