using System.Net;
using HandLab.Benchmarks;
using HandLab.Kinematics;
using HandLab.Messages;
using HandLab.Recordings.Mcap;
using HandLab.Recordings.Wire;
using HandLab.Server.Api;
using HandLab.Server.Live;
using HandLab.Server.Replicas;
using HandLab.Server.Review;
using HandLab.Server.Sessions;
using HandLab.Server.Stations;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using StackExchange.Redis;

namespace HandLab.SystemTests;

[Trait("Pace", "Unhurried")]
public sealed class ReplicaTests(Cluster cluster) : IClassFixture<Cluster>
{
    [Fact]
    public async Task ASessionOutlivesItsServerAndItsAnalysisOutlivesItsWorker()
    {
        var (doomed, other, source) = (cluster.First, cluster.Second, Recorded.TwoImus(300));
        using var balancer = new Throttle(doomed);
        await using var agent = new HandLabProcess([
            "agent",
            "--data",
            cluster.Folder["agent"],
            "--replay",
            ReadingList.Save(cluster.Folder["source.mcap"], source),
            "--server",
            balancer.Url,
            "--code",
            (await other.PostAsync<PairingOffer>("stations/pairing-codes")).Code,
            "--name",
            "Roaming",
        ]);
        await agent.ExpectAsync("Connected to");
        var station = (await other.GetAsync<Page<StationView>>("stations")).Items.Single(station =>
            station.Name == "Roaming"
        );
        var id = (
            await other.PostAsync<SessionView>(
                "sessions",
                new SessionRequest(await other.AddPatientAsync(new("Two Servers")), Side.Right, station.Id)
                {
                    Protocol = "wrist-rom",
                }
            )
        ).Id;

        // The viewer's cookie is from the one server, and works on the other.
        await using var viewer = new HubConnectionBuilder()
            .WithUrl($"{other.Url}/{LiveHub.Path}", http => http.Cookies = doomed.Cookies)
            .AddMessagePackProtocol()
            .Build();
        await viewer.StartAsync(TestData.Cancellation);
        await using var updates = viewer
            .StreamAsync<LiveUpdate>("Watch", id, TestData.Cancellation)
            .GetAsyncEnumerator(TestData.Cancellation);
        Task<LiveUpdate?> SeeAsync(Func<LiveUpdate, bool> isIt, string what) =>
            Wait.UntilAsync(
                async () => await updates.MoveNextAsync().AsTask().WaitAsync(Wait.Patience) ? updates.Current : null,
                update => isIt(update!),
                what,
                pauseMs: 0
            );

        // The codes have passed through Redis and then the hub, both in MessagePack.
        var preview = (
            await SeeAsync(
                update => update.IsPreview && update.AdviceCode == AdviceCodes.HoldWristStill,
                "the preview's advice"
            )
        )!;
        Assert.Equal(AdviceCodes.HoldWristStill.ToString(), preview.Advice);

        await other.PostAsync<SessionView>($"sessions/{id}/start");
        var guide = (await SeeAsync(update => update.Elapsed > 4, "the hand to bend"))!.Guide!;
        var step = guide.Step;
        Assert.Equal(Clinical.Protocols.Protocol.Named("wrist-rom").Steps[step!.Value].Prompt, guide.PromptCode);
        Assert.Equal(guide.PromptCode!.ToString(), guide.Prompt);
        await other.PostAsync<SessionView>($"sessions/{id}/steps/skip");
        await other.PostAsync<RemarkView>($"sessions/{id}/remarks", new RemarkInput("Go on", RemarkKind.Prompt));
        var before = (
            await SeeAsync(update => update.Guide!.Step > step && update.Message == "Go on", "the therapist's orders")
        )!;
        Assert.NotEmpty(await viewer.InvokeAsync<LiveAngle[]>("Course", id, TestData.Cancellation));

        balancer.Target = other;
        doomed.Server.Kill();
        var acknowledged = other.StoredPackets(id);
        await Wait.UntilAsync(() => other.StoredPackets(id) > acknowledged + 400, "the recording to go on");
        var after = (
            await SeeAsync(update => update.Message is null && update.Elapsed > before.Elapsed + 1, "the view to go on")
        )!;
        Assert.Equal(before.Guide!.Done, after.Guide!.Done);
        await other.PostAsync<SessionView>($"sessions/{id}/stop");
        await SeeAsync(update => update is null, "the view to end");
        Recorded.AssertHolds(new RecordingReader(other.RecordingPath(id)), source, whole: false);

        await doomed.RestartAsync("--no-analysis");

        // The lock holds the first worker just short of saving its result.
        await using var db = cluster.OpenDatabase();
        await using (await db.Database.BeginTransactionAsync(TestData.Cancellation))
        {
            await db.Database.ExecuteSqlAsync(
                $"SELECT 1 FROM sessions WHERE id = {id} FOR UPDATE",
                TestData.Cancellation
            );
            await using var first = cluster.StartWorker();
            await Wait.UntilAsync(
                () =>
                    db
                        .Database.SqlQuery<int>(
                            $"SELECT pid AS \"Value\" FROM pg_locks WHERE pg_backend_pid() = ANY(pg_blocking_pids(pid))"
                        )
                        .AnyAsync(),
                isHeld => isHeld,
                "the analysis"
            );
            first.Kill();
        }

        await using var second = cluster.StartWorker();
        Assert.InRange((await other.AssessmentAsync(id)).DurationSeconds, after.Elapsed, 600);
        Assert.Equal(1, await db.Assessments.CountAsync(made => made.SessionId == id, TestData.Cancellation));
    }

