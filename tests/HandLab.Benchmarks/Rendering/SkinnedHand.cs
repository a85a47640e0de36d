using HandLab.Kinematics.Geometry;

namespace HandLab.Benchmarks.Rendering;

/// <summary>A triangle mesh with a normal at each vertex.</summary>
internal sealed record Surface(Vec3[] Points, Vec3[] Normals, (int A, int B, int C)[] Triangles)
{
    /// <summary>Where each vertex lies on the skin's picture; null for a surface of one colour.</summary>
    public Vec2[]? TextureCoordinates { get; init; }
}

/// <summary>
/// A rigged mesh as a right hand whose bones are stretched at random, with a forearm. Its frame is X distal,
/// Y radial and Z dorsal. It has kinematics of its own, and no tracker knows its shape.
/// </summary>
internal sealed class SkinnedHand
{
    private readonly Surface _bound;
    private readonly (int Joint, double Weight)[][] _weights;
    private readonly Pose[] _handFromJoint;
    private readonly double[] _stretch;
    private readonly Vec3 _scale;

    /// <param name="variation">The relative spread of each bone's length, and of the hand's length, width and thickness.</param>
    public SkinnedHand(Random random, double variation, HandMesh? source = null)
    {
        source ??= HandMesh.Generic;
        var jointNames = source.JointNames;
        static Vec3 Of(System.Numerics.Vector3 v) => new(v.X, v.Y, v.Z);
        double Vary() => 1 + variation * Math.Sqrt(12) * (random.NextDouble() - 0.5);
        var model = source.Load();
        var (skin, mesh) = (model.LogicalSkins[0], model.LogicalMeshes[0].Primitives[0]);
        var nodes = Array.ConvertAll(jointNames, name => skin.Joints.Single(node => node.Name == name).WorldMatrix);
        Vec3[] vertices = [.. mesh.GetVertexAccessor("POSITION").AsVector3Array().Select(Of)];
        var at = source.PlaceJoints(Array.ConvertAll(nodes, node => Of(node.Translation)), vertices);
        var handFromFile = new Pose(Rotation.FromXAndY(at[9] - at[0], at[5] - at[17]), at[0]).Inverse;
        (_scale, _stretch) = (new(Vary(), Vary(), Vary()), [.. jointNames.Select(_ => Vary())]);

        Vec3 Hinge(int joint)
        {
            var (x, y, z) = joint <= 4 ? source.ThumbHinge : source.FingerHinge;
            return Of(System.Numerics.Vector3.TransformNormal(new((float)x, (float)y, (float)z), nodes[joint]));
        }

        // A joint's bone runs to the next joint.
        _handFromJoint =
        [
            .. at.Select(
                (position, joint) =>
                    joint == 0
                        ? default
                        : new Pose(
                            handFromFile.Rotation
                                * Rotation.FromXAndY(
                                    joint % 4 == 0 ? position - at[joint - 1] : at[joint + 1] - position,
                                    Hinge(joint)
                                ),
                            Scaled(handFromFile * position)
                        )
            ),
        ];
        _bound = new(
            [.. vertices.Select(point => Scaled(handFromFile * point))],
            [.. mesh.GetVertexAccessor("NORMAL").AsVector3Array().Select(normal => handFromFile.Rotation * Of(normal))],
            [.. mesh.GetTriangleIndices()]
        )
        {
            TextureCoordinates =
                source.Skins.Count == 0
                    ? null
                    : [.. mesh.GetVertexAccessor("TEXCOORD_0").AsVector2Array().Select(at => new Vec2(at.X, at.Y))],
        };
        _weights =
        [
            .. mesh.GetVertexAccessor("JOINTS_0")
                .AsVector4Array()
                .Zip(mesh.GetVertexAccessor("WEIGHTS_0").AsVector4Array(), (joints, weights) =>
                    Enumerable
                        .Range(0, 4)
                        .Select(slot =>
                            (
                                Math.Max(0, Array.IndexOf(jointNames, skin.Joints[(int)joints[slot]].Name)),
                                (double)weights[slot]
                            )
                        )
                        .ToArray()
                ),
        ];
    }

