using System.Diagnostics;
using System.Net.Http.Json;
using HandLab.Server.Access;
using HandLab.Server.Database;
using HandLab.Server.Hosting;
using MathNet.Numerics.Statistics;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace HandLab.Benchmarks.Speed;

/// <summary>Histories and cohort queries over HTTP, on a private PostgreSQL that is filled with generated patients.</summary>
internal static class QuerySpeed
{
    private const string UserName = "benchmark";

    // 10,000 patients with ten weekly visits of ten measures each, so every cohort query has 100,000 values to read.
    // The caller is a therapist on every care team, so each row also passes the filter that an administrator's would skip.
    private const string Fill = """
        SELECT setseed(0.5);
        INSERT INTO patients (id, name, record_number, diagnosis, affected_side, onset_date, is_demo)
        SELECT md5('p' || n)::uuid, 'Patient ' || n, 'N-' || n, (ARRAY['Distal radius fracture', 'Flexor tendon repair', 'Stroke', 'Scaphoid fracture'])[1 + n % 4],
               (ARRAY['Left', 'Right'])[1 + n % 2], current_date - 100 - n % 700, true
        FROM generate_series(0, 9999) n;
        INSERT INTO sessions (id, purpose, patient_id, side, source, streams, setup, plan, readings, imu_settings, state, started_at, revision, restarts_profile)
        SELECT md5(p.name || visit)::uuid, 'Assessment', p.id, p.affected_side, 'Simulator', '{{}}', '{{}}', '{{"protocol": "wrist-rom"}}', '[]', '[]', 'Completed',
               p.onset_date + (14 + 7 * visit) * interval '1 day' + interval '10 hours', 1, false
        FROM patients p, generate_series(0, 9) visit;
        INSERT INTO assessments (id, session_id, revision, protocol, analysed_at, duration_seconds, caveats, provenance, episodes, saw_other_side)
        SELECT id, id, 1, 'wrist-rom', started_at, 20, '{{}}', '{{}}', '[]', false FROM sessions;
        INSERT INTO measurements (assessment_id, session_id, patient_id, side, protocol, is_passive, joint, measure, value, unit, uncertainty, method, method_version, source,
                                  measured_at, at_seconds, is_lower_bound, is_zero_doubtful, is_superseded)
        SELECT s.id, s.id, s.patient_id, s.side, 'wrist-rom', false, kind.joint, kind.measure, round((10 + (s.started_at::date - p.onset_date) * 0.6 + 20 * random())::numeric, 1), 'deg', 2,
               'stickers', 1, 'Simulator', s.started_at, 3, false, false, false
        FROM sessions s JOIN patients p ON p.id = s.patient_id, (VALUES
            ('wrist', 'flexion'), ('wrist', 'extension'), ('wrist', 'ulnar_deviation'), ('wrist', 'radial_deviation'), ('forearm', 'pronation'), ('forearm', 'supination'),
            ('index_pip', 'flexion'), ('index_pip', 'extension'), ('index_mcp', 'flexion'), ('index_mcp', 'extension')) kind (joint, measure)
        ORDER BY s.started_at, s.id;
        INSERT INTO care_teams (patient_id, user_id) SELECT p.id, u.id FROM patients p, "AspNetUsers" u;
        ANALYZE;
        """;

    public static async Task PrintAsync()
    {
        var (folder, password, patients) = (
            Directory.CreateTempSubdirectory("handlab-queries"),
            "",
            Array.Empty<Guid>()
        );
        using var running = new CancellationTokenSource();
        await ServerHost.RunAsync(
            new("http://127.0.0.1:0", folder.FullName),
            async services =>
            {
                var db = services.GetRequiredService<HandLabDb>();
                if (await db.Patients.AnyAsync())
                {
                    throw new InvalidOperationException(
                        "The benchmark needs a database of its own. Unset ConnectionStrings__HandLab."
                    );
                }

                db.Database.SetCommandTimeout(TimeSpan.FromMinutes(10));
                password = (
                    await services
                        .GetRequiredService<Staff>()
                        .AddAsync(db, new(UserName, Role.Therapist), CancellationToken.None)
                ).Password;
                await db.Database.ExecuteSqlRawAsync(Fill);
                patients = await db.Patients.Select(patient => patient.Id).ToArrayAsync();
                Console.WriteLine($"{patients.Length} patients, {await db.Measurements.CountAsync()} measurements\n");
            },
            async (app, _) =>
            {
                using var http = new HttpClient { BaseAddress = new(app.LocalAddress(), "api/v1/") };
                (
                    await http.PostAsJsonAsync("sign-in", new { UserName, Password = password }, CancellationToken.None)
                ).EnsureSuccessStatusCode();
                await MeasureAsync(http, patients);
                await running.CancelAsync();
            },
            running.Token
        );
        folder.Delete(recursive: true);
    }

    private static async Task MeasureAsync(HttpClient http, Guid[] patients)
    {
        var random = new Random(1);
        string Measure() => $"joint=wrist&measure={random.GetItems(["flexion", "extension", "ulnar_deviation"], 1)[0]}";
        (string Name, int Count, Func<string> Path)[] queries =
        [
            ("one patient's record (the baseline)", 300, () => $"patients/{random.GetItems(patients, 1)[0]}"),
            ("a history, with trends and verdicts", 300, () => $"patients/{random.GetItems(patients, 1)[0]}/trends"),
            ("a recovery curve of all patients", 40, () => $"cohort?{Measure()}&side=affected"),
            ("a recovery curve of one diagnosis", 40, () => $"cohort?{Measure()}&diagnosis=radius&toWeek=12"),
            ("who has not improved in four weeks", 40, () => $"stalled?{Measure()}&side=affected"),
            ("a search by diagnosis, measure and weeks", 40, () =>
                $"measurements?{Measure()}&diagnosis=stroke&fromWeek=4&toWeek=8"
            ),
            ("a search with no filter", 40, () => "measurements"),
        ];
        Console.WriteLine("| Query | Median | 95th percentile | Times the baseline |\n|---|--:|--:|--:|");
        double? baseline = null;
        foreach (var (name, count, path) in queries)
        {
            var times = new List<double>();
            for (var run = 0; run < count + 3; run++)
            {
                var start = Stopwatch.GetTimestamp();
                await http.GetByteArrayAsync(path());
                times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            }

            var (median, slow) = (times.Skip(3).Median(), times.Skip(3).Percentile(95));
            Console.WriteLine($"| {name} | {median:0.#} ms | {slow:0.#} ms | {median / (baseline ??= median):0} |");
        }
    }
}
