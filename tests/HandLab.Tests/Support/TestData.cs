using HandLab.Benchmarks;

namespace HandLab.Tests.Support;

internal static class TestData
{
    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>A reference recording. Without the data the test is skipped, except in CI, where it fails.</summary>
    public static string Shared(string relative)
    {
        var absent = $"The reference recordings are not at {SharedData.Folder}.";
        Assert.False(!SharedData.IsPresent && Environment.GetEnvironmentVariable("CI") == "true", absent);
        Assert.SkipUnless(SharedData.IsPresent, absent);
        return SharedData.PathOf(relative);
    }
}
