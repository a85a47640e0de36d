using HandLab.Clinical.Measures;
using HandLab.Messages;
using HandLab.Server.Sessions;
using HandLab.Tracking;
using Microsoft.AspNetCore.Components;

namespace HandLab.Server.Assessments;

/// <summary>
/// An assessment as the review's tables show it: a cell for each measure, with a value or the reason for none.
/// </summary>
public sealed class ResultSheet
{
    private readonly OrderedDictionary<string, ResultCell> _cells = [];

    /// <param name="pictures">Null if the session has none.</param>
    /// <param name="review">Opens the review of the measure with a key.</param>
    internal ResultSheet(AssessmentView assessment, ValuePictures? pictures, EventCallback<string> review)
    {
        Assessment = assessment;
        var isTyped = assessment.Protocol == TypedReading.Protocol;
        var values = assessment.Reviewed();
        var current = assessment.Measurements.ToDictionary(value => value.Kind.Key);
        var notSeen = ReviewedCaveats.EndsNotSeen(assessment.CaveatCodes);
        foreach (
            var kind in assessment.Measurements.Select(value => value.Kind).UnionBy(values.Kinds, kind => kind.Key)
        )
        {
            var decision = values.DecisionOn(kind);
            _cells[kind.Key] = new()
            {
                Kind = kind,
                Value = current.GetValueOrDefault(kind.Key),
                Tracked = values.Tracked(kind),
                Offered = values.Offered(kind),
                Decision = decision,
                LastDecision = values.LastDecision(kind),
                NotSeen = notSeen[kind.Key].FirstOrDefault(),
                Picture = decision?.Drawing is { } drawing
                    ? pictures?.Of(drawing)
                    : pictures?.Of(kind, values.Tracked(kind)?.AtSeconds),
                CanBeDrawn = pictures is not null && Clinical.Goniometry.Hinge.Of(kind) is not null,
                Review = isTyped ? default : review,
            };
        }
    }

    internal AssessmentView Assessment { get; }

    internal IEnumerable<ResultCell> Cells => _cells.Values;

    internal ResultCell? Find(string? key) => key is null ? null : _cells.GetValueOrDefault(key);

    /// <summary>
    /// The negative direction first, as range of motion is written. Empty if the protocol lacks the angle.
    /// </summary>
    internal ResultCell[] EndsOf(AngleKind angle) =>
        [.. new[] { angle.Negative, angle.Positive }.Select(end => Find($"{angle.Joint}_{end}")).OfType<ResultCell>()];
}

/// <summary>One measure in the review.</summary>
public sealed class ResultCell
{
    internal MeasureKind Kind { get; init; } = null!;

    /// <summary>The one that counts.</summary>
    internal MeasurementView? Value { get; init; }

    internal Finding? Tracked { get; init; }

    /// <inheritdoc cref="ReviewedValues.Offered"/>
    internal Finding? Offered { get; init; }

    /// <inheritdoc cref="ReviewedValues.DecisionOn"/>
    internal Decision? Decision { get; init; }

    /// <inheritdoc cref="ReviewedValues.LastDecision"/>
    internal Decision? LastDecision { get; init; }

    internal Message? NotSeen { get; init; }

    internal ValuePicture? Picture { get; init; }

    internal bool CanBeDrawn { get; init; }

    internal EventCallback<string> Review { get; init; }

    /// <summary>It has a value, once had one, or was looked for and not seen.</summary>
    internal bool HasNews => Value is not null || Tracked is not null || Decision is not null || NotSeen is not null;

    /// <summary>Why there is no value.</summary>
    internal string Absence =>
        this switch
        {
            { Decision.Kind: DecisionKind.Reject } => "Rejected",
            { Tracked: not null } => "Left out",
            { NotSeen: not null } => "Not seen",
            _ => "Not measured",
        };

    /// <summary>Which view would show an end that was not seen.</summary>
    internal string? Advice => NotSeen?.Parts is [var view, ..] ? AsSentence(view.ToString()) : null;

    /// <summary>
    /// A digit's range is written from its least to its greatest flexion, so this end changes its sign.
    /// </summary>
    internal bool IsStraightEndOfDigit =>
        AngleKind.OfHand.Any(angle => angle.Joint == Kind.Joint && angle.Negative == Kind.Measure);

    private static string AsSentence(string words) =>
        words is [var first, .. var rest] ? $"{char.ToUpperInvariant(first)}{rest.TrimEnd('.')}." : words;
}
