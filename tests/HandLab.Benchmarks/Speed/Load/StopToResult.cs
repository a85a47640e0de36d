using System.Diagnostics;
using HandLab.Kinematics;
using HandLab.Server.Patients;
using HandLab.Server.Sessions;
using HandLab.Simulation;

namespace HandLab.Benchmarks.Speed.Load;

/// <summary>
/// How long a therapist waits for the result of a bare-hand session, through a real agent and server.
/// </summary>
internal static class StopToResult
{
    private static readonly TimeSpan SessionLength = TimeSpan.FromSeconds(17);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    public static async Task PrintAsync()
    {
        var scene = Scene.TurningHand(Side.Right) with { HasDepth = false };
        using var camera = new StampingCamera(LoopedSource.Render(scene));
        await using var clinic = await BenchClinic.OpenAsync();
        var station = await clinic.AddStationAsync(camera);
        Console.WriteLine($"| {SessionLength.TotalSeconds} s before a plain camera | From Stop to the result |");
        Console.WriteLine("|---|--:|");

        // Only a guided session is tracked during its recording, so free movement shows the wait without that.
        (string Title, string Protocol)[] sessions =
        [
            ("guided, the first after the server's start", "finger-rom"),
            ("guided", "finger-rom"),
            ("free movement, analysed after Stop", "free"),
        ];
        foreach (var (title, protocol) in sessions)
            Console.WriteLine($"| {title} | {(await MeasureAsync(clinic, station, protocol)).TotalSeconds:0.0} s |");
    }

    private static async Task<TimeSpan> MeasureAsync(BenchClinic clinic, Guid station, string protocol)
    {
        var patient = await clinic.PostAsync<PatientView>("patients", new PatientInput("Benchmark"));
        var request = new SessionRequest(patient.Id, Side.Right, station)
        {
            Subject = Subject.Fingers,
            Protocol = protocol,
        };
        var session = await clinic.PostAsync<SessionView>("sessions", request);
        await clinic.StartSessionAsync(session.Id);
        await Task.Delay(SessionLength);

        var clock = Stopwatch.StartNew();
        await clinic.PostAsync<SessionView>($"sessions/{session.Id}/stop");
        while ((await clinic.GetAsync<SessionView>($"sessions/{session.Id}")).State != SessionState.Completed)
            await Task.Delay(PollInterval);
        return clock.Elapsed;
    }
}
