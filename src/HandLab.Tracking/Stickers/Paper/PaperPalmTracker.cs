using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Stickers.Detection;
using HandLab.Tracking.Stickers.Fitting;
using HandLab.Tracking.Stickers.Palm;
using MathNet.Numerics.LinearAlgebra;
using OpenCvSharp;

namespace HandLab.Tracking.Stickers.Paper;

/// <summary>
/// Cordella, Di Corato, Loianno, Siciliano and Zollo, "Robust Pose Estimation Algorithm for Wrist Motion Tracking".
/// Depth serves only the first frame, and each blob picks its marker on its own.
/// </summary>
internal sealed class PaperPalmTracker : IPalmTracker
{
    // The paper takes its priors from elsewhere. Here one blob in ten is clutter, and the markers share the rest equally.
    private const double ClutterPrior = 0.1,
        MarkerPrior = (1 - ClutterPrior) / StickerSet.Count;
    private const double PixelVariance = 1;

    // A longer step would spread the sigma points right round the circle.
    private const double LongestStepSeconds = 0.2;

    private readonly AugmentedUkf _filter = new();
    private readonly PinholeCamera _camera;
    private readonly Pose _cameraFromStart;
    private readonly double _resolution;
    private double? _time;

    public PaperPalmTracker(PinholeCamera camera, Size imageSize, PalmModel palm, Sighting[] named, Pose guess)
    {
        (_camera, Palm, _resolution) = (camera, palm, imageSize.Width * imageSize.Height);
        _cameraFromStart = new PoseFit(camera, palm, named, guess, robust: false).Pose;
    }

    public PalmModel Palm { get; }

    public Rect? RegionOfInterest(double time, Mat image) => HandRegion.Find(image) ?? default(Rect);

    public PalmEstimate? Track(double time, Blob[] blobs)
    {
        var (dt, before) = (
            Math.Clamp(time - (_time ?? time), 1e-3, LongestStepSeconds),
            _filter.StartFromHand.Rotation
        );
        _time = time;
        _filter.Predict(dt);
        var sightings = Associate(blobs);
        if (sightings.Length == 0)
            return null;
        var measured = Vector<double>.Build.Dense([
            .. sightings.SelectMany(sighting => new[] { sighting.Pixel.X, sighting.Pixel.Y }),
        ]);
        _filter.Correct(pose => Project(pose, sightings.Select(sighting => sighting.Sticker)), measured, PixelVariance);

        // The paper's filter runs on whatever it has. Its pose is reported only while four markers bear it out.
        var borneOut = sightings.Where(sighting =>
            (
                _camera.Project(_cameraFromStart * (_filter.StartFromHand * Palm[sighting.Sticker])) - sighting.Pixel
            ).LengthSquared
            < 9 * PixelVariance
        );
        if (borneOut.DistinctBy(sighting => sighting.Sticker).Count() < 4)
            return null;
        var velocity = new Twist(
            (before.Inverse * _filter.StartFromHand.Rotation).Log() / dt,
            _cameraFromStart.Rotation * _filter.LinearVelocity
        );
        var positionSd = Math.Sqrt(_filter.Covariance.SubMatrix(3, 3, 3, 3).Trace());
        return new(
            _cameraFromStart * _filter.StartFromHand,
            _cameraFromStart,
            velocity,
            _filter.Covariance.ToMat3(),
            positionSd,
            sightings
        );
    }

    /// <summary>Eq. 12: each blob goes to the marker, or to clutter, with the largest posterior.</summary>
    private Sighting[] Associate(Blob[] blobs)
    {
        var markers = StickerSet
            .All.Select(sticker =>
                (Sticker: sticker, Expected: _filter.Expect(pose => Project(pose, [sticker]), PixelVariance))
            )
            .ToArray();
        return
        [
            .. from blob in blobs
            let best = markers
                .Select(marker =>
                    (
                        marker.Sticker,
                        Posterior: Density(blob.Centre, marker.Expected.Mean, marker.Expected.Covariance) * MarkerPrior
                    )
                )
                .MaxBy(marker => marker.Posterior)
            where best.Posterior > ClutterPrior / _resolution
            select new Sighting(best.Sticker, blob),
        ];
    }

    private static double Density(Vec2 pixel, Vector<double> mean, Matrix<double> covariance)
    {
        var (x, y, determinant) = (
            pixel.X - mean[0],
            pixel.Y - mean[1],
            covariance[0, 0] * covariance[1, 1] - covariance[0, 1] * covariance[0, 1]
        );
        var misfit = (covariance[1, 1] * x * x - 2 * covariance[0, 1] * x * y + covariance[0, 0] * y * y) / determinant;
        return Math.Exp(-misfit / 2) / (2 * Math.PI * Math.Sqrt(determinant));
    }

    /// <summary>Eq. 3, for the given markers.</summary>
    private Vector<double> Project(Pose startFromHand, IEnumerable<Sticker> stickers) =>
        Vector<double>.Build.Dense([
            .. stickers.SelectMany(sticker =>
            {
                var point = _cameraFromStart * (startFromHand * Palm[sticker]);
                var pixel = _camera.Project(point with { Z = Math.Max(point.Z, 0.05) });
                return new[] { pixel.X, pixel.Y };
            }),
        ]);
}
