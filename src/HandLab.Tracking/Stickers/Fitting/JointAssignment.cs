using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Stickers.Detection;
using HandLab.Tracking.Stickers.Palm;

namespace HandLab.Tracking.Stickers.Fitting;

/// <summary>
/// Gives blobs to stickers as a whole, so that no blob serves twice and the pairs agree on one pose. Each pairing narrows
/// the pose for the next (joint compatibility), which keeps the search small.
/// </summary>
internal sealed class JointAssignment
{
    private const int Size = Twist.Size;

    // Skin slides by a few millimetres, and the search is linear about the predicted pose.
    private const double SlackMetres = 0.002;
    private const double WorstMisfit = 16;

    // A sticker is usually visible; clutter is spread over the hand's surroundings, and over 30 cm of depth.
    private const double LogOddsOfBeingSeen = 2,
        ClutterAreaInPalms = 9,
        ClutterDepthMetres = 0.3;

    private readonly List<(Sighting Sighting, int Blob, Residual[] Residuals)>[] _candidates;
    private readonly Stack<Sighting> _chosen = [];
    private readonly double _logClutterArea;
    private Sighting[] _best = [];
    private double _bestScore;

    private JointAssignment(PinholeCamera camera, PalmModel palm, Pose pose, Blob[] blobs)
    {
        var pixelsPerMetre = camera.Fx / Math.Max(pose.Position.Z, 0.05);
        var slack = new Vec3(SlackMetres, SlackMetres, double.Hypot(SlackMetres, palm.ReliefSd));
        _logClutterArea = Math.Log(ClutterAreaInPalms * Math.Pow(palm.Length * pixelsPerMetre, 2));
        _candidates =
        [
            .. StickerSet.All.Select(sticker =>
                blobs
                    .Index()
                    .Where(blob => blob.Item.Diameter / (palm.StickerDiameter * pixelsPerMetre) is > 0.3 and < 1.9)
                    .Select(blob =>
                    {
                        var (sighting, residuals) = (
                            new Sighting(sticker, blob.Item),
                            new Residual[Sighting.MostResiduals]
                        );
                        return (
                            sighting,
                            blob.Index,
                            residuals[..sighting.Linearize(camera, pose, palm[sticker], slack, residuals)]
                        );
                    })
                    .ToList()
            ),
        ];
    }

    /// <summary>The most probable sightings, if they are more probable than all blobs being clutter.</summary>
    public static Sighting[] Assign(PinholeCamera camera, PalmModel palm, PoseBelief predicted, Blob[] blobs)
    {
        var search = new JointAssignment(camera, palm, predicted.Mean, blobs);
        search.Extend(0, usedBlobs: 0, score: 0, [.. new double[Size], .. predicted.Covariance.ToColumnMajorArray()]);
        return search._best;
    }

    /// <param name="belief">The pose's offset from the prediction, then its covariance.</param>
    private void Extend(int sticker, int usedBlobs, double score, ReadOnlySpan<double> belief)
    {
        if (sticker == StickerSet.Count)
        {
            if (score > _bestScore)
                (_best, _bestScore) = ([.. _chosen.Reverse()], score);
            return;
        }

        Span<double> narrowed = stackalloc double[belief.Length];
        foreach (var (sighting, blob, residuals) in _candidates[sticker])
        {
            if ((usedBlobs & (1 << blob)) != 0)
                continue;
            belief.CopyTo(narrowed);
            if (Condition(narrowed, residuals) is not { } logLikelihood)
                continue;
            _chosen.Push(sighting);
            var logClutter = _logClutterArea + (sighting.HasDepth ? Math.Log(ClutterDepthMetres) : 0);
            Extend(
                sticker + 1,
                usedBlobs | (1 << blob),
                score + logLikelihood + logClutter + LogOddsOfBeingSeen,
                narrowed
            );
            _chosen.Pop();
        }

        Extend(sticker + 1, usedBlobs, score, belief);
    }

    /// <summary>A Kalman update for each residual in turn. Null if the pairing is implausible.</summary>
    private static double? Condition(Span<double> belief, Residual[] residuals)
    {
        var covariance = belief[Size..];
        Span<double> gain = stackalloc double[Size],
            slope = stackalloc double[Size];
        var (misfit, logSpread) = (0.0, 0.0);
        foreach (var residual in residuals)
        {
            var (error, variance) = (residual.Error, residual.Variance);
            residual.ByPose.CopyTo(slope);
            for (var row = 0; row < Size; row++)
            {
                var sum = 0.0;
                for (var column = 0; column < Size; column++)
                    sum += covariance[row * Size + column] * slope[column];
                (gain[row], error, variance) = (sum, error - belief[row] * slope[row], variance + sum * slope[row]);
            }

            misfit += error * error / variance;
            if (misfit > WorstMisfit)
                return null;
            logSpread += Math.Log(2 * Math.PI * variance);
            for (var row = 0; row < Size; row++)
            {
                var share = gain[row] / variance;
                belief[row] += share * error;
                for (var column = 0; column < Size; column++)
                    covariance[row * Size + column] -= share * gain[column];
            }
        }

        return -(misfit + logSpread) / 2;
    }
}
