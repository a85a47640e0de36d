using HandLab.Clinical.Measures;
using HandLab.Server.Assessments;
using HandLab.Server.Dashboard;
using HandLab.Server.Sessions;

namespace HandLab.Server.History;

/// <summary>How a value was come by. Values are joined in a line, or compared, only if all of this is the same.</summary>
public sealed record Kinship(string Protocol, string Method, int MethodVersion, bool IsPassive, bool IsSimulated)
{
    private string How => Method == Change.TypedMethod ? "typed in at the review" : $"by {Wording.Method(Method)}";

    internal static Kinship Of(MeasurementView value) =>
        new(value.Protocol, value.Method, value.MethodVersion, value.IsPassive, value.Source.IsStandIn());

    internal string Describe() =>
        string.Join(
            ", ",
            new[]
            {
                Protocol == TypedReading.Protocol ? "Typed in" : Wording.Protocol(Protocol),
                Protocol == TypedReading.Protocol ? null : How,
                MethodVersion > 1 ? $"version {MethodVersion}" : null,
                IsPassive ? "passive" : null,
                IsSimulated ? "simulated" : null,
            }.OfType<string>()
        );
}
