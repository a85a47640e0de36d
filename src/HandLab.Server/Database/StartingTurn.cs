using Npgsql;

namespace HandLab.Server.Database;

/// <summary>Servers that start together take turns at what must be made only once.</summary>
internal sealed class StartingTurn(string connectionString)
{
    // Any number that no other advisory lock in the database uses.
    private const long Key = 0x48_4C_53_54_41_52_54;

    /// <summary>The turn lasts until the result is disposed.</summary>
    public async Task<IAsyncDisposable> TakeAsync(CancellationToken cancellation)
    {
        // The lock is the connection's, so it must really close, and not go back to a pool.
        var connection = new NpgsqlConnection(
            new NpgsqlConnectionStringBuilder(connectionString) { Pooling = false }.ConnectionString
        );
        try
        {
            await connection.OpenAsync(cancellation);
            await using var wait = new NpgsqlCommand("SELECT pg_advisory_lock($1)", connection)
            {
                Parameters = { new() { Value = Key } },
                CommandTimeout = 0,
            };
            await wait.ExecuteNonQueryAsync(cancellation);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }
}
