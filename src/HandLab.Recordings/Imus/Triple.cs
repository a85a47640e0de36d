namespace HandLab.Recordings.Imus;

/// <summary>The x, y and z columns of one quantity.</summary>
internal sealed record Triple(Quantity Quantity, string[] Words, int[] Columns)
{
    /// <summary>The columns that differ only in their axis, whole or not.</summary>
    public static IEnumerable<int[]> Groups(ColumnName[] names) =>
        Enumerable
            .Range(0, names.Length)
            .Where(index => names[index].IsOfImu)
            .GroupBy(
                index => (names[index].Quantity, string.Join(' ', names[index].Words.Order())),
                (_, columns) => columns.ToArray()
            );

    public static IEnumerable<Triple> In(ColumnName[] names) =>
        from columns in Groups(names)
        where columns.DistinctBy(index => names[index].Axis).Count() == 3
        select new Triple(
            names[columns[0]].Quantity,
            names[columns[0]].Words,
            [.. columns.OrderBy(index => names[index].Axis)]
        );
}
