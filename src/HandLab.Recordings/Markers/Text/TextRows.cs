using HandLab.Recordings.Tables;

namespace HandLab.Recordings.Markers.Text;

/// <summary>A text file, one line of cells at a time. Unlike <see cref="NumberTable"/> it makes no string for a cell, and knows whether a line was finished.</summary>
internal sealed class TextRows(string path) : IDisposable
{
    private const string Separators = "\t,;|",
        Padding = " \t\u00a0\u001a\ufeff\0";

    private readonly StreamReader _text = TextFile.Open(path);
    private readonly char[] _buffer = new char[2 * Limits.MarkerLineChars];
    private readonly List<Range> _cells = [];
    private int _next,
        _filled;

    public string Path => path;
    public int Line { get; private set; }
    public string Place => $"{path}, line {Line}";
    public char Separator { get; private set; }
    public int Count => _cells.Count;

    /// <summary>False for a last line that has no line break, and so may have been cut.</summary>
    public bool IsFinished { get; private set; }

    /// <summary>The cell without padding or quotes; empty past the line's end.</summary>
    public ReadOnlySpan<char> this[int cell] =>
        cell < Count ? _buffer.AsSpan(_cells[cell]).Trim(Padding).Trim('"').Trim(Padding) : [];

    /// <summary>The first cell, for comparing with a keyword.</summary>
    public string Key => TextFile.NameKey(this[0].ToString());

    public string[] Cells() => [.. Enumerable.Range(0, Count).Select(cell => this[cell].ToString())];

    /// <summary>Moves to the next line that is not blank, and takes the separator from it.</summary>
    public bool ReadHeading() => Read(findSeparator: true);

    /// <summary>Moves to the next line that is not blank.</summary>
    public bool Read() => Read(findSeparator: false);

    public void Dispose() => _text.Dispose();

    private bool Read(bool findSeparator)
    {
        while (NextLine() is var (start, length))
        {
            var line = _buffer.AsSpan(start, length);
            if (line.IndexOfAnyExcept(Separators + Padding + "\"") < 0)
                continue;
            if (findSeparator)
                Separator = line.TrimEnd().IndexOfAny(Separators) is >= 0 and var first ? line[first] : ' ';
            Split(start, start + length);
            return true;
        }

        _cells.Clear();
        return false;
    }

    private (int Start, int Length)? NextLine()
    {
        // Keeping more than a longest line ahead means that no line, and no CR LF, is split by the buffer's end.
        if (_filled - _next < Limits.MarkerLineChars + 2 && !_text.EndOfStream)
        {
            _buffer.AsSpan(_next.._filled).CopyTo(_buffer);
            (_filled, _next) = (_filled - _next, 0);
            _filled += _text.ReadBlock(_buffer.AsSpan(_filled));
        }

        var rest = _buffer.AsSpan(_next.._filled);
        if (rest.IsEmpty)
            return null;
        Line++;
        var (start, end) = (_next, rest.IndexOfAny('\r', '\n'));
        IsFinished = end >= 0;
        var length = IsFinished ? end : rest.Length;
        if (length > Limits.MarkerLineChars)
        {
            throw new BadInputException(
                $"{Place}: is longer than the limit of {Limits.MarkerLineChars:N0} characters. Check that this is a marker file."
            );
        }

        _next +=
            length
            + (
                rest[length..] is ['\r', '\n', ..] ? 2
                : IsFinished ? 1
                : 0
            );
        return (start, length);
    }

    private void Split(int start, int end)
    {
        _cells.Clear();
        var isQuoted = false;
        for (var at = start; at <= end; at++)
        {
            if (at == end || (_buffer[at] == Separator && !isQuoted))
            {
                if (Separator != ' ' || at > start)
                    _cells.Add(start..at);
                start = at + 1;
            }
            else if (_buffer[at] == '"' && _buffer.AsSpan(start..(at + 1)).TrimStart(' ')[0] == '"')
            {
                isQuoted = !isQuoted;
            }
        }
    }
}
