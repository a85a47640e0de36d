using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Images;
using HandLab.Recordings.Streams;
using HandLab.Server.Api;
using HandLab.Server.Ingest;
using HandLab.Server.Live;
using HandLab.Tracking.Media;
using HandLab.Tracking.Stickers.Detection;

namespace HandLab.Server.Sessions;

/// <summary>The picture on which stickers are pointed out: the station's latest before the start, and the first recorded one after.</summary>
internal sealed class SessionPictures(SetupPreview preview, RecordingStore recordings)
{
    public byte[]? Find(Guid sessionId) => preview.LatestPicture(sessionId)
        ?? recordings.Open(sessionId)?.Read().Take(1000).FirstOrDefault(reading => reading.Stream == StreamNames.Color && ImageHeader.IsSoundJpeg(reading.Payload))?.Payload;

    public static string PickColor(byte[] jpeg, IEnumerable<Pixel> pixels)
    {
        using var frame = CameraFrame.FromJpeg(0, jpeg, null);
        return (frame.Color is null ? null : StickerColor.PickAt(frame.Color, pixels.Select(pixel => new Vec2(pixel.X, pixel.Y))))?.ToString()
            ?? throw RefusalException.Invalid("That spot has no strong colour. Click the middle of a sticker. White, black and skin-coloured stickers cannot be tracked.");
    }
}
