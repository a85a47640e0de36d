using HandLab.Tests.Support;

namespace HandLab.SystemTests.Support;

internal static class Wait
{
    /// <summary>Only ends a test that hangs. It measures nothing.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static async Task<T> UntilAsync<T>(Func<Task<T>> read, Func<T, bool> isDone, string what, int pauseMs = 100)
    {
        for (var deadline = DateTime.UtcNow + Patience; ; await Task.Delay(pauseMs, TestData.Cancellation))
        {
            var value = await read();
            if (isDone(value))
                return value;
            Assert.True(DateTime.UtcNow < deadline, $"Gave up waiting for {what}. Last seen: {value}");
        }
    }

    public static Task UntilAsync(Func<bool> isDone, string what) =>
        UntilAsync(() => Task.FromResult(isDone()), done => done, what);
}
