using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Stickers.Palm;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Tracking.Stickers.Fitting;

/// <summary>The zero of every angle. Its error would shift the whole result, so it is averaged for as long as the hand stays still.</summary>
internal sealed class StartingPose
{
    private const double LongestSeconds = 1;

    // Without depth, the hand is taken to start facing the camera, give or take this many radians.
    private const double FacingSd = 0.3;

    private readonly PinholeCamera _camera;
    private readonly List<Sighting> _seen;
    private bool _isClosed;

    public StartingPose(
        PinholeCamera camera,
        PalmModel palm,
        double time,
        IReadOnlyList<Sighting> sightings,
        Pose guess
    )
    {
        (_camera, Time, _seen, Sightings) = (camera, time, [.. sightings], sightings);
        if (!palm.FromDepth)
        {
            var facing = Rotation.Between(guess.Rotation * Vec3.UnitZ, -Vec3.UnitZ) * guess.Rotation;
            Prior = new(
                guess with
                {
                    Rotation = facing,
                },
                Matrix<double>.Build.DenseOfDiagonalArray([FacingSd * FacingSd, FacingSd * FacingSd, 1, 1, 1, 1])
            );
        }

        Fit = new(camera, palm, sightings, guess, Prior);
        Sensitivity = Fit.SensitivityToPalm();
    }

    public double Time { get; }
    public double StillSeconds { get; private set; }
    public IReadOnlyList<Sighting> Sightings { get; private set; }
    public PoseBelief? Prior { get; }
    public PoseFit Fit { get; private set; }
    public Matrix<double> Sensitivity { get; private set; }

    /// <summary>Adds a frame to the average. False from the first movement on.</summary>
    public bool Extend(double time, IReadOnlyList<Sighting> sightings)
    {
        var shifts = sightings.Join(
            Sightings,
            now => now.Sticker,
            mean => mean.Sticker,
            (now, mean) => (now.Pixel - mean.Pixel).Length / now.PixelSd
        );
        _isClosed = _isClosed || time - Time > LongestSeconds || shifts.Count(shift => shift > 2.5) >= 3;
        if (_isClosed)
            return false;
        StillSeconds = time - Time;
        _seen.AddRange(sightings);
        Sightings = [.. _seen.GroupBy(sighting => sighting.Sticker).Select(group => Average([.. group]))];
        return true;
    }

    public void Refit(PalmModel palm, Pose guess)
    {
        Fit = new(_camera, palm, Sightings, guess, Prior);
        Sensitivity = Fit.SensitivityToPalm();
    }

    private static Sighting Average(Sighting[] sightings)
    {
        // Part of a still picture's error is the same in every frame, and does not average out.
        static double Gain(int count) => Math.Sqrt(0.2 + 0.8 / count);
        var withDepth = sightings.Where(sighting => sighting.HasDepth).DefaultIfEmpty(sightings[0]).ToArray();
        return new(
            sightings[0].Sticker,
            sightings.Aggregate(default(Vec2), (sum, sighting) => sum + sighting.Pixel) / sightings.Length,
            sightings.Average(sighting => sighting.PixelSd) * Gain(sightings.Length),
            withDepth.Average(sighting => sighting.Depth),
            withDepth.Average(sighting => sighting.DepthSd) * Gain(withDepth.Length)
        );
    }
}
