using HandLab.Recordings;
using HandLab.Server.Access;
using HandLab.Server.Assessments;
using HandLab.Server.Audit;
using HandLab.Server.Calibrations;
using HandLab.Server.Patients;
using HandLab.Server.Privacy;
using HandLab.Server.Sessions;
using HandLab.Server.Stations;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql;

namespace HandLab.Server.Database;

/// <summary>The database as one caller sees it.</summary>
internal sealed class HandLabDb(DbContextOptions<HandLabDb> options, Caller caller) : IdentityUserContext<User>(options)
{
    public const string OutageAdvice = "The database does not answer. Try again in a moment.";

    public Caller Caller => caller;

    public DbSet<Pass> Passes => Set<Pass>();
    public DbSet<AuditEntry> AuditLog => Set<AuditEntry>();
    public DbSet<TeamMember> CareTeams => Set<TeamMember>();
    public DbSet<Consent> Consents => Set<Consent>();
    public DbSet<Patient> Patients => Set<Patient>();
    public DbSet<Station> Stations => Set<Station>();
    public DbSet<PairingCode> PairingCodes => Set<PairingCode>();
    public DbSet<Session> Sessions => Set<Session>();
    public DbSet<Assessment> Assessments => Set<Assessment>();
    public DbSet<Measurement> Measurements => Set<Measurement>();
    public DbSet<Calibration> Calibrations => Set<Calibration>();
    public DbSet<Series> Series => Set<Series>();

    public DbSet<Home.HomeLink> HomeLinks => Set<Home.HomeLink>();

    public DbSet<Review.Remark> Remarks => Set<Review.Remark>();

    public DbSet<History.PatientEvent> Events => Set<History.PatientEvent>();

    public DbSet<History.Goal> Goals => Set<History.Goal>();

    public static DbContextOptionsBuilder Configure(DbContextOptionsBuilder options, string connectionString) =>
        options.UseNpgsql(connectionString).UseSnakeCaseNamingConvention();

    public static bool IsDuplicate(DbUpdateException error) =>
        error.InnerException is PostgresException { SqlState: PostgresErrorCodes.UniqueViolation };

    /// <summary>The database is stopped, unreachable or out of room, as opposed to refusing what was asked.</summary>
    public static bool IsOutage(Exception? error) =>
        error is not null && (error is NpgsqlException { IsTransient: true } || IsOutage(error.InnerException));

    /// <summary>The database outside any host.</summary>
    /// <param name="caller">Null for the server itself.</param>
    public static HandLabDb Open(string connectionString, Caller? caller = null) =>
        new(
            (DbContextOptions<HandLabDb>)Configure(new DbContextOptionsBuilder<HandLabDb>(), connectionString).Options,
            caller ?? new Caller().BecomeServer()
        );

    public override Task<int> SaveChangesAsync(
        bool acceptAllChangesOnSuccess,
        CancellationToken cancellationToken = default
    )
    {
        if (caller.UserId is { } userId)
        {
            this.JoinNewPatients(userId);
            this.NoteChanges();
        }

        return base.SaveChangesAsync(acceptAllChangesOnSuccess, cancellationToken);
    }

    /// <summary>The major version.</summary>
    public Task<int> PostgresVersionAsync(CancellationToken cancellation) =>
        Database
            .SqlQuery<int>($"SELECT current_setting('server_version_num')::int / 10000 AS \"Value\"")
            .SingleAsync(cancellation);

    public async Task CreateIfMissingAsync(CancellationToken cancellation)
    {
        try
        {
            if (
                this.GetService<IRelationalDatabaseCreator>() is var creator
                && !await creator.ExistsAsync(cancellation)
            )
            {
                await creator.CreateAsync(cancellation);
            }
        }
        catch (PostgresException error)
            when (error.SqlState is PostgresErrorCodes.DuplicateDatabase or PostgresErrorCodes.UniqueViolation)
        {
            // Another server was first.
        }
    }

    /// <summary>Creates the database or migrates it. One from a newer HandLab is left untouched.</summary>
    public async Task UpgradeAsync(StartingTurn turn, CancellationToken cancellation)
    {
        try
        {
            await CreateIfMissingAsync(cancellation);
            await using var alone = await turn.TakeAsync(cancellation);
            var (applied, known) = (
                (await Database.GetAppliedMigrationsAsync(cancellation)).ToHashSet(),
                Database.GetMigrations()
            );
            if (!applied.IsSubsetOf(known))
            {
                throw new BadInputException(
                    "The database was last used by a newer HandLab. Update HandLab, or restore a backup made by this version."
                );
            }

            // Migrating takes a second even when there is nothing to do.
            if (!applied.SetEquals(known))
                await Database.MigrateAsync(cancellation);
        }
        catch (Exception error)
            when ((error.InnerException as NpgsqlException ?? error) is NpgsqlException or ArgumentException)
        {
            throw new BadInputException(
                $"The database cannot be opened: {error.GetBaseException().Message}. Check ConnectionStrings__HandLab, if it is set.",
                error
            );
        }
    }

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder) =>
        configurationBuilder.Properties<Enum>().HaveConversion<string>();

    protected override void OnModelCreating(ModelBuilder builder)
    {
        base.OnModelCreating(builder);
        builder.ApplyConfigurationsFromAssembly(typeof(HandLabDb).Assembly).FilterByCareTeam(this);
    }
}

/// <summary>Lets "dotnet ef migrations add" build the model without a server.</summary>
internal sealed class DesignTimeDb : IDesignTimeDbContextFactory<HandLabDb>
{
    public HandLabDb CreateDbContext(string[] args) => HandLabDb.Open("Host=127.0.0.1");
}
