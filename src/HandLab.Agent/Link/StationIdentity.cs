using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using HandLab.Recordings;
using HandLab.Recordings.Wire;

namespace HandLab.Agent.Link;

/// <summary>What a station remembers of its pairing.</summary>
internal sealed record StationIdentity(int FormatVersion, Uri Server, string Name, string Key)
{
    private const string FileName = "station.json";

    /// <summary>Pairs afresh if a code is given, and otherwise uses the stored pairing.</summary>
    public static async Task<StationIdentity> ObtainAsync(AgentOptions options, CancellationToken cancellation)
    {
        var path = Path.Combine(options.DataFolder, FileName);
        var stored = Load(path) is { } identity ? identity with { Server = options.Server ?? identity.Server } : null;

        // A code works once, so repeating the first command must not undo the pairing.
        var paired = options is { Server: { } server, PairingCode: { } code }
            ? await PairAsync(server, new(code, options.Name), cancellation)
            : null;
        if (paired is not null)
            PrivateFiles.WriteText(path, JsonSerializer.Serialize(paired, JsonSerializerOptions.Web));
        return paired
            ?? stored
            ?? throw new BadInputException(
                options.PairingCode is null
                    ? "This computer is not paired yet. In the dashboard choose Stations, then Pair a station, and run the command shown there."
                    : "The pairing code is wrong, used or expired. Get a new one under Stations in the dashboard."
            );
    }

    private static StationIdentity? Load(string path)
    {
        try
        {
            return
                File.Exists(path)
                && JsonSerializer.Deserialize<StationIdentity>(File.ReadAllText(path), JsonSerializerOptions.Web)
                    is { Server: not null, Key: not null } identity
                ? identity
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static async Task<StationIdentity?> PairAsync(
        Uri server,
        PairingRequest request,
        CancellationToken cancellation
    )
    {
        using var http = new HttpClient { BaseAddress = server, Timeout = TimeSpan.FromSeconds(20) };
        try
        {
            using var response = await http.PostAsJsonAsync(IngestProtocol.PairingPath, request, cancellation);
            if (response.StatusCode == HttpStatusCode.Unauthorized)
                return null;
            if (response.StatusCode is HttpStatusCode.BadRequest or HttpStatusCode.TooManyRequests)
            {
                throw new BadInputException(
                    $"{server} refused to pair: {(await response.Content.ReadFromJsonAsync<Problem>(cancellation))?.Detail}"
                );
            }

            var result = await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<PairingResult>(cancellation)
                ?? throw new JsonException("The answer was empty.");
            return new(FormatVersion: 1, server, result.Name, result.Key);
        }
        catch (Exception error)
            when (error is HttpRequestException or JsonException
                || (error is TaskCanceledException && !cancellation.IsCancellationRequested)
            )
        {
            throw new BadInputException(
                $"{server}: no HandLab server answers there ({error.Message}). Check the address, and that the server is running.",
                error
            );
        }
    }

    private sealed record Problem(string? Detail);
}
