using System.Text.Json.Serialization;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Api;

/// <summary>One page of a list.</summary>
/// <param name="Number">Counted from 1.</param>
/// <param name="Total">The items on all pages.</param>
public sealed record Page<T>(
    IReadOnlyList<T> Items,
    [property: JsonPropertyName("page")] int Number,
    int PageSize,
    int Total
);

internal readonly record struct PageRequest(int? Page, int? PageSize)
{
    public const int UsualSize = 50,
        LargestSize = 500;
    private const int LastPage = 1_000_000;

    public async Task<Page<TView>> OfAsync<T, TView>(
        IOrderedQueryable<T> query,
        Func<T, TView> view,
        CancellationToken cancellation
    )
    {
        var (number, size) = Checked();
        var items = await query.Skip((number - 1) * size).Take(size).ToListAsync(cancellation);
        return new([.. items.Select(view)], number, size, await query.CountAsync(cancellation));
    }

    public Page<T> Of<T>(IReadOnlyList<T> all) =>
        Checked() is var (number, size)
            ? new([.. all.Skip((number - 1) * size).Take(size)], number, size, all.Count)
            : null!;

    private (int Number, int Size) Checked() =>
        (Page ?? 1, PageSize ?? UsualSize) is (>= 1 and <= LastPage, >= 1 and <= LargestSize) valid
            ? valid
            : throw RefusalException.Invalid(
                $"page must be from 1 to {LastPage}, and pageSize from 1 to {LargestSize}."
            );
}
