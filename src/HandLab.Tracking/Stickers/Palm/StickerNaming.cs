using HandLab.Kinematics;
using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Stickers.Detection;

namespace HandLab.Tracking.Stickers.Palm;

/// <summary>Decides which blob is which sticker, before anything is known about this hand.</summary>
internal static class StickerNaming
{
    private const double WorstMisfit = 16;

    /// <summary>The six blobs in the order of <see cref="Sticker"/>, or null if no six look like the back of that hand.</summary>
    public static Blob[]? Find(IEnumerable<Blob> blobs, Side side, PinholeCamera camera)
    {
        var onSkin = blobs.Where(blob => blob.LooksLikeSticker).ToArray();
        if (onSkin.Length < StickerSet.Count)
            return null;
        var layouts =
            from wrist in onSkin
            from index in onSkin
            from little in onSkin
            let layout = Complete(onSkin, wrist, index, little, side)
            where layout.Misfit < WorstMisfit && IsInOrder(layout.Blobs, side) && HasStickerShapes(layout.Blobs, camera)
            orderby layout.Misfit
            select layout.Blobs;
        return layouts.FirstOrDefault();
    }

    /// <summary>The blob under each click, or null unless each click has its own.</summary>
    public static Blob[]? AtClicks(Blob[] blobs, IReadOnlyList<Vec2> clicks)
    {
        Blob[] named =
        [
            .. clicks.SelectMany(click =>
                blobs
                    .Where(blob => (blob.Centre - click).Length <= Math.Max(blob.Diameter, 6))
                    .OrderBy(blob => (blob.Centre - click).Length)
                    .Take(1)
            ),
        ];
        return named.Distinct().Count() == StickerSet.Count ? named : null;
    }

    /// <summary>Seen from its back, a right hand has the little finger clockwise of the index.</summary>
    public static Side SideOf(Vec2 wrist, Vec2 index, Vec2 little) =>
        (index - wrist).Cross(little - wrist) > 0 ? Side.Right : Side.Left;

    /// <summary>True when the knuckles fan out from the wrist in their order, with the thumb on the index finger's side.</summary>
    public static bool IsInOrder(Blob[] named, Side side)
    {
        bool Precedes(Sticker first, Sticker second) =>
            SideOf(named[(int)Sticker.Wrist].Centre, named[(int)first].Centre, named[(int)second].Centre) == side;
        return Precedes(Sticker.ThumbCmc, Sticker.MiddleMcp)
            && Precedes(Sticker.IndexMcp, Sticker.MiddleMcp)
            && Precedes(Sticker.MiddleMcp, Sticker.RingMcp)
            && Precedes(Sticker.RingMcp, Sticker.LittleMcp);
    }

    /// <summary>Three stickers fix an affine map from the typical palm, which allows any oblique view; it predicts the other three.</summary>
    private static (Blob[] Blobs, double Misfit) Complete(Blob[] blobs, Blob wrist, Blob index, Blob little, Side side)
    {
        var (toIndex, toLittle) = (index.Centre - wrist.Centre, little.Centre - wrist.Centre);
        var (typicalIndex, typicalLittle) = (TypicalPalm.Mean(Sticker.IndexMcp), TypicalPalm.Mean(Sticker.LittleMcp));
        var determinant = typicalIndex.X * typicalLittle.Y - typicalIndex.Y * typicalLittle.X;
        var distal = (toIndex * typicalLittle.Y - toLittle * typicalIndex.Y) / determinant;
        var radial = (toLittle * typicalIndex.X - toIndex * typicalLittle.X) / determinant;
        var area = distal.Cross(radial);
        if (Math.Abs(area) < 100 || SideOf(wrist.Centre, index.Centre, little.Centre) != side)
            return ([], double.PositiveInfinity);

        // Zero for a face-on view; 9 at a slant of 60°.
        var misfit = 36 * ((distal.LengthSquared + radial.LengthSquared) / (2 * Math.Abs(area)) - 1);
        Blob[] named = [wrist, default, index, default, default, little];
        foreach (var sticker in (ReadOnlySpan<Sticker>)[Sticker.MiddleMcp, Sticker.RingMcp, Sticker.ThumbCmc])
        {
            if (misfit >= WorstMisfit)
                return ([], misfit);
            var (mean, sd) = (TypicalPalm.Mean(sticker), TypicalPalm.Sd(sticker));
            double Misfit(Blob blob) =>
                Math.Pow(((blob.Centre - wrist.Centre).Cross(radial) / area - mean.X) / sd.X, 2)
                + Math.Pow((distal.Cross(blob.Centre - wrist.Centre) / area - mean.Y) / sd.Y, 2);
            named[(int)sticker] = blobs.Except(named).MinBy(Misfit);
            misfit += Misfit(named[(int)sticker]);
        }

        return (named, misfit);
    }

    private static bool HasStickerShapes(Blob[] named, PinholeCamera camera)
    {
        var (wrist, middle) = (named[(int)Sticker.Wrist], named[(int)Sticker.MiddleMcp]);
        var (smallest, largest) = (named.Min(blob => blob.Diameter), named.Max(blob => blob.Diameter));
        if (
            named.Count(blob => blob.Roundness > 0.45) < 3
            || largest > 2.2 * smallest
            || largest / (middle.Centre - wrist.Centre).Length is < 0.05 or > 0.4
        )
        {
            return false;
        }

        return !wrist.HasDepth
            || named
                .Where(blob => blob.HasDepth)
                .All(blob =>
                    (camera.Unproject(blob.Centre, blob.Depth) - camera.Unproject(wrist.Centre, wrist.Depth)).Length
                    < 1.5 * TypicalPalm.LongestLength
                );
    }
}
