using HandLab.Kinematics;
using HandLab.Messages;
using HandLab.Server.Assessments;
using HandLab.Server.Review;
using HandLab.Simulation;
using Microsoft.EntityFrameworkCore;

namespace HandLab.SystemTests.Support;

/// <summary>A short, analysed recording of a bare hand, on whose values a test decides.</summary>
internal sealed record FingerVisit(Clinic Clinic, Guid PatientId, Guid SessionId)
{
    public const string Advice = "Show the straight hand from the little finger's side.";

    private static readonly Scene Film = Scene.BareHand(Side.Right, 0.2, 1.1) with { Duration = 4.2, FrameRate = 10 };

    public string Route => $"sessions/{SessionId}";

    public static async Task<FingerVisit> RecordAsync(Clinic clinic, string patient)
    {
        var patientId = await clinic.AddPatientAsync(new(patient));
        var assessment = await clinic.ImportAsync(patientId, new SimulatedRecording(Film), "finger-rom");
        return new(clinic, patientId, assessment.SessionId);
    }

    /// <param name="name">The joint and the measure, such as "ring_pip flexion".</param>
    public static DecisionInput Input(AssessmentView seen, string name, DecisionKind kind) =>
        new(name.Split(' ')[0], name.Split(' ')[1], kind, seen.Revision, seen.Decisions.Count);

    public static MeasurementView? Find(IEnumerable<MeasurementView> values, string name) =>
        values.SingleOrDefault(value => $"{value.Joint} {value.Measure}" == name);

    public Task<AssessmentView> AssessmentAsync() => Clinic.AssessmentAsync(SessionId);

    public Task<AssessmentView> SendAsync(DecisionInput input) =>
        Clinic.PostAsync<AssessmentView>($"{Route}/decisions", input);

    public Task<string> RefusalAsync(object input) => Clinic.RefusalAsync(HttpMethod.Post, $"{Route}/decisions", input);

    public async Task<AssessmentView> DecideAsync(string name, DecisionKind kind, double? value = null) =>
        await SendAsync(Input(await AssessmentAsync(), name, kind) with { Value = value });

    /// <summary>What the patient's history holds.</summary>
    public async Task<MeasurementView?> InHistoryAsync(string name) =>
        Find(
            (
                await Clinic.GetAsync<Server.Api.Page<MeasurementView>>(
                    $"patients/{PatientId}/measurements?pageSize=500"
                )
            ).Items,
            name
        );

    /// <summary>Stores the result as the scorer does when it has not seen a finger's PIP joint straighten.</summary>
    public async Task HideExtensionAsync(string finger)
    {
        var joint = $"{finger}_pip";
        var end = new Message("end-not-seen", ("joint", joint), ("measure", "extension"), ("title", "PIP extension"))
        {
            Parts = [Message.Verbatim(Advice)],
        };
        IReadOnlyList<Message> caveats = [new("ends-not-seen") { Parts = [end] }];
        await using var db = Clinic.OpenDatabase();
        await db
            .Measurements.Where(row => row.SessionId == SessionId)
            .Where(row =>
                (row.Joint == joint && row.Measure == "extension")
                || (row.Joint == finger && row.Measure != "tip_to_palm")
            )
            .ExecuteDeleteAsync();
        await db
            .Assessments.Where(made => made.SessionId == SessionId)
            .ExecuteUpdateAsync(row => row.SetProperty(made => made.CaveatCodes, caveats));
    }
}
