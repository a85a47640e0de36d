using HandLab.Tracking.Anatomy.Clusters;

namespace HandLab.Tracking.Anatomy.Paper;

/// <summary>The count of section 2: what one frame's markers tell, less the coordinates of three bodies on two hinges.</summary>
internal sealed record ParameterCount(
    bool InPlane,
    int IndependentData,
    int DegreesOfFreedom,
    int ParametersPerFrame,
    string[] Identifiable
)
{
    public static ParameterCount Of(MarkerChain chain) =>
        Of(chain.On(Body.Proximal).Length, chain.On(Body.Segment).Length, chain.On(Body.Distal).Length, chain.IsPlanar);

    public static ParameterCount Of(int proximal, int segment, int distal, bool inPlane)
    {
        var wholePose = inPlane ? 3 : 6;
        int Data(int markers) =>
            Math.Min(
                wholePose,
                markers == 1 ? (inPlane ? 2 : 3)
                    : markers == 2 ? 5
                    : 6
            );
        var (data, freedoms) = (Data(proximal) + Data(segment) + Data(distal), wholePose + 2);

        // Once the segment's pose is known, each neighbour draws circles about its joint, and many frames give what one cannot.
        string[] fromMovement =
            Data(segment) == wholePose ? ["marker_offsets_from_movement", "length_from_movement"] : [];
        return new(inPlane, data, freedoms, data - freedoms, ["length_given_marker_offsets", .. fromMovement]);
    }
}
