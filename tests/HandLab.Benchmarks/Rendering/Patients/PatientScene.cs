using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using OpenCvSharp;

namespace HandLab.Benchmarks.Rendering.Patients;

/// <summary>A patient before a plain camera whose lens is not stated. The seed picks the lens, the light and the room.</summary>
internal sealed record PatientScene(int Seed, Actor Patient, Injury Injury) : IReadingSource
{
    private static readonly Size[] Sizes = [new(640, 480), new(540, 960), new(848, 480)];

    public double FrameRate { get; init; } = 24;

    /// <summary>Someone else's hand in the same picture.</summary>
    public Actor? Other { get; init; }

    public SourceInfo Info => new(SourceKind.Simulator, [StreamNames.Color]);

    /// <summary>
    /// A seeded patient who holds and turns. Even seeds have the textured mesh, if the reference data is there.
    /// </summary>
    /// <param name="visit">Another visit has the same hand in another room, before another camera.</param>
    public static PatientScene Of(int seed, int visit = 0, Func<Injury, Injury>? change = null)
    {
        var injury = Injury.Of(seed % Injury.KindCount, new(seed));
        injury = change?.Invoke(injury) ?? injury;
        var sceneSeed = seed + 10_000 * visit;
        var random = new Random(sceneSeed + 1);
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());

        var from = Between(-90, -15);
        var to = from + Between(135, 170);
        var script = random.Next(2) == 0 ? Script.HoldAndTurn(injury, from, to, 2.2) : Script.HoldAndTurn(injury, to, from, 2.2);
        var mesh = seed % 2 == 0 && SharedData.IsPresent ? HandMesh.Textured : HandMesh.Generic;
        var patient = new Actor(seed, mesh, (Side)(seed / 3 % 2), script)
        {
            Tilt = Between(-18, 18),
            Roll = Between(-15, 15),
            Place = new(Between(-0.05, 0.05), Between(-0.02, 0.02), Between(0.38, 0.5)),
        };
        return new(sceneSeed, patient, injury);
    }

    public PatientScene Acting(Script script) => this with { Patient = Patient with { Script = script } };

    public IEnumerable<Reading> Read()
    {
        var random = new Random(Seed);
        var size = Sizes[Seed % Sizes.Length];
        var focal = Math.Max(size.Width, size.Height) * (0.65 + 0.35 * random.NextDouble());
        var camera = new PinholeCamera(focal, focal, (size.Width - 1) / 2.0, (size.Height - 1) / 2.0);
        var toLight = new Vec3(1.4 * random.NextDouble() - 0.7, -random.NextDouble(), -0.8).Normalized();
        using var wall = Wall(size, random);
        var studio = new Studio(camera, 0.12 * random.NextDouble() - 0.08, wall, toLight, Seed);

        var patientSkin = Patient.LoadTexture();
        var otherSkin = Other?.LoadTexture();
        var patientHand = Patient.Hand();
        var otherHand = Other?.Hand();
        for (var frame = 0; frame < Patient.Script.Seconds * FrameRate; frame++)
        {
            var time = frame / FrameRate;
            Prop[] props = [.. Patient.Props(patientHand, patientSkin, time), .. Other?.Props(otherHand!, otherSkin, time) ?? []];
            yield return Reading.At(time, StreamNames.Color, studio.Photograph(props, Patient.Place));
        }
    }

    /// <summary>A pale wall with furniture of any colour, slightly out of focus.</summary>
    private static Mat Wall(Size size, Random random)
    {
        Scalar Color(int low, int high) => new(random.Next(low, high), random.Next(low, high), random.Next(low, high));
        var wall = new Mat(size, MatType.CV_8UC3, Color(150, 215));
        for (var piece = 0; piece < 9; piece++)
        {
            var corner = new Point(random.Next(size.Width), random.Next(size.Height));
            wall.Rectangle(new Rect(corner, new(random.Next(20, 220), random.Next(20, 160))), Color(20, 220), -1);
        }

        Cv2.GaussianBlur(wall, wall, default, 2);
        return wall;
    }
}
