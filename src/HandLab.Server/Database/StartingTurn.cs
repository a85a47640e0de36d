using Npgsql;

namespace HandLab.Server.Database;

/// <summary>Servers that start together take turns at what must be made only once.</summary>
internal sealed class StartingTurn(string connectionString)
{
    // Any number that no other advisory lock in the database uses.
    private const long Key = 0x48_4C_53_54_41_52_54;

    public async Task TakeAsync(Func<Task> work, CancellationToken cancellation)
    {
        await using var connection = new NpgsqlConnection(connectionString);
        await connection.OpenAsync(cancellation);
        await using var turn = await connection.BeginTransactionAsync(cancellation);
        await using var wait = new NpgsqlCommand("SELECT pg_advisory_xact_lock($1)", connection) { Parameters = { new() { Value = Key } }, CommandTimeout = 0 };
        await wait.ExecuteNonQueryAsync(cancellation);
        await work();
    }
}
