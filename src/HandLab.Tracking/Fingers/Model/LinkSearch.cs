using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Fingers.Model;

/// <summary>A point as one link sees it.</summary>
/// <param name="Share">How far along the link the nearest ball lies.</param>
/// <param name="Away">From that ball's centre to the point.</param>
internal readonly record struct LinkOffset(int Link, double Share, Vec3 Away, double Radius, Vec3 Axis);

/// <summary>Hands out a body's links in the order of their skins' distance from a point, measuring eight at a time.</summary>
internal sealed class LinkSearch
{
    private const int Lanes = 8,
        Blocks = 4,
        LinkBits = Lanes * Blocks - 1;

    private readonly Rod[] _rods = new Rod[SphereMesh.Links.Length];
    private readonly Block[] _blocks = new Block[Blocks];

    // One plus the gap, as the bits of a float, which sort as it does. The lowest five name the link instead.
    private readonly Vector256<int>[] _keys = new Vector256<int>[Blocks];
    private Vec3 _point;

    /// <param name="isFlattened">Takes the links' shadows on the image plane, where Z is 0.</param>
    public void Place(PosedHand body, bool isFlattened)
    {
        (Vec3 Centre, double Radius) Ball(int site) =>
            body.Centres[site] is var centre && isFlattened
                ? ((centre with { Z = 0 }) * (body.Zoom / centre.Z), body.Radii[site] * body.Zoom / centre.Z)
                : (centre, body.Radii[site]);
        for (var link = 0; link < _rods.Length; link++)
        {
            var (from, to) = (Ball(SphereMesh.Links[link].From), Ball(SphereMesh.Links[link].To));
            _rods[link] = new(
                from.Centre,
                to.Centre - from.Centre,
                from.Radius,
                to.Radius - from.Radius,
                1 / ((to.Centre - from.Centre).LengthSquared + 1e-12)
            );
        }

        // Spare lanes repeat the last link infinitely far away.
        for (var link = 0; link < Lanes * Blocks; link++)
        {
            _blocks[link / Lanes]
                .Set(
                    link % Lanes,
                    link < _rods.Length ? _rods[link] : _rods[^1] with { Radius = double.NegativeInfinity }
                );
        }
    }

    public void Begin(Vec3 point)
    {
        _point = point;
        var (pointX, pointY, pointZ) = (
            Vector256.Create((float)point.X),
            Vector256.Create((float)point.Y),
            Vector256.Create((float)point.Z)
        );
        for (var index = 0; index < Blocks; index++)
        {
            ref readonly var block = ref _blocks[index];
            var (x, y, z) = (pointX - block.X, pointY - block.Y, pointZ - block.Z);
            var share = Vector256.ClampNative(
                (x * block.AxisX + y * block.AxisY + z * block.AxisZ) * block.PerLengthSquared,
                Vector256<float>.Zero,
                Vector256<float>.One
            );
            (x, y, z) = (x - block.AxisX * share, y - block.AxisY * share, z - block.AxisZ * share);
            var gap = Vector256.Sqrt(x * x + y * y + z * z) - block.Radius - block.Taper * share;
            _keys[index] =
                ((gap + Vector256<float>.One).AsInt32() & Vector256.Create(~LinkBits))
                | Vector256.CreateSequence(index * Lanes, 1);
        }
    }

    /// <summary>The nearest link that has not been handed out, unless it is beyond the reach by over a few millionths.</summary>
    public bool TakeNearest(double reach, out LinkOffset offset)
    {
        var eight = Vector256.Min(Vector256.Min(_keys[0], _keys[1]), Vector256.Min(_keys[2], _keys[3]));
        var four = Vector128.Min(eight.GetLower(), eight.GetUpper());
        var key = Math.Min(Math.Min(four[0], four[1]), Math.Min(four[2], four[3]));
        offset = default;
        if (!(BitConverter.Int32BitsToSingle(key & ~LinkBits) - 1 < reach))
            return false;

        MemoryMarshal.Cast<Vector256<int>, int>(_keys.AsSpan())[key & LinkBits] = int.MaxValue;
        ref readonly var rod = ref _rods[key & LinkBits];
        var share = Math.Clamp((_point - rod.From).Dot(rod.Axis) * rod.PerLengthSquared, 0, 1);
        offset = new(
            key & LinkBits,
            share,
            _point - rod.From - rod.Axis * share,
            rod.Radius + rod.Taper * share,
            rod.Axis
        );
        return true;
    }

    private readonly record struct Rod(Vec3 From, Vec3 Axis, double Radius, double Taper, double PerLengthSquared);

    private struct Block
    {
        public Vector256<float> X,
            Y,
            Z,
            AxisX,
            AxisY,
            AxisZ,
            Radius,
            Taper,
            PerLengthSquared;

        public void Set(int lane, in Rod rod)
        {
            void Put(ref Vector256<float> lanes, double value) =>
                MemoryMarshal.Cast<Vector256<float>, float>(new Span<Vector256<float>>(ref lanes))[lane] = (float)value;
            Put(ref X, rod.From.X);
            Put(ref Y, rod.From.Y);
            Put(ref Z, rod.From.Z);
            Put(ref AxisX, rod.Axis.X);
            Put(ref AxisY, rod.Axis.Y);
            Put(ref AxisZ, rod.Axis.Z);
            Put(ref Radius, rod.Radius);
            Put(ref Taper, rod.Taper);
            Put(ref PerLengthSquared, rod.PerLengthSquared);
        }
    }
}
