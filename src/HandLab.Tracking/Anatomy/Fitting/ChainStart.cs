using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Anatomy.Clusters;

namespace HandLab.Tracking.Anatomy.Fitting;

/// <summary>A first model, and a first posture for every frame that shows the segment.</summary>
internal static class ChainStart
{
    // In radians, as a root mean square.
    private const double LeastTurn = 0.05;

    public static (ChainFit Fit, JointGuess[] Guesses) From(
        MarkerChain chain,
        (JointKind Proximal, JointKind Distal)? given,
        List<string> notes
    )
    {
        var segment = Cluster.Of(chain, Body.Segment);
        if (!segment.HasPose)
        {
            throw new UnidentifiedException(
                "The segment's markers do not show how it is turned. Put three markers on it that are well apart and not in line, or two and keep the whole movement in one plane."
                    + (
                        segment.Markers.Length == 1
                            ? " With one, measure the markers' offsets and use --method paper --model."
                            : ""
                    )
            );
        }

        var located = chain
            .Frames.Select(frame => (Frame: frame, Pose: segment.Locate(frame)))
            .Where(entry => entry.Pose is not null)
            .ToArray();
        if (located.Length < MarkerChain.FewestFrames)
        {
            throw new UnidentifiedException(
                $"The segment's markers are seen together in fewer than {MarkerChain.FewestFrames} frames. Record for longer, with all of them in view."
            );
        }

        var model = new ChainModel(chain.Bodies, new JointKind[2], new Vec3[chain.Names.Length + 4]);
        foreach (var (marker, point) in segment.Markers.Zip(segment.Shape))
            model.Values[marker] = point;

        var (guesses, rotations) = (new JointGuess[2], new Rotation[2][]);
        List<Body> still = [];
        foreach (var body in new[] { Body.Proximal, Body.Distal })
        {
            var (joint, neighbour) = ((int)body, Cluster.Of(chain, body));
            var views = located.Select(entry => View(entry.Frame, entry.Pose!.Value, neighbour)).ToArray();
            if (views.Count(view => view.Markers.Any(point => point.IsFinite)) < MarkerChain.FewestFrames)
            {
                throw new UnidentifiedException(
                    $"The {MarkerChain.NameOf(body)} markers are hardly ever seen with the segment's. Keep both in view while the joint moves."
                );
            }

            var guess = guesses[joint] = JointGuess.From(views, chain);
            if (!(guess.Turn >= LeastTurn))
            {
                still.Add(body);
                continue;
            }

            model.Kinds[joint] = given is var (proximal, distal)
                ? (body == Body.Proximal ? proximal : distal)
                : guess.Kind;
            if (model.Kinds[joint] == JointKind.Ball && !guess.ShowsCentre)
            {
                throw new UnidentifiedException(
                    $"The {MarkerChain.NameOf(body)} joint turns about one axis only, which does not show a ball's centre. Move it sideways too, or in circles."
                );
            }

            if (given is null && guess.IsKindDoubtful)
            {
                notes.Add(
                    $"The {MarkerChain.NameOf(body)} joint turns {double.RadiansToDegrees(guess.OffAxis):0.0}° off its main axis, so it could be a hinge or a ball. The interval does not cover that choice: give --joints."
                );
            }

            (model.Values[model.CentreIndex(joint)], model.Values[model.AxisIndex(joint)]) = (guess.Centre, guess.Axis);
            rotations[joint] = PlaceNeighbour(model, body, neighbour.Markers, views);
        }

        if (still.Count > 0)
            throw TooLittleMovement(still);
        var postures = located.Select(
            (entry, frame) => new ChainPose(entry.Pose!.Value.WorldFromBody, rotations[0][frame], rotations[1][frame])
        );
        return (new(model, [.. located.Select(entry => entry.Frame)], [.. postures]), guesses);
    }

    public static UnidentifiedException TooLittleMovement(IReadOnlyList<Body> joints) =>
        new(
            joints is [var one]
                ? $"The {MarkerChain.NameOf(one)} joint moves too little to be found. Bend and straighten it several times, through 60° or more if it can."
                : "Neither joint moves enough to be found. Bend and straighten the proximal and the distal joint several times, through 60° or more if they can."
        );

    private static JointView View(Vec3[] frame, ClusterPose segment, Cluster neighbour)
    {
        var segmentFromWorld = segment.WorldFromBody.Inverse;
        var turn = Mat3.Of(segmentFromWorld.Rotation);
        return new(
            [.. neighbour.Markers.Select(marker => segmentFromWorld * frame[marker])],
            turn.Carry(segment.Wobble),
            neighbour.Locate(frame) is { } pose
                ? (segmentFromWorld * pose.WorldFromBody, turn.Carry(segment.Wobble + pose.Wobble))
                : null
        );
    }

    /// <summary>Takes the neighbour's axes from a typical frame, and returns each frame's rotation from there.</summary>
    private static Rotation[] PlaceNeighbour(ChainModel model, Body body, int[] markers, JointView[] views)
    {
        var joint = (int)body;
        var arms = views.Select(view => view.Markers.Select(point => point - model.Centre(joint)).ToArray()).ToArray();
        var typical = Cluster.MostTypical(arms, view => [.. view.Select(arm => arm.Length)], body);
        foreach (var (marker, arm) in markers.Zip(typical))
            model.Values[marker] = arm;
        return
        [
            .. arms.Select(view => view.Zip(typical, Mat3.Outer).Mean())
                .Select(correlation =>
                    model.Kinds[joint] == JointKind.Hinge
                        ? correlation.NearestTurn(model.Axis(joint))
                        : correlation.NearestRotation()
                ),
        ];
    }
}