    [Fact]
    public async Task BatchesSentToBothServersAtOnceAreStoredOnceAlsoWhileRedisIsAway()
    {
        var (source, paired) = (Recorded.TwoImus(6), await cluster.First.PairAsync("Twice"));
        await using HubConnection one = await cluster.First.OpenIngestAsync(paired.Key),
            another = await cluster.Second.OpenIngestAsync(paired.Key);
        await one.InvokeAsync<Assignment?>(
            IngestProtocol.Report,
            new StationReport(IngestProtocol.Version, source.Info),
            TestData.Cancellation
        );
        var woken = new TaskCompletionSource();
        one.On(IngestProtocol.Wake, () =>
        {
            woken.TrySetResult();
        });
        var id = await cluster.Second.RecordAsync(paired.StationId);
        await woken.Task.WaitAsync(Wait.Patience, TestData.Cancellation);

        var batches = source.Read().Select(new StreamCursors().Number).Chunk(20).ToArray();
        foreach (var (number, packets) in batches.Index())
        {
            if (number == batches.Length / 2)
                cluster.KillRedis();
            Assert.All(
                await Task.WhenAll(
                    new[] { one, another }.Select(hub =>
                        hub.InvokeAsync<Receipt>(IngestProtocol.Upload, new Batch(id, source.Info, packets))
                    )
                ),
                receipt => Assert.Null(receipt.Refusal)
            );
        }

        await cluster.Second.PostAsync<SessionView>($"sessions/{id}/stop");
        await one.InvokeAsync(IngestProtocol.Finish, id, EndReason.Stopped, TestData.Cancellation);
        Recorded.AssertHolds(new RecordingReader(cluster.First.RecordingPath(id)), source, whole: true);
        Assert.Equal(
            HttpStatusCode.ServiceUnavailable,
            (await cluster.Second.Http.GetAsync("/health/ready", TestData.Cancellation)).StatusCode
        );
        cluster.StartRedis();
        foreach (var server in new[] { cluster.First, cluster.Second })
        {
            await Wait.UntilAsync(
                () => server.Http.GetAsync("/health/ready"),
                answer => answer.IsSuccessStatusCode,
                "Redis"
            );
        }
    }

    [Fact]
    public async Task ACodeReachesAnotherServerWithItsArgumentsAndParts()
    {
        await using var redis = await ConnectionMultiplexer.ConnectAsync(cluster.RedisAddress);
        var sender = new Peers(redis, NullLogger<Peers>.Instance);
        var listener = new Peers(redis, NullLogger<Peers>.Instance);
        var heard = new TaskCompletionSource<LiveUpdate>();
        using var listening = listener.Listen<LiveUpdate>("codes", heard.SetResult);
        await listener.JoinAsync();

        var nested = new Tracking.InputFaults(CorruptFrames: 2).Describe()!;
        Assert.NotEmpty(Assert.Single(nested.Parts).Arguments);
        await sender.SendAsync("codes", new LiveUpdate { AdviceCode = nested });

        var update = await heard.Task.WaitAsync(Wait.Patience, TestData.Cancellation);
        Assert.Equal(nested, update.AdviceCode);
        Assert.Equal("Left out: 2 corrupt frames.", update.Advice);
    }

    [Fact]
    public async Task WhatWouldSplitTheClinicIsRefused()
    {
        await using HandLabProcess elsewhere = cluster.StartWorker("another"),
            alone = new(["serve", "--urls", "http://127.0.0.1:0", "--data", cluster.Folder["data"]]),
            unjoined = new(["worker"]);
        await elsewhere.ExpectAsync("must share one data folder");
        await alone.ExpectAsync("another HandLab server is using this folder");
        await unjoined.ExpectAsync("Set HANDLAB_REDIS");
        Assert.All(
            await Task.WhenAll(elsewhere.ExitCodeAsync(), alone.ExitCodeAsync(), unjoined.ExitCodeAsync()),
            code => Assert.Equal(2, code)
        );
    }
}