    /// <summary>An oval tube from the wrist, along -X.</summary>
    public Surface Forearm()
    {
        const int around = 24;
        (double X, double Y, double Z)[] rings =
        [
            (0.012, 0.026, 0.017),
            (-0.03, 0.027, 0.02),
            (-0.2, 0.04, 0.036),
            (-0.45, 0.042, 0.04),
        ];
        Vec3 Outward(int index) => new(0, Math.Cos(index * Math.Tau / around), Math.Sin(index * Math.Tau / around));
        var indices = Enumerable.Range(0, around * rings.Length).ToArray();
        return new(
            [
                .. indices.Select(index =>
                    Scaled(
                        new(
                            rings[index / around].X,
                            Outward(index).Y * rings[index / around].Y,
                            Outward(index).Z * rings[index / around].Z
                        )
                    )
                ),
            ],
            [.. indices.Select(Outward)],
            [
                .. indices[..^around]
                    .Select(index => (This: index, Next: index / around * around + (index + 1) % around))
                    .SelectMany(edge =>
                        new[]
                        {
                            (edge.This, edge.Next, edge.This + around),
                            (edge.Next, edge.Next + around, edge.This + around),
                        }
                    ),
            ]
        );
    }

    /// <param name="degrees">For each digit from the thumb: three flexions from base to tip, then the turn towards the thumb's side.</param>
    public (Surface Skin, Vec3[] Joints) Bend(double[] degrees)
    {
        var posed = new Pose[_handFromJoint.Length];
        for (var joint = 1; joint < posed.Length; joint++)
        {
            var (level, bound) = ((joint - 1) % 4, _handFromJoint[joint]);
            var flexion = Rotation.AboutY(level == 3 ? 0 : double.DegreesToRadians(degrees[joint - 1]));
            posed[joint] =
                level > 0
                    ? posed[joint - 1]
                        * new Pose(
                            flexion,
                            Vec3.UnitX
                                * ((bound.Position - _handFromJoint[joint - 1].Position).Length * _stretch[joint - 1])
                        )
                    : bound with
                    {
                        Rotation =
                            (joint == 1 ? bound.Rotation : Metacarpal(bound.Position))
                            * Rotation.AboutZ(double.DegreesToRadians(degrees[joint + 2]))
                            * flexion,
                    };
        }

        Vec3 Blend(int vertex, Func<int, Vec3> moved) =>
            _weights[vertex].Aggregate(Vec3.Zero, (sum, pull) => sum + moved(pull.Joint) * pull.Weight);
        var jointFromHand = Array.ConvertAll(_handFromJoint, pose => pose.Inverse);
        Vec3 Stretched(int joint, Vec3 point) => joint % 4 == 0 ? point : point with { X = point.X * _stretch[joint] };
        return (
            _bound with
            {
                Points =
                [
                    .. _bound.Points.Select(
                        (point, vertex) =>
                            Blend(vertex, joint => posed[joint] * Stretched(joint, jointFromHand[joint] * point))
                    ),
                ],
                Normals =
                [
                    .. _bound.Normals.Select(
                        (normal, vertex) =>
                            Blend(vertex, joint => posed[joint].Rotation * (jointFromHand[joint].Rotation * normal))
                    ),
                ],
            },
            Array.ConvertAll(posed, pose => pose.Position)
        );
    }

    private static Rotation Metacarpal(Vec3 knuckle) => Rotation.FromXAndY(knuckle, Vec3.UnitZ.Cross(knuckle));

    private Vec3 Scaled(Vec3 point) => new(point.X * _scale.X, point.Y * _scale.Y, point.Z * _scale.Z);
}
