using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Streams;
using OpenCvSharp;

namespace HandLab.Benchmarks.Rendering.Patients;

/// <summary>
/// A patient before a plain camera whose lens is not stated. The seed picks the lens, the light and the room.
/// </summary>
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
        var script =
            random.Next(2) == 0 ? Script.HoldAndTurn(injury, from, to, 2.2) : Script.HoldAndTurn(injury, to, from, 2.2);
        var mesh = seed % 2 == 0 && SharedData.IsPresent ? HandMesh.Textured : HandMesh.Generic;
        var patient = new Actor(seed, mesh, (Side)(seed / 3 % 2), script)
        {
            Tilt = Between(-18, 18),
            Roll = Between(-15, 15),
            Place = new(Between(-0.05, 0.05), Between(-0.02, 0.02), Between(0.38, 0.5)),
        };
        return new(sceneSeed, patient, injury);
    }

    /// <summary>A seeded patient who makes a fist and opens it again, without turning.</summary>
    public static PatientScene FromOneSide(int seed)
    {
        double[] turns = [0, 45, 90, -50, 20, 65, 170];
        var scene = Of(seed) with { FrameRate = 15 };
        return scene.Acting(Script.OpenAndClose(scene.Injury, turns[seed % turns.Length]));
    }

    /// <summary>
    /// A seeded patient who holds the thumb straight and then bent, each while the forearm turns a little.
    /// </summary>
    public static PatientScene Thumb(int seed)
    {
        var random = new Random(seed);
        var open = Injury.Of(kind: 0, random).Straight;
        double[] straight = [open[0], 20 * random.NextDouble() - 5, 25 * random.NextDouble() - 10, .. open[3..]];
        double[] bent = [open[0] + 10, 25 + 30 * random.NextDouble(), 25 + 45 * random.NextDouble(), .. open[3..]];
        var thumb = new Injury("thumb", straight, bent);
        var scene = Of(seed, change: _ => thumb) with { FrameRate = 15 };
        return scene.Acting(Script.HoldAndTurn(thumb, -20, 40 + 10 * (seed % 4), turnSeconds: 1));
    }

    /// <summary>
    /// A seeded patient who makes two fists. Between them a healthy hand of the same side and skin lies over the
    /// patient's.
    /// </summary>
    public static PatientScene Examined(int seed)
    {
        var scene = Of(seed) with { FrameRate = 20 };
        var hand = scene.Injury;
        var script = Script
            .From(new(hand.Straight, Turn: 45))
            .Hold(1)
            .Move(0.4, stance => stance with { Digits = hand.Fist })
            .Hold(0.6)
            .Move(0.4, stance => stance with { Digits = hand.Straight })
            .Hold(3.6)
            .Move(0.4, stance => stance with { Digits = hand.Fist })
            .Hold(0.6);

        // The other hand comes from above, from either side or from below, pointing the way that it moves.
        double[] rolls = [180, 100, -120, 35];
        var roll = rolls[seed % rolls.Length];
        var away =
            new Vec3(-Math.Sin(double.DegreesToRadians(roll)), Math.Cos(double.DegreesToRadians(roll)), 0) * 0.45;
        var visit = Script
            .From(new(Injury.Of(kind: 0, new(seed)).Straight, Turn: 170) { Shift = away })
            .Hold(2.6)
            .Move(0.7, stance => stance with { Shift = away / 20 })
            .Hold(1.5)
            .Move(0.7, stance => stance with { Shift = away });
        var examiner = scene.Patient with
        {
            Seed = seed + 20,
            Script = visit,
            Roll = roll,
            Tilt = 0,
            Place = scene.Patient.Place - Vec3.UnitZ * 0.08,
        };
        return scene.Acting(script) with { Other = examiner };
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
            Prop[] props =
            [
                .. Patient.Props(patientHand, patientSkin, time),
                .. Other?.Props(otherHand!, otherSkin, time) ?? [],
            ];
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
