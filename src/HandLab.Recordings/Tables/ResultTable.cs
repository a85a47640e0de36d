using System.Globalization;

namespace HandLab.Recordings.Tables;

/// <summary>A named column of a result. NaN is a value that was not observed.</summary>
internal sealed record ResultColumn(string Name, double[] Values, int Decimals);

/// <summary>A tracker's output in users' units: a row for each moment, with the reason for any empty one.</summary>
internal sealed record ResultTable(double[] Times, IReadOnlyList<ResultColumn> Columns, string[] Statuses)
{
    public double[] this[string column] => Columns.Single(candidate => candidate.Name == column).Values;

    public void WriteCsv(TextWriter output)
    {
        output.Write($"t_s,{string.Join(',', Columns.Select(column => column.Name))},status\n");
        for (var row = 0; row < Times.Length; row++)
        {
            Write(output, Times[row], 6);
            for (var column = 0; column < Columns.Count; column++)
                Write(output, Columns[column].Values[row], Columns[column].Decimals);
            output.Write(Statuses[row]);
            output.Write('\n');
        }
    }

    /// <summary>Without an exponent, a minus zero or trailing zeros, and then a comma. Decimals are far quicker to write than doubles.</summary>
    private static void Write(TextWriter output, double value, int decimals)
    {
        Span<char> text = stackalloc char[32];
        var units = Math.Round(value * Math.Pow(10, decimals));
        if (Math.Abs(units) < 1e15)
        {
            var digits = (long)Math.Abs(units);
            for (; decimals > 0 && digits % 10 == 0; decimals--)
                digits /= 10;
            new decimal((int)digits, (int)(digits >> 32), 0, units < 0, (byte)decimals).TryFormat(
                text,
                out var length,
                default,
                CultureInfo.InvariantCulture
            );
            output.Write(text[..length]);
        }
        else if (double.IsFinite(value))
        {
            output.Write(Math.Round(value, decimals).ToString("0.#########", CultureInfo.InvariantCulture));
        }

        output.Write(',');
    }
}
