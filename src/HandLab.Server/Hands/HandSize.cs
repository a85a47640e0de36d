using HandLab.Kinematics.Hand;

namespace HandLab.Server.Hands;

/// <summary>A length in millimetres, with one standard deviation of its error.</summary>
public sealed record Millimetres(double Value, double Sd)
{
    internal static Millimetres Of(double metres, double sd) =>
        new(Math.Round(1000 * metres, 2) + 0.0, Math.Round(1000 * sd, 2));
}

/// <param name="Base">x, y and z of a finger's MCP or the thumb's CMC from the wrist, as on a right hand: distal, radial and dorsal.</param>
/// <param name="Bones">From base to tip.</param>
/// <param name="Radii">At the four joints, from base to tip.</param>
public sealed record DigitSize(
    string Digit,
    IReadOnlyList<Millimetres> Base,
    IReadOnlyList<Millimetres> Bones,
    IReadOnlyList<Millimetres> Radii
);

/// <summary>A patient's hand as the finger tracker measured it, at one visit or over all of them.</summary>
/// <param name="HasScale">False if no depth camera has seen the hand: the proportions are then measured, and the size is assumed.</param>
/// <param name="Digits">Thumb first.</param>
public sealed record HandSize(int FormatVersion, bool HasScale, IReadOnlyList<DigitSize> Digits)
{
    internal static HandSize? From(HandProfile? profile)
    {
        Millimetres[] Run(int first, int count) =>
            [
                .. Enumerable
                    .Range(first, count)
                    .Select(index => Millimetres.Of(profile.Shape.Values[index], profile.Sds[index])),
            ];
        return profile is null
            ? null
            : new(
                1,
                profile.HasScale,
                [
                    .. Kinematics.Hand.Digits.All.Select(digit => new DigitSize(
                        digit.Name(),
                        Run(HandShape.BaseIndex(digit), 3),
                        Run(HandShape.LengthIndex(digit, 0), 3),
                        Run(HandShape.RadiusIndex(digit, 0), 4)
                    )),
                ]
            );
    }

    internal HandProfile ToProfile()
    {
        Millimetres[] values = [.. Digits.SelectMany(digit => digit.Base.Concat(digit.Bones).Concat(digit.Radii))];
        return new(
            new([.. values.Select(value => value.Value / 1000)]),
            [.. values.Select(value => value.Sd / 1000)],
            HasScale
        );
    }
}
