using Xunit.v3;

namespace HandLab.SystemTests.Support;

/// <summary>
/// Adds a system test to <c>./handlab test quick</c>. It may use PostgreSQL, but no browser, Redis or device.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class QuickAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Speed", "Quick")];
}
