using System.Text.Json;
using System.Xml.Linq;
using HandLab.Benchmarks;
using HandLab.Benchmarks.Accuracy;
using HandLab.Kinematics;
using HandLab.Recordings.Markers;
using HandLab.Recordings.Streams;
using HandLab.Server.Uploads;
using HandLab.Simulation;
using HandLab.Simulation.Body;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;

namespace HandLab.SystemTests;

[Collection(typeof(SharedClinic))]
public class UploadFlowTests(Clinic clinic)
{
    private static readonly Scene Exercise = new(Movement.RangeOfMotion()) { FrameRate = 10, Duration = 8 };

    [Fact]
    public async Task ARealMarkerFileBecomesAWristAssessment()
    {
        var path = Directory.GetFiles(TestData.Shared("mocap"), "markers_analogs.c3d", SearchOption.AllDirectories)[0];
        await using var therapist = await Therapist.SignInAsync(
            clinic,
            $"/patients/{await clinic.AddPatientAsync(new("Box Lifter", AffectedSide: Side.Right))}"
        );
        var page = therapist.Page;
        await therapist.ChooseAsync("Add", "Upload a recording");
        await page.GetByLabel("The recording")
            .SetInputFilesAsync(clinic.Folder.Write("broken.c3d", "not a C3D file at all"));
        await therapist.SeeAsync("broken.c3d, byte 2: is not the mark of a C3D file");
        await page.GetByLabel("The recording").SetInputFilesAsync(path);
        async Task PlaceAsync(string part, params string[] names)
        {
            foreach (var name in names)
                await page.GetByLabel($"Daphnee:{name}", new() { Exact = true }).SelectOptionAsync(part);
        }

        await PlaceAsync("Forearm", "STYLr", "STYLr_up", "STYLu", "WRIST");
        await PlaceAsync("Hand", "INDEX", "LASTC");
        await page.GetByLabel("On the thumb's side").SelectOptionAsync("Daphnee:STYLr");
        await page.GetByLabel("Across from it").SelectOptionAsync("Daphnee:STYLu");
        await therapist.ClickAsync("Assess it");
        await therapist.SeeAsync("Name 3 to 12 markers on the hand.");
        await PlaceAsync("Hand", "MEDH", "LATH");
        await therapist.AssertPageIsSoundAsync();
        await therapist.ClickAsync("Assess it");
        await therapist.SeeElementAsync("[data-measure=wrist_flexion]");
        await therapist.SeeReplayAsync();
        await therapist.AssertPageIsSoundAsync();

        var assessment = await clinic.AssessmentAsync(therapist.IdInAddress);
        Assert.All(assessment.Measurements, value => Assert.Equal("markers", value.Method));
        Assert.Equal(
            await File.ReadAllBytesAsync(path, TestData.Cancellation),
            await clinic.Http.GetByteArrayAsync($"sessions/{assessment.SessionId}/recording", TestData.Cancellation)
        );
        await File.WriteAllBytesAsync(
            clinic.Folder["opensim.trc"],
            await clinic.Http.GetByteArrayAsync($"sessions/{assessment.SessionId}/markers.trc", TestData.Cancellation),
            TestData.Cancellation
        );
        Assert.Equal(MarkerFile.Read(path).Names, MarkerFile.Read(clinic.Folder["opensim.trc"]).Names);
        Assert.Empty(Directory.GetFileSystemEntries(Path.Combine(clinic.DataFolder, "uploads")));
    }

