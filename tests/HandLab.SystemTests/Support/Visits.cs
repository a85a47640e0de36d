using HandLab.Kinematics;
using HandLab.Server.History;
using HandLab.Server.Home;
using HandLab.Server.Privacy;
using HandLab.Server.Review;
using HandLab.Simulation;
using HandLab.Simulation.Body;

namespace HandLab.SystemTests.Support;

internal static class Visits
{
    /// <summary>A patient with a filmed visit, two typed ones that show no progress, a note, an event, a goal, consent and a link for home.</summary>
    public static async Task<(Guid Patient, Guid Session, NewHomeLink Link)> AddFullRecordAsync(
        this Clinic clinic,
        string name
    )
    {
        var patient = await clinic.AddPatientAsync(new(name, $"{name}-1", OnsetDate: Clinic.DaysAgo(60)));
        var film = new SimulatedRecording(
            new(Movement.StillFor(1).Then(new(Flexion: 40), 0.5, hold: 1)) { FrameRate = 8 }
        );
        var session = (await clinic.ImportAsync(patient, film, "free")).SessionId;
        foreach (var daysAgo in new[] { 40, 20 })
        {
            await clinic.TypeAsync(
                patient,
                daysAgo,
                Side.Left,
                new Server.Sessions.TypedReading("wrist", "flexion", 30)
            );
        }

        await clinic.PostAsync<RemarkView>($"sessions/{session}/remarks", new RemarkInput($"{name} was in pain"));
        await clinic.PostAsync<EventView>(
            $"patients/{patient}/events",
            new EventInput(Clinic.DaysAgo(50), $"{name}'s surgery")
        );
        await clinic.PostAsync<ConsentView[]>(
            $"patients/{patient}/consents",
            new ConsentInput(true, $"Signed by {name}")
        );
        (
            await System.Net.Http.Json.HttpClientJsonExtensions.PutAsJsonAsync(
                clinic.Http,
                $"patients/{patient}/goals",
                new GoalView(Side.Right, "wrist", "flexion", 60),
                Clinic.Json
            )
        ).EnsureSuccessStatusCode();
        return (
            patient,
            session,
            await clinic.PostAsync<NewHomeLink>(
                $"patients/{patient}/home-links",
                new HomeLinkRequest(Side.Left, "thumb")
            )
        );
    }

    /// <summary>Every row of every table, as text.</summary>
    public static async Task<string[]> RowsAsync(string connectionString)
    {
        await using var source = Npgsql.NpgsqlDataSource.Create(connectionString);
        async Task<List<string>> ColumnAsync(string sql)
        {
            await using var command = source.CreateCommand(sql);
            await using var reader = await command.ExecuteReaderAsync();
            List<string> values = [];
            while (await reader.ReadAsync())
                values.Add(reader.GetString(0));
            return values;
        }

        var tables = await ColumnAsync("SELECT quote_ident(tablename) FROM pg_tables WHERE schemaname = 'public'");
        return
        [
            .. (
                await ColumnAsync(
                    string.Join(
                        " UNION ALL ",
                        tables.Select(table => $"SELECT '{table} ' || entry::text FROM {table} entry")
                    )
                )
            ).Order(StringComparer.Ordinal),
        ];
    }
}
