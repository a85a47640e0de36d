using System.Globalization;
using System.Numerics.Tensors;
using HandLab.Recordings;

namespace HandLab.Tracking.Fingers.Paper.Prior;

/// <summary>A prior as JSON. docs/finger-paper.md gives the format.</summary>
internal static class PriorFile
{
    private const int FormatVersion = 1;
    private const string Advice = "Make the file again with handlab prior learn.";

    public static void Write(ArticulationPrior prior, TextWriter output)
    {
        // Adding zero turns -0 into 0.
        static string Row(double[] values) =>
            $"[{string.Join(", ", values.Select(value => (Math.Round(value, 5) + 0.0).ToString("0.#####", CultureInfo.InvariantCulture)))}]";
        static string Rows(double[][] rows) => $"[\n    {string.Join(",\n    ", rows.Select(Row))}\n  ]";
        output.Write(
            $$"""
            {
              "format_version": {{FormatVersion}},
              "mean_rad": {{Row(prior.Mean)}},
              "axes": {{Rows(prior.Axes)}},
              "sd_rad": {{Row(prior.Sds)}},
              "bases_rad": {{Rows(prior.Bases)}}
            }

            """
        );
    }

    public static ArticulationPrior Read(string path)
    {
        const int dimensions = ArticulationPrior.Dimensions;
        var file = new JsonFile(path);
        if (!file.Has("format_version"))
        {
            throw new BadInputException(
                $"{path}: has no \"format_version\", so it is not a prior. Make one with handlab prior learn."
            );
        }

        if (file.Number("format_version") is not FormatVersion and var version)
        {
            throw new BadInputException(
                $"{path}: \"format_version\" is {version}, and this HandLab reads {FormatVersion}. {Advice}"
            );
        }

        var prior = new ArticulationPrior(
            file.Numbers("mean_rad", FreeAngles.Count),
            file.Rows("axes", dimensions, FreeAngles.Count),
            file.Numbers("sd_rad", dimensions),
            file.Rows("bases_rad", BasisState.All.Length, dimensions)
        );
        return ProblemWith(prior) is { } problem ? throw new BadInputException($"{path}: {problem}. {Advice}") : prior;
    }

    private static string? ProblemWith(ArticulationPrior prior)
    {
        // No posture is farther from another than half a turn at every joint.
        var farthest = Math.PI * Math.Sqrt(FreeAngles.Count);
        var skewed = Array.FindIndex(prior.Axes, axis =>
            prior.Axes.Any(other =>
                !(Math.Abs(TensorPrimitives.Dot<double>(axis, other) - (axis == other ? 1 : 0)) < 1e-3)
            )
        );
        var remote = Array.FindIndex(prior.Bases, basis => TensorPrimitives.Norm<double>(basis) > farthest);
        return prior.Mean.Any(angle => Math.Abs(angle) > Math.PI)
                ? "\"mean_rad\" has an angle beyond half a turn, so it is not in radians"
            : skewed >= 0 ? $"\"axes\", row {skewed + 1}: is not of length 1 and square to the other rows"
            : prior.Sds.Any(sd => sd < 0 || sd > farthest) || prior.Spread < 1e-3
                ? "\"sd_rad\" must be standard deviations in radians, and not all zero"
            : remote >= 0 ? $"\"bases_rad\", row {remote + 1}: is beyond any hand's reach, so it is not in radians"
            : null;
    }
}
