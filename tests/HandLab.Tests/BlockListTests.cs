using CsCheck;
using HandLab.Tests.Support;
using HandLab.Tracking;

namespace HandLab.Tests;

public class BlockListTests
{
    [Fact]
    public void ItHoldsWhatAListWould() =>
        Gen.Int[-300, 600]
            .Array[1, 6]
            .Check(runs =>
            {
                var (blocks, plain) = (new BlockList<int>(), new List<int>());
                foreach (var run in runs)
                {
                    for (var added = 0; added < run; added++)
                    {
                        blocks.Add(added);
                        plain.Add(added);
                    }

                    for (var removed = 0; removed < -run && plain.Count > 0; removed++, plain.RemoveAt(plain.Count - 1))
                        Assert.Equal(plain[^1], blocks.RemoveLast());
                }

                Assert.Equal(plain, blocks);
                Assert.Equal(plain, blocks.Drain().ToList());
                Assert.Empty(blocks);
            });
}
