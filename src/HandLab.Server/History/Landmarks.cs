using System.Text.Json.Serialization;
using HandLab.Clinical.Measures;
using HandLab.Kinematics;
using HandLab.Server.Api;
using HandLab.Server.Database;
using HandLab.Server.Patients;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace HandLab.Server.History;

public sealed record EventInput(DateOnly? Date, string? Title);

public sealed record EventView(Guid Id, DateOnly Date, string Title);

/// <summary>The value that a therapist aims for, in the measure's unit.</summary>
/// <param name="Value">Null removes the goal.</param>
public sealed record GoalView(
    [property: JsonRequired] Side Side,
    string Joint,
    string Measure,
    [property: JsonRequired] double? Value
);

/// <summary>Something in a patient's course that the trends are read against, such as surgery.</summary>
internal sealed class PatientEvent
{
    public Guid Id { get; init; } = Guid.CreateVersion7();

    public Guid PatientId { get; init; }

    public DateOnly Date { get; init; }

    public required string Title { get; init; }
}

internal sealed class Goal
{
    public Guid PatientId { get; init; }

    public Side Side { get; init; }

    public required string Joint { get; init; }

    public required string Measure { get; init; }

    public double Value { get; set; }
}

internal sealed class LandmarkTables : IEntityTypeConfiguration<PatientEvent>, IEntityTypeConfiguration<Goal>
{
    public void Configure(EntityTypeBuilder<PatientEvent> builder) =>
        builder.HasOne<Patient>().WithMany().HasForeignKey(happening => happening.PatientId);

    public void Configure(EntityTypeBuilder<Goal> builder)
    {
        builder.HasKey(goal => new
        {
            goal.PatientId,
            goal.Side,
            goal.Joint,
            goal.Measure,
        });
        builder.HasOne<Patient>().WithMany().HasForeignKey(goal => goal.PatientId);
    }
}

/// <summary>What the pages and the API both do with events and goals.</summary>
internal static class Landmarks
{
    private const int MostEvents = 100;

    public static Task<EventView[]> GetEventsAsync(this HandLabDb db, Guid patientId, CancellationToken cancellation) =>
        db
            .Events.Where(happening => happening.PatientId == patientId)
            .OrderBy(happening => happening.Date)
            .ThenBy(happening => happening.Id)
            .Select(happening => new EventView(happening.Id, happening.Date, happening.Title))
            .ToArrayAsync(cancellation);

    public static async Task<EventView> AddEventAsync(
        this HandLabDb db,
        Guid patientId,
        EventInput input,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        var added = new PatientEvent
        {
            PatientId = (await db.GetPatientAsync(patientId, cancellation)).Id,
            Date = UserText.Past(
                input.Date ?? throw RefusalException.Invalid("Enter the event's date."),
                "event's date",
                now
            ),
            Title = UserText.Required(input.Title, "name for the event", 60),
        };
        if (await db.Events.CountAsync(happening => happening.PatientId == patientId, cancellation) >= MostEvents)
            throw RefusalException.Conflict($"A patient has at most {MostEvents} events.");
        db.Add(added);
        await db.SaveChangesAsync(cancellation);
        return new(added.Id, added.Date, added.Title);
    }

    public static async Task RemoveEventAsync(
        this HandLabDb db,
        Guid patientId,
        Guid id,
        CancellationToken cancellation
    )
    {
        db.Remove(
            await db.Events.SingleOrDefaultAsync(
                happening => happening.Id == id && happening.PatientId == patientId,
                cancellation
            ) ?? throw RefusalException.NotFound("event")
        );
        await db.SaveChangesAsync(cancellation);
    }

    public static Task<GoalView[]> GetGoalsAsync(this HandLabDb db, Guid patientId, CancellationToken cancellation) =>
        db
            .Goals.Where(goal => goal.PatientId == patientId)
            .Select(goal => new GoalView(goal.Side, goal.Joint, goal.Measure, goal.Value))
            .ToArrayAsync(cancellation);

    public static async Task SetGoalAsync(
        this HandLabDb db,
        Guid patientId,
        GoalView input,
        CancellationToken cancellation
    )
    {
        var kind = MeasureCatalog.Find(input.Joint, input.Measure) ?? throw RefusalException.NotFound("measure");
        var (least, most) = kind.Typed ?? (-10_000, 10_000);
        if (input.Value is { } aim && !(aim >= least && aim <= most))
            throw RefusalException.Invalid($"The goal must be from {kind.Format(least)} to {kind.Format(most)}.");
        var goal = await db.Goals.FindAsync(
            [(await db.GetPatientAsync(patientId, cancellation)).Id, input.Side, kind.Joint, kind.Measure],
            cancellation
        );
        if (input.Value is { } value)
        {
            (
                goal
                ?? db.Add(
                    new Goal
                    {
                        PatientId = patientId,
                        Side = input.Side,
                        Joint = kind.Joint,
                        Measure = kind.Measure,
                    }
                ).Entity
            ).Value = value;
        }
        else if (goal is not null)
        {
            db.Remove(goal);
        }

        await db.SaveChangesAsync(cancellation);
    }
}
