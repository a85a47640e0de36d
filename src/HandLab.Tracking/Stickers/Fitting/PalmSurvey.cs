using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Stickers.Palm;
using MathNet.Numerics.LinearAlgebra;

namespace HandLab.Tracking.Stickers.Fitting;

/// <summary>
/// Improves the palm model from views in many directions (bundle adjustment). One frame's depth noise would otherwise tilt
/// every angle, and without depth only turning the hand shows the palm's arch.
/// </summary>
/// <param name="known">The patient's profile. It tells the arch; the stickers' places on it are measured anew.</param>
internal sealed class PalmSurvey(PinholeCamera camera, PalmModel firstMeasured, PalmProfile? known)
{
    // One view for each 7° of direction: a long hold says nothing new, and would repeat its own bias.
    private const double DirectionStep = 0.12;
    private const double GaugeSd = 1e-6;

    private static readonly Vec3 Slack = new(0.0002, 0.0002, 0.0002);

    // Starts for the search without depth, as turns of the starting pose in the hand's frame.
    private static readonly Vec3[] TrialTilts =
    [
        Vec3.Zero,
        new(0.5, 0, 0),
        new(-0.5, 0, 0),
        new(0, 0.5, 0),
        new(0, -0.5, 0),
    ];

    private readonly Dictionary<(int, int), View> _views = [];

    // Without depth the first measurement is only as good as its guess that the hand faced the camera.
    private readonly Vec3[] _expected = known?.On(firstMeasured.Side, firstMeasured.Length)
        ?? (
            firstMeasured.FromDepth
                ? firstMeasured.Points
                : TypicalPalm.Points(firstMeasured.Side, firstMeasured.Length)
        );

    /// <summary>True when the frame is the first or the best from its direction.</summary>
    public bool Offer(PoseFit fit)
    {
        if (fit.Sightings.Count < (firstMeasured.FromDepth ? 4 : 5))
            return false;
        var direction = fit.Pose.Rotation.Inverse * fit.Pose.Position.Normalized() / DirectionStep;
        var key = ((int)Math.Round(direction.X), (int)Math.Round(direction.Y));
        if (_views.TryGetValue(key, out var held) && held.Sightings.Count >= fit.Sightings.Count)
            return false;
        _views[key] = new(fit.Sightings, null) { Pose = fit.Pose };
        return true;
    }

    /// <summary>The improved model, and the starting pose that goes with it.</summary>
    /// <param name="thorough">Iterates to the end, and without depth tries several starts, because a palm and its mirror image in depth fit almost alike.</param>
    public (PalmModel Palm, Pose Start) Refine(PalmModel palm, StartingPose start, bool thorough)
    {
        (PalmModel, Pose) FromTypical(Vec3 tilt) =>
            (
                new(palm.Side, _expected, palm.Covariance, palm.StickerDiameter, palm.FromDepth),
                (start.Prior?.Mean ?? start.Fit.Pose).Plus(new(tilt, Vec3.Zero))
            );
        (PalmModel Palm, Pose Start)[] trials =
        [
            (palm, start.Fit.Pose),
            .. thorough && !palm.FromDepth ? TrialTilts.Select(FromTypical) : [],
        ];
        var best = trials
            .Select(trial =>
                Descend(
                    trial.Palm,
                    [
                        new(start.Sightings, start.Prior) { Pose = trial.Start },
                        .. _views.Values.Select(view => view with { }),
                    ],
                    thorough ? 16 : 2
                )
            )
            .MinBy(result => result.Cost);
        foreach (var (view, refined) in _views.Values.Zip(best.Views.Skip(1)))
            view.Pose = refined.Pose;
        return (best.Palm, best.Views[0].Pose);
    }

    private (PalmModel Palm, View[] Views, double Cost) Descend(PalmModel palm, View[] views, int iterations)
    {
        var cost = 0.0;
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            if (!palm.FromDepth && iteration % 4 == 0)
                Array.ForEach(views[1..], view => view.Pose = BetterTilt(view, palm));
            (palm, cost) = Step(palm, views);
        }

