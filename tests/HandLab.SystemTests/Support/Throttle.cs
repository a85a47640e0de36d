using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace HandLab.SystemTests.Support;

/// <summary>A way to the clinic, on loopback, whose uplink can be slowed and cut.</summary>
internal sealed class Throttle : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentQueue<TcpClient> _open = [];
    private volatile bool _isCut;

    public Throttle(Clinic clinic)
    {
        Target = clinic;
        _listener.Start();
        _ = AcceptAsync();
    }

    /// <summary>Where new connections go.</summary>
    public Clinic Target { get; set; }

    public string Url => $"http://{_listener.LocalEndpoint}";

    public double BytesPerSecond { get; set; } = double.PositiveInfinity;

    public void Cut()
    {
        _isCut = true;
        while (_open.TryDequeue(out var client))
            client.Dispose();
    }

    public void Mend() => _isCut = false;

    public void Dispose()
    {
        Cut();
        _listener.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
            _ = ServeAsync(await _listener.AcceptTcpClientAsync(), new Uri(Target.Url).Port);
    }

    private async Task ServeAsync(TcpClient visitor, int port)
    {
        using var closing = visitor;
        using var server = new TcpClient { NoDelay = true };
        _open.Enqueue(visitor);
        if (_isCut)
            return;
        await server.ConnectAsync(IPAddress.Loopback, port);
        await Task.WhenAny(
            server.GetStream().CopyToAsync(visitor.GetStream()),
            SendSlowlyAsync(visitor.GetStream(), server.GetStream())
        );
    }

    private async Task SendSlowlyAsync(Stream from, Stream to)
    {
        var buffer = new byte[8192];
        while (await from.ReadAsync(buffer) is > 0 and var count)
        {
            await Task.Delay(TimeSpan.FromSeconds(count / BytesPerSecond));
            await to.WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
