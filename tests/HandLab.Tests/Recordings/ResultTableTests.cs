using CsCheck;
using HandLab.Recordings.Tables;
using HandLab.Tests.Support;

namespace HandLab.Tests.Recordings;

public class ResultTableTests
{
    [Fact]
    public void NumbersAreWrittenAsThePlainFormatWritesThem() =>
        Gen.Select(
                Gen.OneOf(
                    Gen.Double[-1e-3, 1e-3],
                    Gen.Double[-400, 400],
                    Gen.Double[-1e18, 1e18],
                    Gen.Const(-0.0),
                    Gen.Const(double.NaN),
                    Gen.Const(double.PositiveInfinity)
                ),
                Gen.Int[0, 7]
            )
            .Check(drawn =>
            {
                var (value, decimals) = drawn;
                var written = new StringWriter();
                new ResultTable([0], [new("a", [value], decimals)], ["tracked"]).WriteCsv(written);
                Assert.Equal(
                    $"t_s,a,status\n0,{(double.IsFinite(value) ? $"{Math.Round(value, decimals) + 0.0:0.#########}" : "")},tracked\n",
                    written.ToString()
                );
            });
}
