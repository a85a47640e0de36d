using System.Collections.Concurrent;
using System.Diagnostics;
using HandLab.Recordings.Mcap;
using HandLab.Server.Live;
using HandLab.Server.Sessions;
using MathNet.Numerics.Statistics;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.Extensions.DependencyInjection;

namespace HandLab.Benchmarks.Speed.Load;

/// <summary>More and more sessions at once, until live frames are skipped, and then twice the most that were held.</summary>
internal static class ClinicLoad
{
    private const int Viewers = 20,
        Seconds = 20;

    public static async Task PrintAsync()
    {
        await using var clinic = await BenchClinic.OpenAsync();
        var (source, stations) = (LoopedSource.Stickers with { Seconds = Seconds }, new List<Guid>());
        Console.WriteLine(
            "| Sessions | Frames skipped | Updates that viewers missed | Capture to viewer, 95th percentile | Server's cores | Generator's cores | Server's memory | Recordings whole | Stored a minute |"
        );
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
        async Task<bool> HoldsAsync(int count, string? remark = null)
        {
            while (stations.Count < count)
                stations.Add(await clinic.AddStationAsync(new(source)));
            return await RunAsync(clinic, stations[..count], source, $"{count}{remark}");
        }

        await HoldsAsync(1, ", the first after a start");
        await HoldsAsync(1);
        var most = 3;
        while (await HoldsAsync(most + 1))
            most++;
        await HoldsAsync(2 * most);
    }

    private static async Task<bool> RunAsync(BenchClinic clinic, List<Guid> stations, LoopedSource source, string label)
    {
        var sessions = await Task.WhenAll(stations.Select(station => clinic.OpenSessionAsync(station)));
        var delays = new ConcurrentBag<double>();
        var viewers = await Task.WhenAll(Enumerable.Range(0, Viewers).Select(_ => ConnectAsync(clinic)));
        var watching = Task.WhenAll(
            viewers.Select((hub, index) => WatchAsync(hub, sessions[index % sessions.Length], delays))
        );
        await Task.Delay(1500);
        var (began, serverBefore, ownBefore) = (
            Stopwatch.StartNew(),
            clinic.Server.TotalProcessorTime,
            Environment.CpuUsage.TotalTime
        );
        await Task.WhenAll(sessions.Select(clinic.StartSessionAsync));
        await Task.Delay(TimeSpan.FromSeconds(Seconds - 1));
        clinic.Server.Refresh();
        var (serverCores, ownCores, memory) = (
            (clinic.Server.TotalProcessorTime - serverBefore) / began.Elapsed,
            (Environment.CpuUsage.TotalTime - ownBefore) / began.Elapsed,
            clinic.Server.WorkingSet64
        );
        var seen = await watching;
        foreach (var session in sessions)
            await clinic.AwaitStateAsync(session, SessionState.Completed);

        var (skipped, missed) = (
            seen.Take(sessions.Length).Sum(viewer => viewer.Skipped),
            seen.Sum(viewer => viewer.Missed)
        );
        var whole = sessions.Count(id =>
            new RecordingReader(clinic.RecordingOf(id)).ReadPackets().Count() == source.Read().Count()
        );
        Console.WriteLine(
            $"| {label} | {skipped} of {30 * Seconds * sessions.Length} | {missed} | {delays.Percentile(95):0} ms | {serverCores:0.00} | {ownCores:0.00} | {memory / 1e6:0} MB | "
                + $"{whole} of {sessions.Length} | {new FileInfo(clinic.RecordingOf(sessions[0])).Length * 60 / Seconds / 1e6:0} MB |"
        );
        return skipped + missed == 0;
    }

    private static async Task<HubConnection> ConnectAsync(BenchClinic clinic)
    {
        var hub = new HubConnectionBuilder()
            .WithUrl(new Uri(clinic.Address, LiveHub.Path), http => http.Cookies = clinic.Cookies)
            .AddMessagePackProtocol()
            .Build();
        await hub.StartAsync();
        return hub;
    }

    private static async Task<(int Skipped, long Missed)> WatchAsync(
        HubConnection hub,
        Guid sessionId,
        ConcurrentBag<double> delays
    )
    {
        await using var closing = hub;
        var (latest, missed) = (default(LiveUpdate), 0L);
        await foreach (var update in hub.StreamAsync<LiveUpdate>("Watch", sessionId))
        {
            if (update is { IsPreview: false, Jpeg: { } jpeg })
                delays.Add(LoopedSource.MillisecondsSinceStamp(jpeg));
            (latest, missed) = (update, missed + (update.Number - latest?.Number - 1 ?? 0));
        }

        return (latest!.SkippedFrames, missed);
    }
}
