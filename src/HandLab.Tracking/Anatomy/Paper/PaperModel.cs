using HandLab.Recordings;

namespace HandLab.Tracking.Anatomy.Paper;

/// <summary>A joint's distances, in metres, to its neighbour's marker (A or C), to B, and in case B to D.</summary>
internal sealed record JointOffsets(double ToNeighbour, double ToB, double? ToD);

/// <summary>What the paper takes as known: the distances of eq. 1 and 2 from the joints M and N, and the σ of eq. 4, in metres.</summary>
internal sealed record PaperModel(JointOffsets M, JointOffsets N, double Noise)
{
    /// <summary>The ends of the grid of eq. 3. The triangle M, B, N allows no more than the default.</summary>
    public double Shortest { get; init; } = Math.Abs(M.ToB - N.ToB);

    public double Longest { get; init; } = M.ToB + N.ToB;

    public static PaperModel Read(string path)
    {
        var file = new JsonFile(path);
        double Metres(string name, double least = 1) =>
            file.Number(name) is var millimetres && millimetres >= least && millimetres <= 10_000
                ? millimetres / 1000
                : throw new BadInputException($"{path}: \"{name}\" must be from {least} to 10000 mm.");
        var hasD = file.Has("md_mm") || file.Has("nd_mm");
        var model = new PaperModel(
            new(Metres("ma_mm"), Metres("mb_mm"), hasD ? Metres("md_mm") : null),
            new(Metres("nc_mm"), Metres("nb_mm"), hasD ? Metres("nd_mm") : null),
            Metres("noise_mm", least: 0.01)
        );
        model = model with
        {
            Shortest = Math.Max(model.Shortest, file.Has("min_mm") ? Metres("min_mm", least: 0) : 0),
            Longest = Math.Min(model.Longest, file.Has("max_mm") ? Metres("max_mm") : double.MaxValue),
        };
        return model.Shortest < model.Longest
            ? model
            : throw new BadInputException(
                $"{path}: \"min_mm\" and \"max_mm\" leave no length between the difference and the sum of \"mb_mm\" and \"nb_mm\"."
            );
    }

    /// <summary>The length when the angle M, B, N is this.</summary>
    public double LengthAt(double angle) =>
        Math.Sqrt(Math.Max(0, M.ToB * M.ToB + N.ToB * N.ToB - 2 * M.ToB * N.ToB * Math.Cos(angle)));
}
