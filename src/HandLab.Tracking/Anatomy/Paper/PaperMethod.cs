using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Anatomy.Clusters;
using HandLab.Tracking.Anatomy.Fitting;

namespace HandLab.Tracking.Anatomy.Paper;

/// <summary>The published method: a length from each frame's joint constraints, combined by a grid Bayes filter.</summary>
internal static class PaperMethod
{
    private static readonly int[] ShownSteps = [50, 100, 500];

    public static SegmentLength Estimate(MarkerChain chain, PaperModel? given, List<string> notes)
    {
        int a = chain.On(Body.Proximal)[0],
            c = chain.On(Body.Distal)[0],
            b = chain.On(Body.Segment)[0];
        int? d = chain.On(Body.Segment) is [_, var second, ..] && given is not { M.ToD: null } ? second : null;
        if (given is null && d is null)
        {
            throw new UnidentifiedException(
                "With one marker on the segment (case A), a frame gives the length only if the markers' offsets are known. Give them with --model, or add a second marker to the segment."
            );
        }

        if (!chain.IsPlanar)
        {
            throw new UnidentifiedException(
                "The paper's method needs the movement to stay in one plane, and this does not. Keep it in a plane, or use the default method with three markers on the segment."
            );
        }

        notes.Add(
            $"In the paper's terms, A is {chain.Names[a]}, B is {chain.Names[b]}, C is {chain.Names[c]}{(d is null ? "" : $" and D is {chain.Names[d.Value]}")}."
        );
        notes.Add(
            given is null
                ? "With no --model, the markers' offsets were fitted to the movement."
                : "The interval takes the model's distances as exact."
        );
        var fitted = given is null ? FittedChain.Of(chain, kinds: null, notes) : null;
        var model = given
            ?? new(Offsets(fitted!.Model, a, b, d!.Value), Offsets(fitted.Model, c, b, d.Value), chain.Noise);

        static Vec2 Flat(Vec3 point) => new(point.X, point.Y);
        var complete = chain.Frames.Where(frame => (frame[a] + frame[b] + frame[c] + frame[d ?? b]).IsFinite);
        var frames = JointConstraints.Solve(
            complete.Select(frame => new PlanarMarkers(
                Flat(frame[a]),
                Flat(frame[b]),
                Flat(frame[c]),
                d is null ? null : Flat(frame[d.Value])
            )),
            model
        );
        if (frames.Length < MarkerChain.FewestFrames)
        {
            throw new UnidentifiedException(
                $"The markers are seen together in fewer than {MarkerChain.FewestFrames} frames. Record for longer, with all of them in view."
            );
        }

        var choice = RootChoice.Make(frames, model);
        if (choice.Chosen.Length < frames.Length)
            notes.Add($"{frames.Length - choice.Chosen.Length} frames did not fit the joints, and were left out.");
        var (filter, posterior) = Filter(choice.Chosen, model);
        if (
            filter.Mode <= model.Shortest
            || (filter.Mode >= model.Longest && model.Longest < model.M.ToB + model.N.ToB)
        )
        {
            throw new UnidentifiedException(
                "The most likely length is at an end of the model's range. Widen min_mm and max_mm."
            );
        }

        var calibration = FilterCalibration.Measure(choice);
        if (calibration.Roughness > 1.5)
        {
            notes.Add(
                $"The frames' lengths scatter {calibration.Roughness:0.0} times as much as the noise explains. Check the model: its errors are not in the interval."
            );
        }

        return SegmentLength.Of(
            filter.Mode - calibration.Bias,
            double.Hypot(calibration.Margin, fitted?.Margin ?? 0) + filter.Spacing / 2
        ) with
        {
            Frames = choice.Chosen.Length,
            NoiseMm = SegmentLength.Millimetres(model.Noise),
            Case = d is null ? "A" : "B",
            Posterior = posterior,
        };
    }

    private static (GridBayesFilter Filter, List<PosteriorSummary> Posterior) Filter(Linkage[] frames, PaperModel model)
    {
        var filter = new GridBayesFilter(model.Shortest, model.Longest, model.Noise);
        List<PosteriorSummary> posterior = [];
        for (var step = 1; step <= frames.Length; step++)
        {
            filter.Update(frames[step - 1].Length);
            if (ShownSteps.Contains(step) || step == frames.Length)
                posterior.Add(filter.Summarise());
        }

        return (filter, posterior);
    }

    private static JointOffsets Offsets(ChainModel model, int neighbour, int b, int d)
    {
        var centre = model.Centre((int)model.Bodies[neighbour]);
        return new(
            model.Values[neighbour].Length,
            (model.Values[b] - centre).Length,
            (model.Values[d] - centre).Length
        );
    }
}
