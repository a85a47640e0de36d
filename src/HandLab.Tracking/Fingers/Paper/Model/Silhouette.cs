using System.Numerics;
using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Fingers.Paper.Model;

/// <summary>A square binary picture, a bit for each pixel, so that drawing a hypothesis and comparing it take microseconds.</summary>
internal sealed class Silhouette
{
    public const int Side = 256;

    private const int WordsPerRow = Side / 64;

    private readonly ulong[] _words = new ulong[Side * WordsPerRow];

    public int Area => _words.Sum(BitOperations.PopCount);

    public bool Contains(Vec2 pixel)
    {
        var (x, y) = ((int)(pixel.X + 0.5), (int)(pixel.Y + 0.5));
        return (uint)x < Side && (uint)y < Side && (_words[y * WordsPerRow + (x >> 6)] >> x & 1) == 1;
    }

    public void Clear() => Array.Clear(_words);

    public void CopyFrom(Silhouette other) => other._words.CopyTo(_words, 0);

    public void Add(int x, int y) => _words[y * WordsPerRow + (x >> 6)] |= 1UL << x;

    /// <summary>The area of the exclusive or, within a region.</summary>
    public int Difference(Silhouette other, Silhouette within)
    {
        var area = 0;
        for (var word = 0; word < _words.Length; word++)
            area += BitOperations.PopCount((_words[word] ^ other._words[word]) & within._words[word]);
        return area;
    }

    public void AddDisc(Vec2 centre, double radius)
    {
        for (int y = First(centre.Y - radius), last = Last(centre.Y + radius); y <= last; y++)
        {
            var half = Math.Sqrt(Math.Max(0, radius * radius - (y - centre.Y) * (y - centre.Y)));
            AddRun(y, centre.X - half, centre.X + half);
        }
    }

    public void AddConvex(ReadOnlySpan<Vec2> corners)
    {
        // Each row meets the boundary twice: the first crossing waits here for the second.
        Span<float> crossings = stackalloc float[Side];
        crossings.Fill(float.NaN);
        for (var corner = 0; corner < corners.Length; corner++)
        {
            var (a, b) = (corners[corner], corners[corner == 0 ? corners.Length - 1 : corner - 1]);
            var (top, bottom) = a.Y < b.Y ? (a, b) : (b, a);
            var slope = (bottom.X - top.X) / (bottom.Y - top.Y);
            for (var y = First(top.Y); y < bottom.Y && y < Side; y++)
            {
                var (x, other) = (top.X + slope * (y - top.Y), crossings[y]);
                if (float.IsNaN(other))
                    crossings[y] = (float)x;
                else
                    AddRun(y, x < other ? x : other, x < other ? other : x);
            }
        }
    }

    private static int First(double from) => Math.Max(0, (int)Math.Ceiling(from));

    private static int Last(double to) => Math.Min(Side - 1, (int)Math.Floor(to));

    private void AddRun(int y, double from, double to)
    {
        for (int x = First(from), last = Last(to); x <= last; x = (x | 63) + 1)
        {
            _words[y * WordsPerRow + (x >> 6)] |=
                ulong.MaxValue << x & ulong.MaxValue >> (63 - Math.Min(last - (x & ~63), 63));
        }
    }
}
