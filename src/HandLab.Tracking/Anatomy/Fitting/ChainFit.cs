using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.LeastSquares;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace HandLab.Tracking.Anatomy.Fitting;

/// <summary>The least-squares fit of one model, and a posture for each frame, to every marker that was seen.</summary>
internal sealed record ChainFit(ChainModel Model, Vec3[][] Frames, ChainPose[] Postures)
{
    // In metres. Rests fit far better than movement does, and must not make the movement look like outliers.
    private const double HarmlessMisfit = 0.003;

    /// <summary>1 for an ordinary frame, and near 0 for one that fits much worse than the rest.</summary>
    public double[] Weights { get; private init; } = [];

    /// <summary>Levenberg-Marquardt on the model, with the postures solved afresh at each step. Null if it does not settle.</summary>
    /// <param name="tolerance">It has settled when a step would gain less than this many times one frame's misfit.</param>
    public ChainFit? Converge(double tolerance = 0.01)
    {
        var (fit, damping) = (WithBestPostures(), 1e-2);
        for (var round = 0; round < 60; round++)
        {
            fit = fit.Reweighted();
            var (equations, cost) = (fit.Equations(..), fit.Cost());
            if (equations.Step().DotProduct(equations.Pull) <= tolerance * cost / Frames.Length + 1e-14)
                return fit;
            var trial = fit.Plus(equations.Step(damping));
            while (!(trial.Cost() < cost))
            {
                if ((damping *= 30) > 1e5)
                    return fit;
                trial = fit.Plus(equations.Step(damping));
            }

            (fit, damping) = (trial, Math.Max(ModelEquations.LeastDamping, damping / 10));
        }

        return null;
    }

    public ChainFit WithBestPostures()
    {
        var equations = new FrameEquations(Model, withModel: false);
        return this with { Postures = [.. Frames.Zip(Postures, equations.Refine)] };
    }

    public ModelEquations Equations(Range frames)
    {
        var (size, equations) = (Model.Size, new FrameEquations(Model, withModel: true));
        var sum = new NormalEquations(size);
        var (first, count) = frames.GetOffsetAndLength(Frames.Length);
        for (var frame = first; frame < first + count; frame++)
            equations.AddReduced(Frames[frame], Postures[frame], Weights[frame], sum);
        return new(
            Matrix<double>.Build.Dense(size, size, (row, column) => sum[row, column]),
            Vector<double>.Build.Dense(size, row => sum.RightHandSide(row))
        );
    }

    /// <summary>Seen minus fitted, in the segment's axes; not finite for a missing marker.</summary>
    public Vec3[] Residuals(int frame)
    {
        var segmentFromWorld = Postures[frame].WorldFromSegment.Inverse;
        return
        [
            .. Frames[frame].Select((point, marker) => segmentFromWorld * point - Model.Place(marker, Postures[frame])),
        ];
    }

    private double Misfit(int frame) =>
        Residuals(frame).Where(residual => residual.IsFinite).Sum(residual => residual.LengthSquared);

    private double Cost() => Weights.Select((weight, frame) => weight * Misfit(frame)).Sum();

    private ChainFit Reweighted()
    {
        var misfits = Frames
            .Select((points, frame) => Math.Sqrt(Misfit(frame) / points.Count(point => point.IsFinite)))
            .ToArray();
        var limit = Math.Max(HarmlessMisfit, 3.5 * misfits.Median());
        return this with { Weights = [.. misfits.Select(misfit => misfit <= limit ? 1 : Math.Pow(limit / misfit, 6))] };
    }

    private ChainFit Plus(Vector<double> step)
    {
        var moved = Model.Plus(step);
        var (proximal, distal) = (
            Rotation.Between(Model.Axis(0), moved.Axis(0)),
            Rotation.Between(Model.Axis(1), moved.Axis(1))
        );
        return (
            this with
            {
                Model = moved,
                Postures = [.. Postures.Select(posture => posture.Turned(proximal, distal))],
            }
        ).WithBestPostures();
    }
}
