using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Stickers.Detection;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace HandLab.Tracking.Stickers.Palm;

/// <summary>
/// Where this patient's stickers sit, in metres. The hand's frame has its origin at the wrist sticker, X towards the middle
/// knuckle, and Z dorsal, perpendicular to X and to the line from the index to the little knuckle.
/// </summary>
/// <param name="Covariance">18×18, over the points' coordinates in order.</param>
internal sealed record PalmModel(
    Side Side,
    Vec3[] Points,
    Matrix<double> Covariance,
    double StickerDiameter,
    bool FromDepth
)
{
    public const int Coordinates = 3 * StickerSet.Count;

    public double Length => this[Sticker.MiddleMcp].Length;

    public Vec3 Centroid => Points.Mean();

    /// <summary>How unsure the stickers' heights above the palm still are: what a face-on picture cannot show.</summary>
    public double ReliefSd { get; } =
        Math.Sqrt(StickerSet.All.Average(sticker => Covariance[3 * (int)sticker + 2, 3 * (int)sticker + 2]));

    public Vec3 this[Sticker sticker] => Points[(int)sticker];

    /// <summary>The paper's link parameters: each sticker's distance from the wrist, and its angle from X towards the thumb.</summary>
    public IEnumerable<(Sticker Sticker, double Length, double Angle)> Links =>
        StickerSet
            .All.Skip(1)
            .Select(sticker =>
                (sticker, this[sticker].Length, Side.RadialSign() * Math.Atan2(this[sticker].Y, this[sticker].X))
            );

    /// <summary>
    /// Measures the palm in one frame (section II-C). Without depth it assumes, as the paper does, that the hand faces the
    /// camera, and takes the scale from <paramref name="palmLength"/>.
    /// </summary>
    public static (PalmModel Model, Pose CameraFromHand) Measure(
        Blob[] named,
        Side side,
        PinholeCamera camera,
        double palmLength
    )
    {
        var fromDepth = named.Count(blob => blob.HasDepth) >= 4;
        var (wrist, middle) = (named[(int)Sticker.Wrist], named[(int)Sticker.MiddleMcp]);
        var distance = fromDepth
            ? named.Where(blob => blob.HasDepth).Select(blob => blob.Depth).Median()
            : palmLength / (camera.Unproject(middle.Centre, 1) - camera.Unproject(wrist.Centre, 1)).Length;
        Vec3[] seen =
        [
            .. named.Select(
                (blob, index) =>
                    camera.Unproject(
                        blob.Centre,
                        fromDepth && blob.HasDepth
                            ? blob.Depth
                            : distance - TypicalPalm.Mean((Sticker)index).Z * palmLength
                    )
            ),
        ];

        var origin = seen[(int)Sticker.Wrist];
        var radial = seen[(int)Sticker.IndexMcp] - seen[(int)Sticker.LittleMcp];
        var cameraFromHand = new Pose(
            Rotation.FromXAndY(seen[(int)Sticker.MiddleMcp] - origin, radial * side.RadialSign()),
            origin
        );
        var model = new PalmModel(
            side,
            [.. seen.Select(point => cameraFromHand.Inverse * point)],
            Matrix<double>.Build.Dense(Coordinates, Coordinates),
            named.Select(blob => blob.Diameter).Median() * distance / camera.Fx,
            fromDepth
        );
        return (model, cameraFromHand);
    }
}
