namespace HandLab.Clinical.Guidance;

/// <summary>
/// The sides of one held posture that the camera has seen, and the side to ask for next. Each side is asked for once:
/// when the hand comes no nearer to it for a few seconds, the patient has turned as far as they can or may.
/// </summary>
/// <param name="first">The side-on view to ask for first, unless the hand is already turned towards the other.</param>
internal sealed class Sweep(HandSide first)
{
    /// <summary>How long a side is asked for while the hand comes no nearer to it.</summary>
    public const double PatienceSeconds = 4;

    // A side counts once it has faced the camera for this long, so that one bad frame shows nothing.
    private const double SeenAfterSeconds = 0.25;

    private readonly double[] _shownSeconds = new double[HandSides.All.Count];
    private readonly HashSet<HandSide> _asked = [];
    private double _waitedSeconds;
    private int _leastDistance;

    /// <summary>Null before the first view, and once there is nothing left to ask for.</summary>
    public HandSide? Wanted { get; private set; }

    public bool IsOver => Wanted is null && _asked.Count > 0;

    private bool WentByThePalm => _shownSeconds[1..^1].Sum() > 0;

    public bool HasSeen(HandSide side) => WasShown(side) || WasPassed(side);

    /// <param name="facing">Null if the hand shows none of the sides.</param>
    /// <param name="seconds">How long this view lasted.</param>
    public void Add(HandSide? facing, double seconds)
    {
        _waitedSeconds += seconds;
        if (facing is { } side)
            Show(side, seconds);
        if (Wanted is not { } wanted || HasSeen(wanted) || _waitedSeconds >= PatienceSeconds)
            AskForNext(facing);
    }

    private bool WasShown(HandSide side) => _shownSeconds[(int)side] >= SeenAfterSeconds;

    /// <summary>
    /// The live fit lags near face-on and then leaps, so a side between two that were shown counts too.
    /// </summary>
    private bool WasPassed(HandSide side) =>
        WentByThePalm
        && HandSides.All.Any(other => other < side && WasShown(other))
        && HandSides.All.Any(other => other > side && WasShown(other));

    private void Show(HandSide side, double seconds)
    {
        // A hand cannot leap from one side-on view to the other. The fit had mistaken the first for its mirror image.
        var opposite = (HandSide)(HandSide.Thumb - side);
        if (side is HandSide.LittleFinger or HandSide.Thumb && !WentByThePalm && WasShown(opposite))
        {
            _shownSeconds[(int)opposite] = 0;
            _asked.Clear();
            Wanted = null;
        }

        _shownSeconds[(int)side] += seconds;

        // The way to the wanted side may lead back over sides that have been seen. That is progress too.
        if (Wanted is { } wanted && Math.Abs(wanted - side) < _leastDistance)
        {
            _leastDistance = Math.Abs(wanted - side);
            _waitedSeconds = 0;
        }
    }

    /// <summary>
    /// The two side-on views tell most, and then the palm. The nearer side-on view takes less turning.
    /// </summary>
    private void AskForNext(HandSide? facing)
    {
        var nearer = facing switch
        {
            < HandSide.Palm => HandSide.LittleFinger,
            > HandSide.Palm => HandSide.Thumb,
            _ => first,
        };
        HandSide?[] byWorth = [nearer, HandSide.Thumb, HandSide.LittleFinger, HandSide.Palm];
        Wanted = byWorth.FirstOrDefault(side => !HasSeen(side!.Value) && !_asked.Contains(side.Value));
        if (Wanted is { } wanted)
            _asked.Add(wanted);
        _waitedSeconds = 0;
        _leastDistance = int.MaxValue;
    }
}
