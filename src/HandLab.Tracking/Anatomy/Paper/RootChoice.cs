namespace HandLab.Tracking.Anatomy.Paper;

/// <summary>The paper does not say which solution Newton-Raphson should reach. The true one is nearest to the triangle that fits all frames.</summary>
/// <param name="Chosen">A solution for each frame, from its own raw markers.</param>
/// <param name="Triangle">Fitted to the smoothed movement, because noise biases it near straight poses.</param>
internal sealed record RootChoice(Linkage[] Chosen, TriangleFit Triangle, SmoothedMovement Movement)
{
    private const int Angles = 48,
        SurveyFrames = 150,
        Candidates = 4;

    // Where two false roots coincide, each frame takes the better one, and the misfit falls to as little as a third of the true root's.
    private const double ClearLead = 4;

    public static RootChoice Make(Linkage[][] frames, PaperModel model)
    {
        var rough = Survey(frames, model);
        if (rough is not [var first, ..] || !(first.MeanMisfit < first.MostMisfit / 2))
            throw Disagreement();
        var sound = frames.Where((_, frame) => first.Placements[frame].Misfit <= first.MostMisfit).ToArray();
        var movement = SmoothedMovement.Of([.. sound.Select(roots => roots[0].Markers)], model.Noise);
        var choices = rough
            .Select(fit => Near(fit.Angle, sound, movement, model))
            .Where(choice =>
                choice.Triangle.Length >= model.Shortest - 1e-9 && choice.Triangle.Length <= model.Longest + 1e-9
            )
            .OrderBy(choice => choice.Triangle.MeanMisfit)
            .ToArray();
        if (choices is not [var best, .. var others] || !(best.Triangle.MeanMisfit < first.MostMisfit / 2))
            throw Disagreement();

        var close = ClearLead * best.Triangle.MeanMisfit + 0.01 * model.Noise * model.Noise;
        return
            others.FirstOrDefault(other =>
                other.Triangle.MeanMisfit < close && Math.Abs(other.Triangle.Length / best.Triangle.Length - 1) > 0.01
            )
                is { } rival
            ? throw new UnidentifiedException(
                $"Lengths of {best.Triangle.Length * 1000:0} and {rival.Triangle.Length * 1000:0} mm fit about equally well. "
                    + "Bend and straighten both joints through a wider range, or rule one out with min_mm and max_mm in the model."
            )
            : best;
    }

    public static RootChoice Near(double angle, Linkage[][] frames, SmoothedMovement movement, PaperModel model)
    {
        var smoothed = JointConstraints.Solve(movement.Frames, model);

        // Placements cling to the angle at which they started, so they are started a second time.
        var triangle = TriangleFit.At(TriangleFit.At(angle, smoothed, model).Settle().Angle, smoothed, model).Settle();
        return new(
            [.. frames.Select(roots => roots.MinBy(root => Math.Abs(root.AngleFrom(triangle.Angle))))],
            triangle,
            movement
        );
    }

    /// <summary>The triangles that fit better than those next to them, best first.</summary>
    private static TriangleFit[] Survey(Linkage[][] frames, PaperModel model)
    {
        var sample = frames.Where((_, frame) => frame % Math.Max(1, frames.Length / SurveyFrames) == 0).ToArray();
        var misfits = Enumerable
            .Range(0, Angles)
            .Select(index =>
                TriangleFit
                    .At(Math.Tau * index / Angles, sample, model)
                    .Placements.Sum(placement => Math.Sqrt(placement.Misfit))
            )
            .ToArray();
        return
        [
            .. Enumerable
                .Range(0, Angles)
                .Where(index =>
                    misfits[index] <= Math.Min(misfits[(index + 1) % Angles], misfits[(index + Angles - 1) % Angles])
                )
                .OrderBy(index => misfits[index])
                .Take(Candidates)
                .Select(index => TriangleFit.At(Math.Tau * index / Angles, frames, model).Settle())
                .OrderBy(fit => fit.MeanMisfit),
        ];
    }

    private static UnidentifiedException Disagreement() =>
        new(
            "The frames do not agree on any length that the model allows. Check its distances, its noise_mm and its range, and the order of the markers."
        );
}
