using Microsoft.AspNetCore.SignalR;

namespace HandLab.Server.Api;

/// <summary>Refuses a connection's calls beyond a rate. A station makes about 50 a second, and sends a refused batch again.</summary>
internal sealed class HubCallLimit(TimeProvider time) : IHubFilter
{
    public const int CallsPerSecond = 500;

    public ValueTask<object?> InvokeMethodAsync(
        HubInvocationContext invocationContext,
        Func<HubInvocationContext, ValueTask<object?>> next
    )
    {
        var items = invocationContext.Context.Items;
        lock (items)
        {
            var second = time.GetTimestamp() / time.TimestampFrequency;
            var calls =
                items.TryGetValue(this, out var counted) && counted is (long then, int earlier) && then == second
                    ? earlier + 1
                    : 1;
            items[this] = (second, calls);
            if (calls > CallsPerSecond)
                throw new HubException($"A connection may make {CallsPerSecond} calls a second.");
        }

        return next(invocationContext);
    }
}
