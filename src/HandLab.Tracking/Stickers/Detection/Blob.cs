using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Stickers.Detection;

/// <summary>A patch of the stickers' colour. It may be a sticker or clutter.</summary>
/// <param name="Diameter">Pixels along its longest axis, which tilting a round sticker does not change.</param>
/// <param name="Roundness">Shortest axis over longest: low when it is seen edge-on or partly covered.</param>
/// <param name="SkinShare">How much of its surroundings is skin.</param>
/// <param name="Depth">Metres, or NaN where the camera gave none.</param>
/// <param name="DepthSlope">Metres of depth for each pixel across it.</param>
internal readonly record struct Blob(
    Vec2 Centre,
    double Diameter,
    double Roundness,
    double SkinShare,
    double Depth,
    double DepthSlope,
    StickerColor Color
)
{
    /// <summary>How much more of the stickers' colour it has than its surroundings, in 8-bit steps.</summary>
    public double Contrast { get; init; }

    /// <summary>On skin, and standing out from it more than a vein, a nail or a shadow does.</summary>
    public bool LooksLikeSticker => SkinShare >= 0.3 && Contrast >= 30;

    public bool HasDepth => !double.IsNaN(Depth);

    /// <summary>A sticker that is cut off by the hand's outline or by something in front has its centre pulled aside.</summary>
    public double PixelSd =>
        0.12 + Diameter * (0.008 + 0.2 * Math.Pow(1 - Roundness, 3) + 0.3 * Math.Pow(1 - SkinShare, 2));

    /// <summary>A structured-light camera's noise grows with the square of distance; a slope adds the centre's own error.</summary>
    public double DepthSd => double.Hypot(0.0018 * Depth * Depth + 0.0002, DepthSlope * 1.5 * PixelSd);
}
