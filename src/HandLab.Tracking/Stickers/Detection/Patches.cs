using OpenCvSharp;

namespace HandLab.Tracking.Stickers.Detection;

/// <summary>The 8-connected patches of a mask. It works on runs of pixels, so the empty stretches that make up most of a mask cost almost nothing.</summary>
internal static class Patches
{
    /// <summary>In the order of their first pixels.</summary>
    public static (Rect Box, int Area)[] Of(Mat mask)
    {
        var (width, runs, above) = (mask.Width, new List<Run>(), 0);
        ReadOnlySpan<byte> cells = mask.AsSpan<byte>();
        for (var y = 0; y * width < cells.Length; y++)
        {
            var row = cells.Slice(y * width, width);
            var firstOfRow = runs.Count;
            for (var end = 0; row[end..].IndexOfAnyExcept((byte)0) is >= 0 and var gap; )
            {
                var start = end + gap;
                end = row[start..].IndexOf((byte)0) is >= 0 and var length ? start + length : width;
                var run = new Run(start, end, y, runs.Count);
                runs.Add(run);
                while (above < firstOfRow && runs[above].End < start)
                    above++;
                for (var touching = above; touching < firstOfRow && runs[touching].Start <= end; touching++)
                    runs[touching].Join(run);
            }

            above = firstOfRow;
        }

        return [.. runs.Where(run => run.IsFirst).Select(run => (run.Box, run.Area))];
    }

    /// <summary>A union-find node. A patch's first run holds its box and area.</summary>
    private sealed class Run(int start, int end, int y, int number)
    {
        private Run? _earlier;

        public int Start { get; } = start;
        public int End { get; } = end;
        public Rect Box { get; private set; } = new(start, y, end - start, 1);
        public int Area { get; private set; } = end - start;
        public bool IsFirst => _earlier is null;

        private int Number => number;

        public void Join(Run other)
        {
            var (first, second) = (First(), other.First());
            if (first == second)
                return;
            (first, second) = first.Number < second.Number ? (first, second) : (second, first);
            (first.Box, first.Area, second._earlier) = (first.Box.Union(second.Box), first.Area + second.Area, first);
        }

        private Run First()
        {
            var run = this;
            while (run._earlier is { } earlier)
                run = run._earlier = earlier._earlier ?? earlier;
            return run;
        }
    }
}
