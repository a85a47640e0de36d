using HandLab.Benchmarks.Accuracy.Segments;
using HandLab.Kinematics.Geometry;
using HandLab.Recordings;
using HandLab.Tests.Baselines;
using HandLab.Tests.Support;
using HandLab.Tracking;
using HandLab.Tracking.Anatomy;
using HandLab.Tracking.Anatomy.Paper;

namespace HandLab.Tests.Anatomy;

public sealed class SegmentPaperTests
{
    [Theory]
    [InlineData("A")]
    [InlineData("B")]
    public void TheExperimentEndsWithinTwoPercentAsThePosteriorNarrows(string name)
    {
        var rig = new PaperRig();
        var result = SegmentAnalysis.Run(rig.Record(1000), name == "A" ? rig.CaseA : rig.CaseB);
        Assert.Equal(name, result.Case);
        Baseline
            .Simulated($"papers/segments/case {name}")
            .Millimetres("length", result.LengthMm!.Value - 300, atMost: 6);
        Assert.InRange(300, result.LowMm!.Value, result.HighMm!.Value);
        Assert.Equal([50, 100, 500], result.Posterior!.Select(belief => belief.Step));
        Assert.All(result.Posterior!, belief =>
            Assert.Equal(2 * 1.96 * 15 / Math.Sqrt(belief.Step), belief.HighMm - belief.LowMm, 0.3)
        );
    }

    [Fact]
    public void WithoutAModelCaseBFindsItsOffsetsAndCaseAAsksForThem()
    {
        var rig = new PaperRig { Noise = 0.001, Frames = 150 };
        var caseB = SegmentAnalysis.Run(rig.Record(1), rig.CaseB with { Model = null });
        Baseline
            .Simulated("papers/segments/case B without a model")
            .Millimetres("length", caseB.LengthMm!.Value - 300, atMost: 3);
        Assert.Contains("--model", SegmentAnalysis.Run(rig.Record(1), rig.CaseA with { Model = null }).Reason);
    }

    [Fact]
    public void StillJointsLeaveCaseAAmbiguousUntilTheRangeRulesOutTheOtherRoots()
    {
        var rig = new PaperRig
        {
            Noise = 0.001,
            Frames = 60,
            Reach = 0,
            Bend = 1.5,
        };
        Assert.Contains("equally well", SegmentAnalysis.Run(rig.Record(1), rig.CaseA).Reason);
        Assert.Equal(
            300,
            SegmentAnalysis
                .Run(
                    rig.Record(1),
                    rig.CaseA with
                    {
                        Model = rig.CaseA.Model! with { Shortest = 0.295, Longest = 0.305 },
                    }
                )
                .LengthMm!.Value,
            1.0
        );
    }

    [Fact]
    public void MovementInSpaceIsNotFlattened()
    {
        var rig = new MarkerRig { Frames = 120 };
        Assert.Contains(
            "one plane",
            SegmentAnalysis.Run(rig.Record(1), rig.Request with { Method = TrackingMethod.Paper }).Reason
        );
    }

    [Fact]
    public void NewtonFindsBothCornersOfAThreeFourFiveTriangleAndAThirdCircleDecides()
    {
        (Vec2, double)[] circles = [(new(0, 0), 3), (new(5, 0), 4), (new(1.8, -3.4), 1)];
        Assert.Equal(
            [(1.8, 2.4), (1.8, -2.4)],
            JointConstraints
                .Roots(circles.AsSpan(0, 2), 0.01)
                .Select(root => (Math.Round(root.X, 5), Math.Round(root.Y, 5)))
        );
        Assert.Equal(-2.4, Assert.Single(JointConstraints.Roots(circles, 0.01)).Y, 1e-5);
    }

    [Fact]
    public void TheGridGivesTheGaussianPosteriorEvenWhereProbabilitiesWouldUnderflow()
    {
        var filter = new GridBayesFilter(0.2, 0.4, sd: 0.01);
        foreach (var measured in new[] { -0.9, 1.5, 0.31, 0.33 })
            filter.Update(measured);
        var belief = filter.Summarise();
        Assert.Equal([310, 300.2, 319.8], [belief.ModeMm, belief.LowMm, belief.HighMm], (a, b) =>
            Math.Abs(a - b) < 0.11
        );
    }

    [Theory]
    [InlineData(1, true, 6, 1, false)]
    [InlineData(2, true, 7, 2, true)]
    [InlineData(3, true, 7, 2, true)]
    [InlineData(2, false, 11, 3, false)]
    [InlineData(3, false, 12, 4, true)]
    public void TheCountIsThatOfSectionTwo(int onSegment, bool inPlane, int data, int parameters, bool needsNoModel)
    {
        var count = ParameterCount.Of(1, onSegment, 1, inPlane);
        Assert.Equal(
            (data, parameters, needsNoModel),
            (count.IndependentData, count.ParametersPerFrame, count.Identifiable.Contains("length_from_movement"))
        );
    }

    [Theory]
    [InlineData("\"nc_mm\": 200", "\"noise_mm\" is missing")]
    [InlineData("\"nc_mm\": 0.2, \"noise_mm\": 1", "\"nc_mm\" must be from 1")]
    [InlineData("\"nc_mm\": 200, \"noise_mm\": 1, \"md_mm\": 90", "\"nd_mm\" is missing")]
    [InlineData("\"nc_mm\": 200, \"noise_mm\": 1, \"min_mm\": 400", "leave no length")]
    public void AFaultyModelIsRefused(string rest, string message)
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("model.json", $$"""{ "ma_mm": 200, "mb_mm": 150, "nb_mm": 170, {{rest}} }""");
        Assert.Contains(message, Assert.Throws<BadInputException>(() => PaperModel.Read(path)).Message);
    }
}
