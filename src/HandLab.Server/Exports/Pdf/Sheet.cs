using System.Globalization;
using PdfSharp.Drawing;
using PdfSharp.Fonts;
using PdfSharp.Pdf;

namespace HandLab.Server.Exports.Pdf;

/// <summary>An A4 page that is filled from the top, in points. What does not fit is left off, and the sheet remembers that.</summary>
internal sealed class Sheet : IDisposable
{
    public const double Left = 44,
        Right = 551,
        Bottom = 790;

    public static readonly XColor Ink = XColor.FromArgb(0x16, 0x26, 0x2e),
        Muted = XColor.FromArgb(0x51, 0x62, 0x6b),
        Rule = XColor.FromArgb(0xdf, 0xe6, 0xe9);

    private const double Leading = 1.36;

    static Sheet() => GlobalFontSettings.FontResolver = new ShippedFonts();

    public Sheet(PdfDocument document)
    {
        var page = document.AddPage();
        page.Size = PdfSharp.PageSize.A4;
        Graphics = XGraphics.FromPdfPage(page);
    }

    public XGraphics Graphics { get; }

    public double Top { get; set; } = 44;

    public bool HasOverflowed { get; private set; }

    public static XFont Font(double size, bool isBold = false) =>
        new("DejaVu Sans", size, isBold ? XFontStyleEx.Bold : XFontStyleEx.Regular);

    public bool HasRoom(double height) => !(HasOverflowed |= Top + height > Bottom);

    public void Paragraph(string text, XFont font, XColor color, double after = 2, int mostLines = 6)
    {
        var lines = Wrap(text, font, Right - Left, mostLines);
        if (!HasRoom(lines.Count * Leading * font.Size))
            return;
        foreach (var line in lines)
        {
            Text(line, font, color, Left, Top + font.Size);
            Top += Leading * font.Size;
        }

        Top += after;
    }

    /// <param name="edges">Where each cell begins, and the last ends.</param>
    public void Row(IReadOnlyList<string> cells, double[] edges, Func<int, (XFont Font, XColor Color)> style)
    {
        var wrapped = cells
            .Select((cell, column) => Wrap(cell, style(column).Font, edges[column + 1] - edges[column] - 5, 8))
            .ToArray();
        var height = 5 + wrapped.Select((lines, column) => lines.Count * Leading * style(column).Font.Size).Max();
        if (!HasRoom(height))
            return;
        foreach (var (column, lines) in wrapped.Index())
        {
            var (font, color) = style(column);
            foreach (var (row, line) in lines.Index())
                Text(line, font, color, edges[column], Top + 2.5 + font.Size * (1 + row * Leading));
        }

        Top += height;
        Graphics.DrawLine(new XPen(Rule, 0.5), Left, Top, Right, Top);
    }

    /// <param name="anchor">From 0 for text that begins at x to 1 for text that ends there.</param>
    public void Text(string text, XFont font, XColor color, double x, double baseline, double anchor = 0) =>
        Graphics.DrawString(
            text,
            font,
            new XSolidBrush(color),
            x - anchor * Graphics.MeasureString(text, font).Width,
            baseline
        );

    /// <summary>Breaks between words, or within one that is longer than a line. Text beyond the last line becomes an ellipsis.</summary>
    public List<string> Wrap(string text, XFont font, double width, int mostLines)
    {
        List<string> lines = [""];
        bool Fits(string line) => Graphics.MeasureString(line, font).Width <= width;

        // A letter that the font lacks would be drawn wider than it is measured.
        text = string.Concat(
            text.EnumerateRunes()
                .Select(letter =>
                    letter.Value == '\n' || GlyphHelper.GlyphIndexFromCodePoint(letter.Value, font) != 0
                        ? letter
                        : System.Text.Rune.ReplacementChar
                )
        );
        foreach (
            var word in text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .TakeWhile(_ => lines.Count <= mostLines)
        )
        {
            if (lines[^1].Length > 0 && !Fits($"{lines[^1]} {word}"))
                lines.Add("");
            lines[^1] += lines[^1].Length > 0 ? " " : "";
            for (var letters = StringInfo.GetTextElementEnumerator(word); letters.MoveNext(); )
            {
                if (!Fits(lines[^1] + letters.GetTextElement()))
                    lines.Add("");
                lines[^1] += letters.GetTextElement();
            }
        }

        return lines.Count <= mostLines ? lines : [.. lines[..(mostLines - 1)], $"{lines[mostLines - 1]}…"];
    }

    public void Dispose() => Graphics.Dispose();

    private sealed class ShippedFonts : IFontResolver
    {
        public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) =>
            new(bold ? "DejaVuSans-Bold" : "DejaVuSans");

        public byte[] GetFont(string faceName) =>
            File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "fonts", $"{faceName}.ttf"));
    }
}
