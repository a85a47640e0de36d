using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using SharpGLTF.Schema2;

namespace HandLab.Benchmarks.Rendering;

/// <summary>A rigged right hand to render. No tracker knows its shape.</summary>
/// <param name="JointNames">The names of the 21 joints in the file.</param>
/// <param name="FingerHinge">The axis about which a finger's joint flexes, in that joint's own frame.</param>
/// <param name="Skins">Pictures of its skin; none if it has one colour.</param>
internal sealed record HandMesh(
    string File,
    string[] JointNames,
    Vec3 FingerHinge,
    Vec3 ThumbHinge,
    IReadOnlyList<string> Skins
)
{
    /// <summary>The WebXR generic hand (Amazon, MIT).</summary>
    public static HandMesh Generic { get; } =
        new(
            Path.Combine(
                SharedData.RepositoryRoot,
                "node_modules/@webxr-input-profiles/assets/dist/profiles/generic-hand/right.glb"
            ),
            [
                "wrist",
                "thumb-metacarpal",
                "thumb-phalanx-proximal",
                "thumb-phalanx-distal",
                "thumb-tip",
                .. from finger in (string[])["index", "middle", "ring", "pinky"]
                from part in (string[])["phalanx-proximal", "phalanx-intermediate", "phalanx-distal", "tip"]
                select $"{finger}-finger-{part}",
            ],
            FingerHinge: -Vec3.UnitX,
            ThumbHinge: -Vec3.UnitX,
            Skins: []
        );

    /// <summary>
    /// The hand of Godot XR Tools (Miodrag Sejic, CC0), with nails and creases. It is in the reference data.
    /// </summary>
    public static HandMesh Textured { get; } =
        new(
            SharedData.PathOf("meshes/Hand_Nails_R.gltf"),
            [
                "Wrist_R",
                "Thumb_Metacarpal_R",
                "Thumb_Proximal_R",
                "Thumb_Distal_R",
                "Thumb_Tip_R",
                .. from finger in (string[])["Index", "Middle", "Ring", "Little"]
                from part in (string[])["Proximal", "Intermediate", "Distal", "Tip"]
                select $"{finger}_{part}_R",
            ],
            FingerHinge: Vec3.UnitZ,
            ThumbHinge: new(-0.8, 0, 0.6),
            Skins: [SharedData.PathOf("meshes/light.jpg"), SharedData.PathOf("meshes/dark.jpg")]
        )
        {
            PlaceJoints = Centred,
        };

    /// <summary>Puts the 21 joints where they are in a real hand, if the rig has them elsewhere.</summary>
    public Func<Vec3[], Vec3[], Vec3[]> PlaceJoints { get; init; } = (joints, _) => joints;

    public ModelRoot Load() => ModelRoot.Load(File, SharpGLTF.Validation.ValidationMode.Skip);

    /// <summary>
    /// This rig was made for animation: its fingers' bones zigzag within the flesh, and its wrist is in the forearm.
    /// A goniometer follows the flesh, so each finger joint moves to the middle of its cross-section.
    /// </summary>
    private static Vec3[] Centred(Vec3[] joints, Vec3[] vertices)
    {
        // Metres: the wrist's shift, a cross-section's half thickness and radius, and how far behind a tip it is taken.
        const double wristShift = 0.02;
        const double slab = 0.006;
        const double reach = 0.013;
        const double behindTip = 0.009;
        Vec3[] centred = [.. joints];
        centred[Digits.Wrist] += (joints[Digit.Middle.Joint(0)] - joints[Digits.Wrist]).Normalized() * wristShift;
        foreach (
            var joint in from finger in Digits.Fingers
            from level in Enumerable.Range(1, 3)
            select finger.Joint(level)
        )
        {
            var isTip = joint % 4 == 0;
            var along = (joints[isTip ? joint : joint + 1] - joints[joint - 1]).Normalized();
            var middle = joints[joint] - along * (isTip ? behindTip : 0);
            var dorsal = (Vec3.UnitX - along * along.X).Normalized();
            double[] heights =
            [
                .. from vertex in vertices
                let offset = vertex - middle
                where Math.Abs(offset.Dot(along)) < slab && offset.Cross(along).Length < reach
                select offset.Dot(dorsal),
            ];
            centred[joint] += dorsal * ((heights.Min() + heights.Max()) / 2);
        }

        return centred;
    }
}
