using HandLab.Benchmarks;
using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using HandLab.Recordings.Wire;
using HandLab.Server.Calibrations;
using HandLab.Server.Sessions;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.Simulation.Inertial;
using HandLab.SystemTests.Support;

namespace HandLab.SystemTests;

[Collection(typeof(SharedClinic))]
public class CalibrationFlowTests(Clinic clinic)
{
    [Fact]
    public async Task ATherapistCalibratesAlignsAndAssessesWithSensorsAlone()
    {
        var (agent, stationId) = await clinic.ConnectAsync(
            "Glove",
            "--simulate",
            "--no-camera",
            "--places",
            "forearm,hand,index"
        );
        await using var running = agent;
        await using var therapist = await Therapist.SignInAsync(clinic, "/stations");
        await therapist.Station("Glove").GetByText("Sensors not calibrated").WaitForAsync();
        await therapist.Station("Glove").GetByText("Calibrate sensors").ClickAsync();
        await therapist.ClickAsync("Begin");
        await therapist.SeeAsync("with a new face upwards");
        await therapist.ClickAsync("Finish");
        await therapist.SeeAsync("will not be used");
        await therapist.AssertPageIsSoundAsync();

        await therapist.ClickAsync("Try again");
        await FollowTheGuideAsync(therapist, "The sensors are calibrated");
        var calibration = await clinic.GetAsync<CalibrationView>($"sessions/{therapist.IdInAddress}/calibration");

        await therapist.ClickAsync("Patients");
        await therapist.OpenSessionForNewPatientAsync("Gloved Hand", "Glove");
        await therapist.SeeAsync("not aligned to this hand");
        await therapist.ClickAsync("Align the sensors");
        await FollowTheGuideAsync(therapist, "The sensors are aligned");
        await therapist.ClickAsync("Go on to the session");
        await therapist.SeeAsync("were aligned to this hand at");
        await therapist.ClickAsync("Start recording");
        await therapist.SeeElementAsync("[data-joint=index] .meter");
        await therapist.SeeClockPassAsync(19);
        await therapist.AssertPageIsSoundAsync();
        await therapist.ClickAsync("Stop recording");

        var assessment = await clinic.AssessmentAsync(therapist.IdInAddress);
        Assert.All(assessment.Measurements.Zip([50, 45, 28, 17, 35, 40, 60]), pair =>
            Assert.Equal(pair.Second, pair.First.Value, 3.0)
        );
        Assert.Equal((7, "imu"), (assessment.Measurements.Count, assessment.Measurements[0].Method));
        Assert.Equal(
            calibration.Sensors[1].Setting.Correction!.GyroscopeMatrix,
            assessment.Provenance.Imus[1].Correction!.GyroscopeMatrix
        );

        // The sensors go on another patient's hand, who must not get this alignment.
        var next = await clinic.RecordAsync(stationId);
        await Wait.UntilAsync(() => clinic.StoredBytes(next) > 0, "the recording");
        await clinic.PostAsync<SessionView>($"sessions/{next}/stop");
        Assert.All(
            (await clinic.AssessmentAsync(next)).Provenance.Imus,
            setting => Assert.True(setting is { Correction: not null, SegmentFromSensor: null }),
            throwIfEmpty: true
        );
    }

    [Fact]
    public async Task ASensorInTheWrongUnitIsNamedLiveAndGivesNoNumbers()
    {
        var rig = new VirtualLinkage(new() { Duration = 7 });
        var inG = new Benchmarks.ReadingList(
            rig.Info,
            [
                .. rig.Samples()
                    .SelectMany(pair =>
                        new[]
                        {
                            pair.First.ToReading(ImuPlace.Forearm),
                            (pair.Second with { Acceleration = pair.Second.Acceleration / 9.81 }).ToReading(
                                ImuPlace.Hand
                            ),
                        }
                    ),
            ]
        );
        await using var agent = (
            await clinic.ConnectAsync("Misread", "--replay", ReadingList.Save(clinic.Folder["g.mcap"], inG))
        ).Agent;
        await using var therapist = await Therapist.SignInAsync(clinic);
        var sessionId = await therapist.OpenSessionForNewPatientAsync("Wrong Unit", "Misread");
        await therapist.SeeAsync("do not read gravity: ");
        await therapist.ClickAsync("Start anyway");
        await therapist.Page.Locator("[data-advice]").GetByText("probably in g").WaitForAsync();
        await therapist.SeeAsync("Nothing could be measured");
        Assert.Contains((await clinic.AssessmentAsync(sessionId)).Caveats, caveat =>
            caveat.StartsWith("The hand sensor cannot be used", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task NoCalibrationOutlivesAFailedAlignmentOrAChangeOfSensors()
    {
        var (patientId, now) = (await clinic.AddPatientAsync(new("Slipped")), DateTimeOffset.UtcNow);
        await using var db = clinic.OpenDatabase();
        var station = new Server.Stations.Station
        {
            Name = "Tried out",
            Source = SourceKind.Simulator,
            Streams = [StreamNames.Imu(ImuPlace.Hand)],
        };
        async Task<ImuSetting[]> AfterAsync(SessionPurpose purpose, bool isUsable, SourceKind source)
        {
            var session = new Session
            {
                Purpose = purpose,
                PatientId = patientId,
                Station = station,
                Source = source,
            };
            session.Complete();
            var setting = new ImuSetting(
                station.Streams[0],
                ImuCorrection.From(new(Mat3.Identity, default, Mat3.Identity, default)),
                [1, 0, 0, 0]
            );
            db.Add(
                new Calibration
                {
                    Session = session,
                    Kind = purpose,
                    IsUsable = isUsable,
                    MadeAt = now = now.AddSeconds(1),
                    Sensors = [new(setting, 0, null)],
                }
            );
            await db.SaveChangesAsync();
            return await db.CurrentSettingsAsync(session, now, default);
        }

        Assert.Empty(await AfterAsync(SessionPurpose.SensorCalibration, true, SourceKind.Device));
        Assert.NotNull(
            Assert.Single(await AfterAsync(SessionPurpose.Alignment, true, SourceKind.Simulator)).SegmentFromSensor
        );
        Assert.Empty(await AfterAsync(SessionPurpose.Alignment, false, SourceKind.Simulator));
    }

    [Fact]
    public async Task AStationWithoutImusCannotBeCalibrated()
    {
        var camera = ReadingList.Save(
            clinic.Folder["camera.mcap"],
            new SimulatedRecording(new(Movement.StillFor(0.1)))
        );
        var (agent, stationId) = await clinic.ConnectAsync("Camera", "--replay", camera);
        await using var running = agent;
        var request = System.Net.Http.Json.JsonContent.Create(
            new SessionRequest(null, Side.Right, stationId, SessionPurpose.SensorCalibration),
            options: Clinic.Json
        );
        Assert.Equal(
            System.Net.HttpStatusCode.Conflict,
            (await clinic.Http.PostAsync("sessions", request, TestContext.Current.CancellationToken)).StatusCode
        );
    }

    private static async Task FollowTheGuideAsync(Therapist therapist, string outcome)
    {
        await therapist.ClickAsync("Begin");
        await therapist.SeeAsync("That is all");
        await therapist.AssertPageIsSoundAsync();
        await therapist.ClickAsync("Finish");
        await therapist.SeeAsync(outcome);
    }
}
