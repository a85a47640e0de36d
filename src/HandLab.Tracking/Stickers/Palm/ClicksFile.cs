using HandLab.Kinematics.Geometry;
using HandLab.Recordings;

namespace HandLab.Tracking.Stickers.Palm;

internal static class ClicksFile
{
    /// <summary>Reads JSON of sticker name to [x, y].</summary>
    public static Vec2[] Read(string path)
    {
        var json = new JsonFile(path);
        Vec2[] clicks = [.. StickerSet.Names.Select(json.Point).Select(point => new Vec2(point.X, point.Y))];
        foreach (
            var (index, _) in clicks
                .Index()
                .Where(click => click.Item is not { X: >= 0 and < Limits.ImageSide, Y: >= 0 and < Limits.ImageSide })
        )
        {
            throw new BadInputException(
                $"{path}: \"{StickerSet.Names[index]}\" lies outside the picture. Give pixels from its top left corner."
            );
        }

        return clicks;
    }
}