        return (palm, views, cost);
    }

    private Pose BetterTilt(View view, PalmModel palm)
    {
        var (kept, mirrored) = (
            new PoseFit(camera, palm, view.Sightings, view.Pose),
            new PoseFit(camera, palm, view.Sightings, PoseFit.MirroredInDepth(view.Pose, palm))
        );
        return mirrored.FacesCamera && mirrored.Cost < kept.Cost - 1 ? mirrored.Pose : kept.Pose;
    }

    /// <summary>One Gauss-Newton step, with the poses eliminated by their Schur complement.</summary>
    private (PalmModel Palm, double Cost) Step(PalmModel palm, View[] views)
    {
        var (information, pull, cost) = Prior(palm);
        var eliminated = views
            .Select(view =>
            {
                var equations = new ViewEquations(camera, view.Pose, palm.Points, view.Sightings, Slack, robust: true);
                var (poseInformation, posePull) = equations.ForPose(view.Pose, view.Prior);
                var (coupling, solver) = (equations.Coupling(), poseInformation.Cholesky());
                var (ownStep, stepByPoints) = (solver.Solve(posePull), solver.Solve(coupling));
                equations.AddToPoints(information, pull);
                cost += equations.Cost + (view.Prior?.Misfit(view.Pose) ?? 0);
                information -= coupling.TransposeThisAndMultiply(stepByPoints);
                pull -= coupling.TransposeThisAndMultiply(ownStep);
                return (ownStep, stepByPoints);
            })
            .ToArray();

        var covariance = information.Symmetrized().InverseOfPositiveDefinite();
        var step = covariance * pull;
        foreach (var (view, (ownStep, stepByPoints)) in views.Zip(eliminated))
        {
            var poseStep = (ownStep - stepByPoints * step).ToTwist();
            view.Pose = view.Pose.Plus(poseStep * Math.Min(1, 0.2 / poseStep.Angular.Length));
        }

        return (
            new(
                palm.Side,
                [.. palm.Points.Select((point, index) => point + step.ToVec3(3 * index))],
                covariance,
                palm.StickerDiameter,
                palm.FromDepth
            ),
            cost
        );
    }

    /// <summary>A loose tie to the expected shape, and the conditions that define the hand's frame.</summary>
    private (Matrix<double> Information, Vector<double> Pull, double Cost) Prior(PalmModel palm)
    {
        var (information, pull) = (
            Matrix<double>.Build.Dense(PalmModel.Coordinates, PalmModel.Coordinates),
            Vector<double>.Build.Dense(PalmModel.Coordinates)
        );
        var cost = 0.0;
        void Expect(double error, double sd, params (Sticker Sticker, int Axis, int Sign)[] terms)
        {
            cost += Math.Pow(error / sd, 2);
            foreach (var (sticker, axis, sign) in terms)
            {
                pull[3 * (int)sticker + axis] += sign * error / (sd * sd);
                foreach (var other in terms)
                {
                    information[3 * (int)sticker + axis, 3 * (int)other.Sticker + other.Axis] +=
                        sign * other.Sign / (sd * sd);
                }
            }
        }

        foreach (
            var (sticker, axis) in StickerSet.All.SelectMany(sticker =>
                Enumerable.Range(0, 3).Select(axis => (sticker, axis))
            )
        )
        {
            var definesFrame =
                sticker == Sticker.Wrist || (sticker == Sticker.MiddleMcp && (axis > 0 || !palm.FromDepth));
            var sd = definesFrame
                ? GaugeSd
                : TypicalPalm.Sd(sticker)[axis] * firstMeasured.Length * (axis == 2 ? 1 : 2);
            sd =
                axis == 2 && known is not null
                    ? Math.Min(sd, double.Hypot(known.Sds[(int)sticker].Z, PalmProfile.PlacementSd.Z))
                    : sd;
            Expect(_expected[(int)sticker][axis] - palm[sticker][axis], sd, (sticker, axis, 1));
        }

        Expect(
            palm[Sticker.LittleMcp].Z - palm[Sticker.IndexMcp].Z,
            GaugeSd,
            (Sticker.IndexMcp, 2, 1),
            (Sticker.LittleMcp, 2, -1)
        );
        return (information, pull, cost);
    }

    private sealed record View(IReadOnlyList<Sighting> Sightings, PoseBelief? Prior)
    {
        public Pose Pose { get; set; }
    }
}
