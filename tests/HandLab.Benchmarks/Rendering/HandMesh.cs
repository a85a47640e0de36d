using HandLab.Kinematics.Geometry;
using SharpGLTF.Schema2;

namespace HandLab.Benchmarks.Rendering;

/// <summary>A rigged right hand to render. No tracker knows its shape.</summary>
/// <param name="JointNames">The names of the 21 joints in the file.</param>
/// <param name="FingerHinge">The axis about which a finger's joint flexes, in that joint's own frame.</param>
/// <param name="Skins">Pictures of its skin; none if it has one colour.</param>
internal sealed record HandMesh(string File, string[] JointNames, Vec3 FingerHinge, Vec3 ThumbHinge, IReadOnlyList<string> Skins)
{
    /// <summary>The WebXR generic hand (Amazon, MIT).</summary>
    public static HandMesh Generic { get; } = new(
        Path.Combine(SharedData.RepositoryRoot, "node_modules/@webxr-input-profiles/assets/dist/profiles/generic-hand/right.glb"),
        [
            "wrist", "thumb-metacarpal", "thumb-phalanx-proximal", "thumb-phalanx-distal", "thumb-tip",
            .. from finger in (string[])["index", "middle", "ring", "pinky"]
               from part in (string[])["phalanx-proximal", "phalanx-intermediate", "phalanx-distal", "tip"]
               select $"{finger}-finger-{part}",
        ],
        FingerHinge: -Vec3.UnitX, ThumbHinge: -Vec3.UnitX,
        Skins: []);

    /// <summary>The hand of Godot XR Tools (Miodrag Sejic, CC0), with nails and creases. It is in the reference data.</summary>
    public static HandMesh Textured { get; } = new(
        SharedData.PathOf("meshes/Hand_Nails_R.gltf"),
        [
            "Wrist_R", "Thumb_Metacarpal_R", "Thumb_Proximal_R", "Thumb_Distal_R", "Thumb_Tip_R",
            .. from finger in (string[])["Index", "Middle", "Ring", "Little"]
               from part in (string[])["Proximal", "Intermediate", "Distal", "Tip"]
               select $"{finger}_{part}_R",
        ],
        FingerHinge: Vec3.UnitZ, ThumbHinge: new(-0.8, 0, 0.6),
        Skins: [SharedData.PathOf("meshes/light.jpg"), SharedData.PathOf("meshes/dark.jpg")]);

    public ModelRoot Load() => ModelRoot.Load(File, SharpGLTF.Validation.ValidationMode.Skip);
}
