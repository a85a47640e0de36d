using HandLab.Benchmarks.Rendering;
using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using HandLab.Kinematics.LeastSquares;
using HandLab.Tracking.Fingers;
using HandLab.Tracking.Fingers.Estimation;
using HandLab.Tracking.Fingers.Model;
using HandLab.Tracking.Fingers.Observations;
using HandLab.Tracking.Fingers.Residuals;
using HandLab.Tracking.Media;

namespace HandLab.Tests.Fingers;

public class FittingTests
{
    private static readonly FingerTuning Tuning = new();

    [Theory]
    [InlineData(Unknowns.PerFrame)]
    [InlineData(Unknowns.Count)]
    public void EveryResidualsDerivativesMatchFiniteDifferences(int size)
    {
        const double nudge = 1e-6;
        var (residuals, state, calibration) = ResidualsOfAFist();
        var kinds = typeof(PosedHand)
            .Assembly.GetTypes()
            .Where(type => !type.IsNested && type.IsAssignableTo(typeof(IResidual<PosedHand>)));
        Assert.Equal(
            kinds.Select(kind => kind.Name).Order(),
            residuals.Select(residual => residual.GetType().Name).Distinct().Order()
        );

        var hand = new PosedHand().Place(state, calibration);
        var rows = residuals.ConvertAll(_ => new JacobianRow(size));
        foreach (var (residual, row) in residuals.Zip(rows))
            residual.Evaluate(hand, row);
        for (var unknown = 0; unknown < size; unknown++)
        {
            var up = Nudged(state, calibration, unknown, nudge);
            var down = Nudged(state, calibration, unknown, -nudge);
            foreach (var (residual, row) in residuals.Zip(rows))
            {
                var numeric = (residual.Evaluate(up, null) - residual.Evaluate(down, null)) / (2 * nudge);
                if (!(Math.Abs(numeric - row[unknown]) <= 1e-5 * (1 + Math.Abs(numeric))))
                    Assert.Fail($"{residual}: {row[unknown]} for unknown {unknown} should be {numeric}.");
            }
        }
    }

    [Fact]
    public void CrossedFingersCostMoreThanFingersSideBySide()
    {
        static double Cost(double towardsEachOther)
        {
            var angles = new double[Articulation.Count];
            angles[Articulation.Abduction(Digit.Index)] = -towardsEachOther;
            angles[Articulation.Abduction(Digit.Middle)] = towardsEachOther;
            var problem = new Linearization<PosedHand>(
                new PosedHand().Place(new(default, angles), new(BodyShape.Typical)),
                0
            );
            new AnatomyTerms(Tuning).AddLimits(problem, weight: 1);
            return problem.Cost;
        }

        Assert.True(Cost(0.25) > Cost(-0.25) + 10);
    }

    private static PosedHand Nudged(HandState state, Calibration calibration, int unknown, double by)
    {
        var step = new double[Unknowns.Count];
        step[unknown] = by;
        double[] shape = [.. calibration.Shape.Select((value, index) => value + step[Unknowns.Shape + index])];
        return new PosedHand().Place(state.Plus(step), new(shape, calibration.LogZoom + step[Unknowns.Lens]));
    }

    /// <summary>All that a fit adds for one rendered frame: with depth, without, and in detail.</summary>
    private static (List<IResidual<PosedHand>> Residuals, HandState State, Calibration Calibration) ResidualsOfAFist()
    {
        var scene = new FingerScene(201)
        {
            Seconds = 2,
            FrameRate = 1,
            Turn = 45,
        };
        var readings = scene.Read().ToArray();
        using var frame = CameraFrame.FromJpeg(0, readings[^1].Payload, readings[^2].Payload);
        var landmarks = Photographs.Find(frame.Color!, Side.Right)!.Value.Landmarks;
        var view = new CameraView(scene.Info.Lens!.ToCamera(), Side.Right);
        var withDepth = new HandObservation(0, view, landmarks, frame.Color!, frame.Depth, 0.001);
        var plain = new HandObservation(0, view, landmarks, frame.Color!, null, 0);

        // Two fingers are pressed together, so that flesh touches flesh.
        var fitter = new FrameFitter(Tuning) { Calibration = new(BodyShape.Typical, LogZoom: 0.02) };
        var state = fitter.Descend(new(withDepth), fitter.Guess(withDepth), [4, 2, 1]).State;
        state.Angles[Articulation.Abduction(Digit.Index)] -= 0.4;
        var tip = fitter.Place(state).Skeleton.PalmFromTip(Digit.Ring);

        List<IResidual<PosedHand>> residuals = [];
        var system = new Linearization<PosedHand>(new(), 0) { Observer = residuals.Add };
        foreach (var seen in new[] { withDepth, plain, plain.WithCloseUp(landmarks, frame.Color!).Detailed() })
        {
            var problem = new FrameProblem(seen)
            {
                Continuity = new(state, 0.1),
                Fingertips = [(Digit.Ring, new(tip, Mat3.Isotropic(0.1)))],
            };
            fitter.Linearize(system, problem, state, new(Tolerance: 2));
        }

        return (residuals, state, fitter.Calibration);
    }
}
