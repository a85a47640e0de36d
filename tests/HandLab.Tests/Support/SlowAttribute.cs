using Xunit.v3;

namespace HandLab.Tests.Support;

/// <summary>Leaves a library test out of <c>./handlab test quick</c>. It is for tests that take seconds.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
internal sealed class SlowAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Speed", "Slow")];
}
