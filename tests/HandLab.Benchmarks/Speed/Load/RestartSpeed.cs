using System.Diagnostics;
using HandLab.Server.Api;
using HandLab.Server.Patients;

namespace HandLab.Benchmarks.Speed.Load;

internal static class RestartSpeed
{
    public static async Task PrintAsync()
    {
        var clock = Stopwatch.StartNew();
        await using var clinic = await BenchClinic.OpenAsync();
        Console.WriteLine(
            $"| Start | To ready | To the first list of patients |\n|---|--:|--:|\n| the first, on an empty folder, with a sign-in | {clock.Elapsed.TotalSeconds:0.0} s | |"
        );
        foreach (var isKilled in new[] { false, false, true })
        {
            if (isKilled)
                clinic.Server.Kill();
            await (isKilled ? clinic.Server.WaitForExitAsync() : clinic.StopAsync());
            clock.Restart();
            await clinic.StartAsync();
            var ready = clock.Elapsed;
            await clinic.GetAsync<Page<PatientView>>("patients");
            Console.WriteLine(
                $"| after {(isKilled ? "being killed" : "a stop")} | {ready.TotalSeconds:0.0} s | {clock.Elapsed.TotalSeconds:0.0} s |"
            );
        }
    }
}
