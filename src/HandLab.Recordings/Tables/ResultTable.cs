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
            output.Write(Format(Times[row], 6));
            foreach (var column in Columns)
                output.Write("," + Format(column.Values[row], column.Decimals));
            output.Write($",{Statuses[row]}\n");
        }
    }

    // Adding zero turns -0 into 0.
    private static string Format(double value, int decimals) =>
        double.IsFinite(value) ? (Math.Round(value, decimals) + 0.0).ToString("0.#########", CultureInfo.InvariantCulture) : "";
}