    [Fact]
    public async Task SensorsExportsAreDroppedOnAPatientAndWhatTheyDoNotSayIsAsked()
    {
        var recording = new SimulatedRecording(
            Exercise with
            {
                HasColor = false,
                Imus = [ImuPlace.Forearm, ImuPlace.Hand],
            }
        );
        string Export(string stream, string header, Func<ImuSample, Kinematics.Geometry.Vec3> part) =>
            $"PacketCounter;{header}\n"
            + string.Join(
                '\n',
                recording
                    .Read()
                    .Where(reading => reading.Stream == stream)
                    .Select(ImuSample.From)
                    .Select(part)
                    .Select(
                        (vector, row) => $"{(65_400 + row) % 65_536};{vector.X};{vector.Y};{vector.Z}".Replace('.', ',')
                    )
            );
        string[] names = ["Zoë 手 Accelerometer.csv", "Zoë 手 Gyroscope.csv"];
        string[] Files(string stream) =>
            [
                Export(stream, "x;y;z", sample => sample.Acceleration / 9.80665),
                Export(stream, "x (°/s);y (°/s);z (°/s)", sample => sample.AngularVelocity * 180 / Math.PI),
            ];

        await using var therapist = await Therapist.SignInAsync(
            clinic,
            $"/patients/{await clinic.AddPatientAsync(new("Two Phones", AffectedSide: Side.Right))}"
        );
        await therapist.SeeAsync("No sessions yet");
        Task DropAsync(string stream) =>
            therapist.Page.EvaluateAsync(
                """
                ([names, texts]) => {
                  const dataTransfer = new DataTransfer();
                  names.forEach((name, index) => dataTransfer.items.add(new File([texts[index]], name)));
                  document.querySelector("h1").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
                }
                """,
                new[] { names, Files(stream) }
            );
        await DropAsync("imu_hand");
        await therapist.SeeAsync("Zoë 手 Accelerometer.csv: has no times");
        await therapist.Page.GetByLabel("Samples a second").FillAsync("100 Hz");
        await therapist.ClickAsync("Read it so");
        await therapist.SeeAsync("Add the other sensor's files");
        await DropAsync("imu_forearm");
        await therapist.Page.Locator(".sensor-place select").Nth(1).SelectOptionAsync("forearm");
        await therapist.Page.Locator(".sensor-place select").Nth(0).SelectOptionAsync("hand");
        await therapist.SeeAsync("Assess it");
        await therapist.AssertPageIsSoundAsync();
        await therapist.ClickAsync("Assess it");
        await therapist.SeeAsync("How this was measured");

        var assessment = await clinic.AssessmentAsync(therapist.IdInAddress);
        Assert.Equal(50, assessment.Measurements.First(value => value.Measure == "flexion").Value, 4.0);
        Assert.Contains(assessment.Caveats, caveat => caveat.Contains("Acceleration was read as g"));
        Assert.DoesNotContain(assessment.Caveats, caveat => caveat.Contains("Zoë"));
    }

    [Fact]
    public async Task APhonesVideoIsKeptAsItCameAndShownUpright()
    {
        var video = Clips.Turned(Clips.Read("variable-hevc.mov"), 90);
        var upload = await clinic.PostFileAsync<UploadView>("uploads?name=Übung 手.MOV", video);
        Assert.Contains(
            "av1.mp4: its codec, AV1,",
            await clinic.RefusalAsync(
                HttpMethod.Post,
                "uploads?name=av1.mp4",
                new ByteArrayContent(Clips.Read("av1.mp4"))
            )
        );
        Assert.Contains(
            "at most one video",
            await clinic.RefusalAsync(
                HttpMethod.Post,
                $"uploads?name=second.mov&into={upload.Id}",
                new ByteArrayContent(video)
            )
        );
        var session = await clinic.PostAsync<Server.Sessions.SessionView>(
            $"patients/{await clinic.AddPatientAsync(new("Phone"))}/imports",
            new ImportRequest(upload.Id, Side.Left, "open-close")
        );

        var assessment = await clinic.AssessmentAsync(session.Id);
        Assert.Equal(90, assessment.Provenance.Readings["color"]);
        Assert.Equal(6.9, assessment.DurationSeconds, 0.001);
        Assert.Equal(
            video,
            await clinic.Http.GetByteArrayAsync($"sessions/{session.Id}/recording", TestData.Cancellation)
        );
        using var frame = Tracking.Media.CameraFrame.FromJpeg(
            0,
            await clinic.Http.GetByteArrayAsync($"sessions/{session.Id}/frame?at=3", TestData.Cancellation),
            null
        );
        Assert.Equal(96, frame.Color!.Width);
        Assert.Equal(2 * 50, frame.Color.At<OpenCvSharp.Vec3b>(100, 48).Item1, 4.0);
    }

    [Fact]
    public async Task TheCameraIsComparedWithALaboratory()
    {
        var patientId = await clinic.AddPatientAsync(new("Validation Volunteer"));
        var camera = await clinic.ImportAsync(patientId, new SimulatedRecording(Exercise), "wrist-rom");
        var upload = await clinic.PostFileAsync<UploadView>(
            "uploads?name=Zoë.CSV",
            await File.ReadAllBytesAsync(SaveMarkers(), TestData.Cancellation)
        );
        var reference = await clinic.PostAsync<Server.Sessions.SessionView>(
            $"patients/{patientId}/imports",
            new ImportRequest(upload.Id, Side.Right, "wrist-rom", MarkedArm.Roles)
        );
        Assert.Equal(50, (await clinic.AssessmentAsync(reference.Id)).Measurements[0].Value, 1.0);

        await using var therapist = await Therapist.SignInAsync(clinic, $"/sessions/{camera.SessionId}");
        await therapist.ClickAsync("Compare with a reference");
        await therapist.ClickAsync("Compare");
        await therapist.SeeElementAsync("[aria-label='Bland-Altman plot of Wrist flexion'] .point");
        Assert.Matches(
            @"^0\.\d°$",
            await therapist.Page.Locator("[data-angle='Wrist flexion'] [data-rms]").TextContentAsync()
        );
        await therapist.AssertPageIsSoundAsync();
    }

