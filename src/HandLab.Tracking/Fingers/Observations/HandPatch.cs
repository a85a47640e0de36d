using System.Buffers;
using System.Runtime.CompilerServices;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Tracking.Fingers.Networks;
using MathNet.Numerics.Statistics;
using OpenCvSharp;

namespace HandLab.Tracking.Fingers.Observations;

/// <summary>A small picture around the hand, with the probability that each pixel shows it. The landmarks say where to learn the colours.</summary>
internal sealed class HandPatch : IDisposable
{
    private const int FrameSide = 144;

    // Metres from a finger's PIP that its tip can reach.
    private const double TipReach = 0.055;

    // Metres: the margin round the landmarks, and how far from the hand's typical depth a reading may still be the hand.
    private const double Margin = 0.032,
        DepthReach = 0.13;

    private readonly Mat _color;
    private readonly Mat _zones = new();
    private readonly Mat _skin = new();
    private readonly ColorCounts _hand = new();
    private readonly ColorCounts _around = new();
    private readonly ColorCounts _aroundNearby = new();
    private float _perHand,
        _perAround;

    public HandPatch(CameraView view, Vec2[] pixels, double range, Mat color, Mat? depth, double depthUnit)
    {
        var crop = PatchGrid.CropAround(view, pixels, Margin * view.Camera.Fx / range);
        Grid = PatchGrid.Of(view, crop, FrameSide);
        PixelMetres = Grid.Step.X * range;
        _color = crop.Cut(color, Side);
        var marks = Array.ConvertAll(pixels, view.FromPixel);
        DrawZones(marks, (view.FromPixel(default), view.FromPixel(new(color.Width - 1, color.Height - 1))));
        if (depth is not null)
            ReadDepths(crop, depth, depthUnit, marks, range);
        Segment();
    }

    /// <summary>
    /// A finer patch, which also follows any skin that sticks out from where the network drew the hand.
    /// </summary>
    public HandPatch(CloseUp closeUp, Vec2[] marks, double range)
    {
        Grid = closeUp.Grid;
        PixelMetres = Grid.Step.X * range;
        _color = closeUp.Decode();
        DrawZones(marks, closeUp.Corners);
        Segment();
        IncludeStrayFingers(marks);

        // What stuck out was at first learnt as a colour of the surroundings.
        Segment();
    }

    internal enum Zone : byte
    {
        Around,

        /// <summary>The forearm's likely place, and whatever is beyond the picture's edge.</summary>
        Ignored,

        /// <summary>Close enough to the landmarks to be the hand.</summary>
        Near,

        /// <summary>On the landmarks' bones and palm.</summary>
        Core,
    }

    public PatchGrid Grid { get; }

    public double PixelMetres { get; }

    public ReadOnlySpan<Zone> Zones => _zones.AsSpan<Zone>();

    public ReadOnlySpan<float> Skin => _skin.AsSpan<float>();

    public Mat Color => _color;

    /// <summary>Metres, and 0 for no reading. Null unless the landmarks lie on a surface at a believable distance.</summary>
    public float[]? Depths { get; private set; }

    private double TypicalDepth { get; set; }

    /// <summary>From 0 where the hand looks just like its surroundings to 1 where it stands out fully.</summary>
    public double Contrast { get; private set; }

    private int Side => Grid.Side;

    private int Area => Side * Side;

    public bool IsAtHandDepth(double depth) => Math.Abs(depth - TypicalDepth) < DepthReach;

    /// <param name="depth">0 if unknown.</param>
    /// <param name="unseenOdds">What to believe of a colour that neither the hand nor its surroundings have shown.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float SkinProbability(int bin, float depth, float unseenOdds)
    {
        const float rare = 2e-4f;
        if (depth > TypicalDepth + DepthReach)
            return 0;

        // At the hand's own depth, only things at that depth compete with it.
        var hand = _hand[bin] * _perHand + rare * unseenOdds;
        return hand / (hand + (depth > 0 ? _aroundNearby : _around)[bin] * _perAround + rare);
    }

    public void Dispose()
    {
        _color.Dispose();
        _zones.Dispose();
        _skin.Dispose();
    }

    private static Point At(Vec2 mark) => new(Math.Round(mark.X), Math.Round(mark.Y));

    /// <summary>Adds to the near zone the skin that joins the hand and that a finger could reach.</summary>
    private void IncludeStrayFingers(Vec2[] marks)
    {
        using var reachable = new Mat(Side, Side, MatType.CV_8UC1, Scalar.All(0));
        foreach (var digit in Digits.All)
        {
            reachable.Circle(
                At(Grid.ToPatch(marks[digit.Joint(1)])),
                (int)(TipReach / PixelMetres),
                Scalar.All(255),
                thickness: -1
            );
        }
        using var skin = _skin.InRange(Scalar.All(0.5), Scalar.All(1));
        using var components = new Mat();
        Cv2.BitwiseAnd(skin, reachable, skin);
        var joinsHand = new bool[skin.ConnectedComponents(components, PixelConnectivity.Connectivity4)];
        var labels = components.AsSpan<int>();
        var zones = _zones.AsSpan<Zone>();
        for (var index = 0; index < zones.Length; index++)
            joinsHand[labels[index]] |= labels[index] > 0 && zones[index] == Zone.Core;

        var isStray = skin.AsSpan<bool>();
        for (var index = 0; index < zones.Length; index++)
            isStray[index] = joinsHand[labels[index]] && zones[index] == Zone.Around;

        // The zone must take in the finger's edge too.
        using var kernel = Cv2.GetStructuringElement(MorphShapes.Ellipse, new(9, 9));
        Cv2.Dilate(skin, skin, kernel);
        for (var index = 0; index < zones.Length; index++)
        {
            if (isStray[index] && zones[index] == Zone.Around)
                zones[index] = Zone.Near;
        }
    }

