using System.Collections.Concurrent;
using System.Threading.Channels;
using MessagePack;
using MessagePack.Resolvers;
using StackExchange.Redis;

namespace HandLab.Server.Replicas;

/// <summary>
/// The other servers and workers, reached through Redis. It carries only what is live: nothing is stored there,
/// and no recording depends on it. A server on its own has none.
/// </summary>
internal sealed partial class Peers(IConnectionMultiplexer? redis, ILogger<Peers> log)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private static readonly MessagePackSerializerOptions Format = ContractlessStandardResolverAllowPrivate.Options;

    private readonly Guid _self = Guid.NewGuid();
    private readonly ConcurrentDictionary<Guid, ChannelWriter<byte[]?>> _asking = [];

    public bool AreReachable => redis?.IsConnected != false;

    public async Task JoinAsync()
    {
        Listen<Letter>($"answers:{_self}", letter => _asking.GetValueOrDefault(letter.Id)?.TryWrite(letter.Body));

        // A ping is answered after the subscriptions before it have taken effect.
        await (redis?.GetSubscriber().PingAsync() ?? Task.CompletedTask);
    }

    /// <summary>Makes a question that any process can ask, and that whichever holds the answer answers.</summary>
    /// <param name="answer">This process's answer, at once; null if it has none.</param>
    public Func<TQuestion, Task<TAnswer?>> Question<TQuestion, TAnswer>(string name, Func<TQuestion, TAnswer?> answer)
        where TAnswer : class
    {
        Listen<Letter>(name, letter =>
            _ = SendAsync(
                $"answers:{letter.From}",
                letter with
                {
                    Body = answer(Unpack<TQuestion>(letter.Body)) is { } known ? Pack(known) : null,
                }
            )
        );
        return async question =>
            answer(question)
            ?? (redis is not null && await AskAsync(name, Pack(question)) is { } body ? Unpack<TAnswer>(body) : null);
    }

    /// <summary>Hears what the others send on a channel, in order, until the result is disposed.</summary>
    public IDisposable? Listen<T>(string channel, Action<T> hear)
    {
        var queue = redis?.GetSubscriber().Subscribe(RedisChannel.Literal(channel), CommandFlags.FireAndForget);
        queue?.OnMessage(message =>
        {
            try
            {
                if (Unpack<(Guid From, T Content)>(message.Message) is var (from, content) && from != _self)
                    hear(content);
            }
            catch (Exception error)
            {
                LogUnheard(error);
            }
        });
        return queue is null ? null : new Listening(queue);
    }

    /// <summary>Returns how many processes listen to the channel, this one included; none while Redis is away.</summary>
    public async Task<long> SendAsync<T>(string channel, T content)
    {
        try
        {
            return redis is null
                ? 0
                : await redis.GetSubscriber().PublishAsync(RedisChannel.Literal(channel), Pack((_self, content)));
        }
        catch (Exception error) when (error is RedisException or RedisTimeoutException or ObjectDisposedException)
        {
            return 0;
        }
    }

    private static byte[] Pack<T>(T value) => MessagePackSerializer.Serialize(value, Format);

    private static T Unpack<T>(ReadOnlyMemory<byte> bytes) => MessagePackSerializer.Deserialize<T>(bytes, Format);

    private async Task<byte[]?> AskAsync(string name, byte[] question)
    {
        var (letter, answers) = (new Letter(Guid.NewGuid(), _self, question), Channel.CreateUnbounded<byte[]?>());
        _asking[letter.Id] = answers.Writer;
        using var deadline = new CancellationTokenSource(Patience);
        try
        {
            for (var silent = await SendAsync(name, letter) - 1; silent > 0; silent--)
            {
                if (await answers.Reader.ReadAsync(deadline.Token) is { } answer)
                    return answer;
            }
        }
        catch (OperationCanceledException)
        {
            // One of them has hung or gone.
        }
        finally
        {
            _asking.TryRemove(letter.Id, out _);
        }

        return null;
    }

    [LoggerMessage(
        LogLevel.Warning,
        "A message from another server could not be used. Run the same HandLab version on all of them"
    )]
    private partial void LogUnheard(Exception error);

    internal sealed record Letter(Guid Id, Guid From, byte[]? Body);

    private sealed class Listening(ChannelMessageQueue queue) : IDisposable
    {
        public void Dispose() => queue.Unsubscribe(CommandFlags.FireAndForget);
    }
}