    [Fact]
    public async Task TheCommandLineAssessesAndComparesTheSameFiles()
    {
        var (recording, markers) = (
            ReadingList.Save(clinic.Folder["camera.mcap"], new SimulatedRecording(Exercise)),
            SaveMarkers()
        );
        var assessed = JsonElement.Parse(
            (await HandLabProcess.RunAsync("assess", recording, "--protocol", "wrist-rom", "--side", "right")).Output
        );
        Assert.Matches("^4[456]-0-(49|50|51)$", assessed.GetProperty("summary")[0].GetProperty("value").GetString());
        var noteCodes = assessed.GetProperty("note_codes").Deserialize<Messages.Message[]>(Clinic.Json)!;
        Assert.NotEmpty(noteCodes);
        Assert.Equal(assessed.GetProperty("notes").Deserialize<string[]>(), noteCodes.Select(note => note.ToString()));

        string[] roles = ["--side", "right", "--forearm", "F1,F2,F3", "--hand", "H1,H2,H3,H4", "--across", "F1,F2"];
        var bent = JsonElement.Parse(
            (
                await HandLabProcess.RunAsync([
                    "assess",
                    markers,
                    "--protocol",
                    "wrist-rom",
                    "--start",
                    "10,0,0",
                    .. roles,
                ])
            ).Output
        );
        Assert.Matches("^3[456]-0-(59|60|61)$", bent.GetProperty("summary")[0].GetProperty("value").GetString());
        foreach (
            var (command, reason) in new (string[], string)[]
            {
                (["assess", recording, "--protocol", "drinking", "--side", "right"], "a fingertip"),
                (
                    ["assess", recording, "--protocol", "wrist-rom", "--side", "right", "--start", "10,0"],
                    "three angles"
                ),
                (
                    ["assess", recording, "--protocol", "wrist-rom", "--side", "right", "--palm-length", "8"],
                    "--palm-length"
                ),
                (["analyze", "wrist", markers, "--live", .. roles], "does not apply to a marker file"),
            }
        )
        {
            var refused = await HandLabProcess.RunAsync([.. command, "--out", clinic.Folder["none"]]);
            Assert.True(
                refused.ExitCode == 2 && refused.Errors.Contains(reason) && !File.Exists(clinic.Folder["none"]),
                refused.Errors
            );
        }

        await HandLabProcess.RunAsync(
            "analyze",
            "wrist",
            recording,
            "--side",
            "right",
            "--out",
            clinic.Folder["own.csv"]
        );
        await HandLabProcess.RunAsync(["analyze", "wrist", markers, "--out", clinic.Folder["lab.csv"], .. roles]);
        var agreement = JsonElement.Parse(
            (
                await HandLabProcess.RunAsync(
                    "agree",
                    clinic.Folder["own.csv"],
                    clinic.Folder["lab.csv"],
                    "--plot",
                    clinic.Folder["plot.svg"]
                )
            ).Output
        );
        Assert.Equal(100, agreement.GetProperty("offset_s").GetDouble(), 0.01);
        Assert.All(
            agreement.GetProperty("angles").EnumerateArray(),
            angle => Assert.InRange(angle.GetProperty("rms_deg").GetDouble(), 0.01, 1.5),
            throwIfEmpty: true
        );
        Assert.Equal(
            agreement.GetProperty("angles").EnumerateArray().Sum(angle => angle.GetProperty("pairs").GetInt32()),
            XDocument.Load(clinic.Folder["plot.svg"]).Descendants().Count(element => element.Name.LocalName == "circle")
        );
    }

    [Theory]
    [InlineData("notes.docx", "anything", "must end in one of")]
    [InlineData("clip.mp4", "ffconcat version 1.0\nfile other.mp4\n", "clip.mp4: is not an MP4")]
    [InlineData("empty.csv", "", "empty.csv: is empty")]
    [InlineData(".txt", "no table here", "The file: found no header")]
    public async Task AFileThatCannotBeReadIsRefusedAndNotKept(string name, string content, string cause)
    {
        Assert.Contains(
            cause,
            await clinic.RefusalAsync(HttpMethod.Post, $"uploads?name={name}", new StringContent(content))
        );
        Assert.Empty(Directory.GetFileSystemEntries(Path.Combine(clinic.DataFolder, "uploads")));
    }

    private string SaveMarkers()
    {
        using var file = File.CreateText(clinic.Folder["markers.csv"]);
        MarkerWriter.WriteCsv(MarkedArm.Record(Exercise.Movement, Side.Right, 9, clock: 100), file);
        return clinic.Folder["markers.csv"];
    }
}
