using HandLab.Kinematics.Hand;

namespace HandLab.Tracking.Fingers.Paper.Prior;

/// <summary>Which digits are curled, a bit for each from the thumb up. The others are straight.</summary>
internal readonly record struct BasisState(int Bits)
{
    /// <summary>
    /// The 28 of section 4.2. The paper drops four in which the little finger curls without the ring finger, and does not say
    /// which four of the eight. These drop the ones whose middle finger is curled too, which leaves the ring finger alone between them.
    /// </summary>
    public static BasisState[] All { get; } =
    [
        .. Enumerable
            .Range(0, 1 << Digits.Count)
            .Select(bits => new BasisState(bits))
            .Where(state => !(state.Curls(Digit.Little) && !state.Curls(Digit.Ring) && state.Curls(Digit.Middle))),
    ];

    public bool Curls(Digit digit) => (Bits >> (int)digit & 1) == 1;
}
