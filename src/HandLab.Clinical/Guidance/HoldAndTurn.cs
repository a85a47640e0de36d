using HandLab.Messages;

namespace HandLab.Clinical.Guidance;

/// <summary>
/// What the camera has seen of a posture that is held while the forearm turns. The five sides are counted from 0: the
/// little finger's side, the view between it and the palm, the palm, the view towards the thumb, and the thumb's side.
/// </summary>
/// <param name="Seen">For each side.</param>
/// <param name="Wanted">The side that is being asked for; null while the posture is not held.</param>
public sealed record SidesState(IReadOnlyList<bool> Seen, int? Wanted);

/// <summary>Follows one attempt at a step whose posture is held while the forearm turns.</summary>
/// <param name="first">The side-on view that tells most about this posture.</param>
internal sealed class HoldAndTurn(Hold hold, HandSide first)
{
    // A posture that is let go is waited for this long, and no attempt lasts longer than the limit once it is held.
    private const double LetGoSeconds = 6;
    private const double LongestSeconds = 30;

    // A longer gap between two frames counts as this long, since nothing was seen in it.
    private const double LongestFrameSeconds = 0.2;

    private readonly KeptPosture _posture = new(hold);
    private Sweep _sweep = new(first);
    private double? _time;
    private double _heldSeconds;
    private double _letGoSeconds;

    /// <summary>When the posture was first taken up, in seconds; null until then.</summary>
    public double? HeldFrom { get; private set; }

    public SidesState Sides => new([.. HandSides.All.Select(_sweep.HasSeen)], IsKept ? (int?)_sweep.Wanted : null);

    /// <summary>As <see cref="Goal.Progress"/>.</summary>
    public (double Share, Message? Status) Progress
    {
        get
        {
            if (_sweep.IsOver || _letGoSeconds >= LetGoSeconds || _heldSeconds >= LongestSeconds)
                return (1, null);

            // Taking up the posture is one part of the step, and each side is another.
            var partsDone = (IsKept ? 1 : 0) + HandSides.All.Count(_sweep.HasSeen);
            var share = partsDone / (HandSides.All.Count + 2.0);
            return (share, _posture.State == PostureState.LetGo ? PromptCodes.PostureLetGo : AskFor(_sweep.Wanted));
        }
    }

    private bool IsKept => _posture.State == PostureState.Kept;

    /// <param name="read">As for <see cref="Guide.Add"/>.</param>
    public void Add(double time, Func<string?, double> read)
    {
        var seconds = Math.Min(time - (_time ?? time), LongestFrameSeconds);
        _time = time;

        // Time in which the hand is not tracked counts for nothing.
        if (double.IsNaN(read(null)))
            return;

        // Only views of one and the same posture can be fitted together, so a new one starts a new sweep.
        var earlier = _posture.Since;
        var viewAngle = read(HandSides.Signal);
        _posture.Add(time, read(hold.Signal), viewAngle);
        if (_posture.Since != earlier)
            _sweep = new(first);

        HeldFrom ??= _posture.Since;
        _heldSeconds += HeldFrom is null ? 0 : seconds;
        _letGoSeconds = _posture.State == PostureState.LetGo ? _letGoSeconds + seconds : 0;
        if (IsKept)
            _sweep.Add(HandSides.At(viewAngle), seconds);
    }

    private static Message? AskFor(HandSide? side) =>
        side switch
        {
            null => null,
            HandSide.Thumb => PromptCodes.ShowThumbSide,
            HandSide.LittleFinger => PromptCodes.ShowLittleFingerSide,
            _ => PromptCodes.ShowPalm,
        };
}
