using HandLab.Recordings.Markers;
using HandLab.Tracking.Anatomy.Clusters;
using HandLab.Tracking.Anatomy.Fitting;
using HandLab.Tracking.Anatomy.Paper;

namespace HandLab.Tracking.Anatomy;

/// <summary>The names of the markers on a segment and on its two neighbours, and how to treat them.</summary>
internal sealed record SegmentRequest(string[] Proximal, string[] Segment, string[] Distal)
{
    public TrackingMethod Method { get; init; }

    /// <summary>For the paper's method. Without it, the offsets are estimated from the movement.</summary>
    public PaperModel? Model { get; init; }

    /// <summary>Null to tell each joint's kind from its movement.</summary>
    public (JointKind Proximal, JointKind Distal)? Joints { get; init; }
}

/// <summary>A segment's length from markers: the shortest distance between its two joint centres or hinge axes.</summary>
internal static class SegmentAnalysis
{
    public static SegmentLength Run(MarkerRecording markers, SegmentRequest request)
    {
        List<string> notes = [.. markers.Warnings];
        SegmentLength result;
        ParameterCount? count = null;
        try
        {
            var chain = ClusterScreen.Clean(MarkerChain.Select(markers, request, notes), notes);
            chain = MotionPlane.Flatten(
                request.Model is { } known ? chain with { Noise = Math.Max(chain.Noise, known.Noise) } : chain,
                request.Method == TrackingMethod.Paper
            ) ?? chain;
            count = ParameterCount.Of(chain);
            result =
                request.Method == TrackingMethod.Paper
                    ? PaperMethod.Estimate(chain, request.Model, notes)
                    : Estimate(chain, request, notes);
        }
        catch (UnidentifiedException error)
        {
            result = new() { Reason = error.Message };
        }

        return result with
        {
            Method = request.Method,
            Count = request.Method == TrackingMethod.Paper ? count : null,
            Notes = notes,
        };
    }

    private static SegmentLength Estimate(MarkerChain chain, SegmentRequest request, List<string> notes)
    {
        var fitted = FittedChain.Of(chain, request.Joints, notes);
        return SegmentLength.Of(fitted.Length, fitted.Margin) with
        {
            Frames = fitted.Frames,
            NoiseMm = SegmentLength.Millimetres(chain.Noise),
            ProximalJoint = fitted.Joints[0],
            DistalJoint = fitted.Joints[1],
        };
    }
}
