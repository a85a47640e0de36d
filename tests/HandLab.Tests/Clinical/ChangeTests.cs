using CsCheck;
using HandLab.Clinical.Measures;
using HandLab.Tests.Support;
using HandLab.Tracking;

namespace HandLab.Tests.Clinical;

public class ChangeTests
{
    [Theory]
    [InlineData("wrist", "extension", "stickers", 20, 32, Verdict.WithinError)]
    [InlineData("wrist", "extension", "stickers", 20, 33, Verdict.Better)]
    [InlineData("wrist", "extension", Change.TypedMethod, 20, 37, Verdict.WithinError)]
    [InlineData("wrist", "extension", Change.TypedMethod, 40, 20, Verdict.Worse)]
    [InlineData("little_mcp", "flexion", "fingers", 40, 65, Verdict.WithinError)]
    [InlineData("quickdash", "score", Change.TypedMethod, 60, 40, Verdict.Better)]
    [InlineData("tapping", "rate", "fingers", 1, 4, Verdict.NotJudged)]
    public void AChangeIsRealOnlyBeyondItsMethodsError(
        string joint,
        string measure,
        string method,
        double earlier,
        double later,
        Verdict verdict
    )
    {
        var first = new Finding(
            MeasureCatalog.Find(joint, measure)!,
            earlier,
            method == Change.TypedMethod ? null : 2,
            0,
            Method.Named(method),
            1
        );
        var change = Change.Between(first, first with { Value = later });
        Assert.Equal(verdict, change.Verdict);
        Assert.Matches(verdict == Verdict.NotJudged ? "No figure" : @"\b20\d\d\)", change.Basis);
    }

    [Fact]
    public void AVerdictOnALowerBoundHoldsHoweverFarTheJointReallyWent() =>
        Gen.Select(Gen.Double[0, 80], Gen.Double[0, 80], Gen.Bool, Gen.Double[0, 60])
            .Check(choice =>
            {
                var (earlier, later, firstWasLost, unseen) = choice;
                Finding Value(double degrees, bool isBound) =>
                    new(MeasureCatalog.Find("wrist", "flexion")!, degrees, 3, 0, Method.Named("stickers"), 1)
                    {
                        IsLowerBound = isBound,
                    };
                var given = Change.Between(Value(earlier, firstWasLost), Value(later, !firstWasLost)).Verdict;
                var real = Change
                    .Between(
                        Value(earlier + (firstWasLost ? unseen : 0), false),
                        Value(later + (firstWasLost ? 0 : unseen), false)
                    )
                    .Verdict;
                Assert.True(given == Verdict.NotJudged || given == real, $"{given}, but really {real}");
            });
}
