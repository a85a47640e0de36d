using System.Collections;

namespace HandLab.Tracking;

/// <summary>A long list in small blocks. It never copies itself to grow, and gives its memory back as it is drained.</summary>
internal sealed class BlockList<T> : IReadOnlyList<T>
{
    private const int BlockLength = 256;

    private readonly List<T[]> _blocks = [];

    public int Count { get; private set; }

    public T this[int index] =>
        (uint)index < Count
            ? _blocks[index / BlockLength][index % BlockLength]
            : throw new ArgumentOutOfRangeException(nameof(index));

    public void Add(T item)
    {
        if (Count % BlockLength == 0)
            _blocks.Add(new T[BlockLength]);
        _blocks[^1][Count++ % BlockLength] = item;
    }

    public T RemoveLast()
    {
        var last = this[Count - 1];
        if (--Count % BlockLength == 0)
            _blocks.RemoveAt(_blocks.Count - 1);
        return last;
    }

    /// <summary>Gives the items in order, and leaves the list empty.</summary>
    public IEnumerable<T> Drain()
    {
        var (blocks, count) = (new Queue<T[]>(_blocks), Count);
        _blocks.Clear();
        Count = 0;
        for (; blocks.TryDequeue(out var block); count -= BlockLength)
        {
            for (var index = 0; index < Math.Min(count, BlockLength); index++)
                yield return block[index];
        }
    }

    public IEnumerator<T> GetEnumerator()
    {
        for (var index = 0; index < Count; index++)
            yield return this[index];
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
