using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Stickers.Palm;

namespace HandLab.Server.Hands;

/// <summary>A sticker's place from the wrist's, as on a right hand.</summary>
public sealed record StickerPlace(string Sticker, Millimetres Distal, Millimetres Radial, Millimetres Dorsal);

/// <summary>Where the stickers sit on a patient's hand, at one visit or over all of them.</summary>
/// <param name="HasScale">False if no depth camera has seen them, so that the size is assumed.</param>
public sealed record PalmSize(int FormatVersion, bool HasScale, IReadOnlyList<StickerPlace> Stickers)
{
    internal static PalmSize? From(PalmProfile? profile) =>
        profile is null
            ? null
            : new(
                1,
                profile.HasScale,
                [
                    .. profile
                        .Points.Zip(profile.Sds, StickerSet.Names)
                        .Select(place => new StickerPlace(
                            place.Third,
                            Millimetres.Of(place.First.X, place.Second.X),
                            Millimetres.Of(place.First.Y, place.Second.Y),
                            Millimetres.Of(place.First.Z, place.Second.Z)
                        )),
                ]
            );

    internal PalmProfile ToProfile()
    {
        Vec3[] Each(Func<Millimetres, double> part) =>
            [.. Stickers.Select(place => new Vec3(part(place.Distal), part(place.Radial), part(place.Dorsal)) / 1000)];
        return new(Each(length => length.Value), Each(length => length.Sd), HasScale);
    }
}
