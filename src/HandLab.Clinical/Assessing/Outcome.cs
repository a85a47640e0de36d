using HandLab.Clinical.Protocols;
using HandLab.Clinical.Signals;
using HandLab.Messages;
using HandLab.Tracking;
using HandLab.Tracking.Anatomy.Profile;
using HandLab.Tracking.Stickers.Palm;

namespace HandLab.Clinical.Assessing;

/// <summary>A tracked recording, scored by a protocol. The server and the command line both make their results from this.</summary>
internal sealed record Outcome(SessionResult Result, Motion Motion, Scorecard Card)
{
    /// <summary>What the recording shows of the hand's anatomy.</summary>
    public AnatomyBelief Anatomy => AnatomyBelief.Of(Result.Hand?.Profile, Palm);

    public PalmProfile? Palm => Result.Wrist is { Failure: null, Palm: { } palm } ? PalmProfile.Of(palm) : null;

    /// <summary>Why nothing could be measured, and what to do; null on success.</summary>
    public Message? Failure =>
        Card.Findings.Count > 0 || (Motion.Plan.Protocol == HandCalibration.Id && !Anatomy.IsEmpty)
            ? null
            : TrackingFailure
                ?? (
                    Result.SensorFaults.Count > 0 ? FailureCodes.SensorDataWrong
                    : Result is { Wrist: null, Hand: null, Joints.Count: 0 } ? FailureCodes.NoJoint
                    : Motion.Plan.Definition.NothingFound
                );

    /// <summary>What a reader must know before trusting the numbers.</summary>
    public IEnumerable<Message> Caveats =>
        new[] { Result.Faults.Describe(), TrackingFailure }
            .OfType<Message>()
            .Concat(Card.Caveats)
            .Concat(Result.Caveats())
            .Where(caveat => caveat != Failure)
            .Distinct();

    private Message? TrackingFailure =>
        Result.Hand switch
        {
            { FoundHand: false } => FailureCodes.NoHand,
            { WasCovered: true } when Motion.Plan.IsPassive => FailureCodes.PassiveCovered,
            _ => Result.Wrist?.Failure,
        };

    public static Outcome Of(SessionResult result, AssessmentPlan plan)
    {
        var motion = Motion.Of(result, plan);

        // The ends of a passive range are just the moments at which the therapist's hand is on the patient's.
        if (plan.IsPassive && motion.WasCovered)
            return new(result, motion, new([]));
        return new(result, motion, Attempts.Sift(plan.Definition.Score(motion), motion));
    }
}
