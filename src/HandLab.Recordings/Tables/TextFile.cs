using System.Text;

namespace HandLab.Recordings.Tables;

/// <summary>The one place where users' text files are opened and their names compared.</summary>
internal static class TextFile
{
    /// <summary>
    /// Follows a byte-order mark, recognises UTF-16 without one, and takes the rest as UTF-8. Names and numbers are
    /// ASCII, so a legacy code page can only change text that is not used.
    /// </summary>
    public static StreamReader Open(string path)
    {
        if (!File.Exists(path))
            throw new BadInputException($"{path}: no such file. Check the path.");
        var file = File.OpenRead(path);
        if (!file.CanSeek)
        {
            file.Dispose();
            throw new BadInputException($"{path}: is a pipe. Save the data to a file first.");
        }

        var encoding = (file.ReadByte(), file.ReadByte()) switch
        {
            (> 0, 0) => Encoding.Unicode,
            (0, > 0) => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        file.Position = 0;
        return new StreamReader(file, encoding, detectEncodingFromByteOrderMarks: true);
    }

    public static bool EndsItsLastLine(string path)
    {
        using var file = File.OpenRead(path);
        file.Position = Math.Max(0, file.Length - 2);
        return file.ReadByte() is '\n' or '\r' || file.ReadByte() is '\n' or '\r';
    }

    /// <summary>A name without case, spaces or punctuation, so that "Acc X (m/s²)" is acc_x_m_s2.</summary>
    public static string NameKey(string name) =>
        string.Concat(name.Replace('²', '2').Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();
}
