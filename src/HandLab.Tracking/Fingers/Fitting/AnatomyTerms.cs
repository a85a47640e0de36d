using HandLab.Kinematics.Geometry;
using HandLab.Kinematics.Hand;
using static HandLab.Kinematics.Geometry.Radians;

namespace HandLab.Tracking.Fingers.Fitting;

/// <summary>What holds for any hand, and what is merely usual in a healthy one.</summary>
internal static class AnatomyTerms
{
    // Degrees: how far a straight finger spreads, which a bent one cannot, and how far a base joint and a hinge go beyond the straight.
    private const double SpreadSd = 12,
        BaseOverstretchSd = 10,
        HingeOverstretchSd = 6;

    // Metres by which flesh gives.
    private const double ContactSd = 0.002;

    // In a digit's order of angles. They are broad, and only keep an unseen joint from wandering.
    private static readonly (double Mean, double Sd)[] Thumb = [(0, 30), (0, 25), (0, 15), (15, 25), (15, 30)];
    private static readonly (double Mean, double Sd)[] Finger = [(30, 45), (0, 8), (0, 5), (40, 55), (20, 35)];

    private static readonly (Link First, Link Second)[] MayTouch =
    [
        .. from first in HandBody.Links
        from second in HandBody.Links
        where first.Digit < second.Digit && (first.Digit == Digit.Thumb || second.Digit - first.Digit == 1)
        select (first, second),
    ];

    /// <summary>Broad limits, and flesh that cannot pass through flesh.</summary>
    public static void AddLimits(NormalEquations equations, HandBody body, HandState state)
    {
        for (var angle = 0; angle < Articulation.Count; angle++)
        {
            var (mean, sd) = (angle < Articulation.PerDigit ? Thumb : Finger)[angle % Articulation.PerDigit];
            if (
                angle > Articulation.PerDigit
                && angle == Articulation.Abduction((Digit)(angle / Articulation.PerDigit))
            )
            {
                sd = double.Lerp(SpreadSd, sd, Math.Clamp(state.Angles[angle - 1] / 1.3, 0, 1));
            }

            equations.Slope(HandState.AnglesAt + angle, 1);
            equations.Add(state.Angles[angle] - mean * Degree, sd * Degree);
        }

        foreach (var (first, second) in MayTouch)
            AddContact(equations, body, first, second);
        for (var level = 1; level <= Digits.BonesEach; level++)
            AddPalmContact(equations, body, Digit.Thumb.Joint(level));
    }

    /// <summary>
    /// Joints are stiff beyond the straight, and tend to bend with their neighbours. Heavy tails let anything that is seen overrule
    /// both, and they are left out of the uncertainty, so that a joint which only habit has placed is not reported as sure.
    /// </summary>
    public static void AddHabits(NormalEquations equations, HandState state, bool hasDepth)
    {
        var share = hasDepth ? 0.2 : 0.5;
        void Couple(int angle, int other, double ratio, double sdDegrees)
        {
            equations.Slope(HandState.AnglesAt + angle, 1);
            equations.Slope(HandState.AnglesAt + other, -ratio);
            equations.AddRobust(state.Angles[angle] - ratio * state.Angles[other], sdDegrees * Degree, share);
        }

        foreach (var digit in Digits.All)
        {
            for (var level = digit == Digit.Thumb ? 1 : 0; level < Digits.BonesEach; level++)
            {
                if (state.Angles[Articulation.Flexion(digit, level)] is not (< 0 and var beyond))
                    continue;
                equations.Slope(HandState.AnglesAt + Articulation.Flexion(digit, level), 1);
                equations.AddRobust(
                    beyond,
                    (level == 0 || digit == Digit.Thumb ? BaseOverstretchSd : HingeOverstretchSd) * Degree * 2,
                    share: 4
                );
            }
        }

        foreach (var finger in Digits.Fingers)
        {
            Couple(Articulation.Flexion(finger, 2), Articulation.Flexion(finger, 1), 0.55, 8.5);
            for (var level = 0; level < Digits.BonesEach && finger != Digit.Little; level++)
            {
                Couple(
                    Articulation.Flexion(finger, level),
                    Articulation.Flexion(finger + 1, level),
                    1,
                    level == 0 ? 10.5 : 14
                );
            }
        }
    }

    /// <summary>A thumb that crosses the palm does so in front of it, and even beside the palm it hardly gets behind.</summary>
    private static void AddPalmContact(NormalEquations equations, HandBody body, int joint)
    {
        var (knuckle, palm) = (Digit.Index.Joint(0), body.Skeleton.Palm);
        var (offset, flesh) = (body.Centres[joint] - body.Centres[knuckle], body.Radii[joint] + body.Radii[knuckle]);
        var clearance = flesh * Math.Clamp(1 - offset.Dot(palm.Y) / (2 * flesh), 0, 1);
        if (offset.Dot(palm.Z) > -clearance)
            equations.Add(body.Height(equations, joint, knuckle) + clearance, 2 * ContactSd);
    }

    private static void AddContact(NormalEquations equations, HandBody body, Link first, Link second)
    {
        // Fingers are soft, and pressed together they are narrower than alone.
        const double firmShare = 0.75,
            beyondReach = 0.07;
        var (u, v, w) = (
            body.Centres[first.To] - body.Centres[first.From],
            body.Centres[second.To] - body.Centres[second.From],
            body.Centres[first.From] - body.Centres[second.From]
        );
        if (w.LengthSquared > beyondReach * beyondReach)
            return;

        // The nearest points of two segments. Bones from the knuckles are compared at their far ends, since their near ends are fixed.
        var (uu, uv, vv, uw, vw) = (u.LengthSquared, u.Dot(v), v.LengthSquared, u.Dot(w), v.Dot(w));
        var least = first.Bone == 0 && second.Bone == 0 ? 0.7 : 0;
        var s = Math.Clamp((uv * vw - vv * uw) / (uu * vv - uv * uv + 1e-14), least, 1);
        var t = Math.Clamp((uv * s + vw) / vv, least, 1);
        s = Math.Clamp((uv * t - uw) / uu, least, 1);
        var ((a, radiusA), (b, radiusB)) = (body.Ball(first, s), body.Ball(second, t));
        var gap = (a - b).Length - firmShare * (radiusA + radiusB);
        if (gap >= 0 || a == b)
            return;
        Vec3 apart = (a - b).Normalized();
        body.Slopes(equations, first, s, apart, 0);
        body.Slopes(equations, second, t, -apart, 0);
        equations.Add(gap, ContactSd);
    }
}
