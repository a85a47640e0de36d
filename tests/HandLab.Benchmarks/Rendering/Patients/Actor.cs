using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Simulation;
using static HandLab.Kinematics.Geometry.Radians;

namespace HandLab.Benchmarks.Rendering.Patients;

/// <summary>Someone's arm, going through a script. The seed picks its proportions and its skin.</summary>
internal sealed record Actor(int Seed, HandMesh Mesh, Side Side, Script Script)
{
    // Metres from the wrist to the middle of an open hand.
    private const double HandCentre = 0.08;

    /// <summary>Degrees by which the fingers lean towards the camera.</summary>
    public double Tilt { get; init; }

    /// <summary>Degrees about the line of sight, from fingers up.</summary>
    public double Roll { get; init; }

    /// <summary>Where the middle of the open hand is, in the camera's frame.</summary>
    public Vec3 Place { get; init; } = new(0, 0, 0.45);

    /// <summary>Degrees by which each joint wanders about the script, as no real hand holds quite still.</summary>
    public double Unsteadiness { get; init; } = 1.5;

    public SkinnedHand Hand() => new(new(Seed), variation: 0.05, Mesh);

    public Texture? LoadTexture() =>
        Mesh.Skins.Count == 0 ? null : Texture.Load(Mesh.Skins[Seed / 2 % Mesh.Skins.Count]);

    public Prop[] Props(SkinnedHand hand, Texture? texture, double time)
    {
        var stance = Script.At(time);
        var digits = stance.Digits.Select(
            (angle, index) => angle + Unsteadiness * Math.Sin(1.1 * time + 2.4 * index + Seed)
        );
        var sway = new Vec3(
            2 * Math.Sin(0.9 * time + Seed),
            1.5 * Math.Sin(0.6 * time + 2 * Seed),
            Math.Sin(0.7 * time)
        );
        var upright = Rotation.FromXAndY(-Vec3.UnitY, Vec3.UnitX);
        var forearm =
            Rotation.AboutZ(Roll * Degree)
            * Rotation.AboutX(Tilt * Degree)
            * upright
            * Rotation.Exp(sway * Degree)
            * Rotation.AboutX(-stance.Turn * Degree);
        var wrist = Rotation.AboutY(stance.WristFlexion * Degree) * Rotation.AboutZ(-stance.WristUlnar * Degree);
        var origin = Place + stance.Shift - Mirror(forearm * Vec3.UnitX * HandCentre);

        var tone = Scene.SkinTones[Seed / 2 % Scene.SkinTones.Count];
        var color = texture?.Mean ?? new(tone.Z, tone.Y, tone.X);
        return
        [
            new(Placed(hand.Bend([.. digits]).Skin, forearm * wrist, origin), color, texture),
            new(Placed(hand.Forearm(), forearm, origin), color, null),
        ];
    }

    private Surface Placed(Surface surface, Rotation rotation, Vec3 origin) =>
        surface with
        {
            Points = Array.ConvertAll(surface.Points, point => Mirror(rotation * point) + origin),
            Normals = Array.ConvertAll(surface.Normals, normal => Mirror(rotation * normal)),
        };

    private Vec3 Mirror(Vec3 vector) => vector with { X = vector.X * Side.RadialSign() };
}