    private void DrawZones(Vec2[] marksOnPlane, (Vec2 First, Vec2 Last) pictureCorners)
    {
        _zones.Create(Side, Side, MatType.CV_8UC1);
        _zones.SetTo(Scalar.All((int)Zone.Around));
        _skin.Create(Side, Side, MatType.CV_32FC1);
        var marks = Array.ConvertAll(marksOnPlane, Grid.ToPatch);
        var pictureCorner = Grid.ToPatch(pictureCorners.First);
        var oppositeCorner = Grid.ToPatch(pictureCorners.Last);
        void Line(Vec2 from, Vec2 to, double halfWidth, Zone zone) =>
            _zones.Line(
                At(from),
                At(to),
                Scalar.All((int)zone),
                Math.Clamp((int)(2 * halfWidth / PixelMetres), 1, Side)
            );
        var (wrist, back) = (marks[Digits.Wrist], marks[Digits.Wrist] - marks[Digit.Middle.Joint(0)]);
        var across = new Vec2(-back.Y, back.X);
        _zones.FillConvexPoly(
            [
                At(wrist + across * 0.5),
                At(wrist + back * 2 + across * 2),
                At(wrist + back * 2 - across * 2),
                At(wrist - across * 0.5),
            ],
            Scalar.All((int)Zone.Ignored)
        );
        for (var joint = 1; joint < Digits.JointCount; joint++)
        {
            Line(
                marks[Digits.Parent(joint)],
                marks[joint],
                joint % 4 == 1 || joint == Digit.Thumb.Joint(1) ? 0.034 : 0.019,
                Zone.Near
            );
        }

        for (var joint = 1; joint < Digits.JointCount; joint++)
        {
            Line(
                marks[Digits.Parent(joint)],
                joint % 4 == 0 ? (marks[joint] + marks[joint - 1]) / 2 : marks[joint],
                joint % 4 == 1 ? 0.006 : 0.0025,
                Zone.Core
            );
        }

        var (left, right) = (Math.Min(pictureCorner.X, oppositeCorner.X), Math.Max(pictureCorner.X, oppositeCorner.X));
        var zones = _zones.AsSpan<Zone>();
        for (
            var index = 0;
            index < Area && (left > 0 || right < Side || pictureCorner.Y > 0 || oppositeCorner.Y < Side);
            index++
        )
        {
            if (
                index % Side < left
                || index % Side > right
                || index / Side < pictureCorner.Y
                || index / Side > oppositeCorner.Y
            )
            {
                zones[index] = Zone.Ignored;
            }
        }
    }

    private void ReadDepths(Crop crop, Mat depth, double unit, IEnumerable<Vec2> marks, double range)
    {
        using var cut = crop.Cut(depth, Side, BorderTypes.Constant, InterpolationFlags.Nearest);
        var depths = new float[Area];
        var readings = cut.AsSpan<ushort>();
        for (var index = 0; index < Area; index++)
            depths[index] = (float)(readings[index] * unit);

        // Some landmarks miss the hand and read the wall. The limits admit anything from a small child's hand to the largest.
        double[] seen =
        [
            .. marks
                .Select(mark => Grid.IndexOf(mark) is { } index ? (double)depths[index] : 0)
                .Where(reading => reading / range is > 0.35 and < 1.6),
        ];
        if (seen.Length >= Digits.JointCount / 3)
            (Depths, TypicalDepth) = (depths, seen.Quantile(0.3));
    }

    private void Segment()
    {
        var bins = ArrayPool<int>.Shared.Rent(Area);
        ColorCounts.Bin(_color, bins);
        LearnColors(bins);
        var zones = Zones;
        var skin = _skin.AsSpan<float>();
        for (var index = 0; index < skin.Length; index++)
            skin[index] = SkinProbability(bins[index], Depths?[index] ?? 0, zones[index] == Zone.Around ? 0.3f : 2);
        ArrayPool<int>.Shared.Return(bins);
        Cv2.GaussianBlur(_skin, _skin, new(3, 3), 0);
        Contrast = Math.Max(0, MeanSkin(Zone.Core) - MeanSkin(Zone.Around));
    }

    private void LearnColors(int[] bins)
    {
        var zones = Zones;
        var (inCore, inAround) = (1, 1);
        Array.ForEach([_hand, _around, _aroundNearby], counts => counts.Clear());
        for (var index = 0; zones[index..].IndexOf(Zone.Core) is >= 0 and var ahead; index++)
        {
            index += ahead;
            if (Depths is not null && !IsAtHandDepth(Depths[index]))
                continue;
            _hand.Add(bins[index]);
            inCore++;
        }

        // The surroundings are large, so every other pixel will do.
        for (var row = 0; row < Side; row++)
        {
            for (var index = row * Side + row % 2; index < (row + 1) * Side; index += 2)
            {
                if (zones[index] != Zone.Around)
                    continue;
                _around.Add(bins[index]);
                if (Depths is not null && IsAtHandDepth(Depths[index]))
                    _aroundNearby.Add(bins[index]);
                inAround++;
            }
        }

        Array.ForEach([_hand, _around, _aroundNearby], counts => counts.Spread());
        (_perHand, _perAround) = (1f / inCore, 1f / inAround);
    }

    private double MeanSkin(Zone zone)
    {
        using var mask = _zones.InRange(Scalar.All((int)zone), Scalar.All((int)zone));
        return _skin.Mean(mask).Val0;
    }
}
