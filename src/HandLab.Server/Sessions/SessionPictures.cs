using HandLab.Kinematics.Geometry;
using HandLab.Recordings.Images;
using HandLab.Recordings.Mcap;
using HandLab.Recordings.Streams;
using HandLab.Server.Api;
using HandLab.Server.Ingest;
using HandLab.Server.Live;
using HandLab.Tracking.Media;
using HandLab.Tracking.Stickers.Detection;
using Microsoft.Extensions.Caching.Memory;

namespace HandLab.Server.Sessions;

/// <summary>A session's colour frames, for setting up, for the board and for the review.</summary>
internal sealed class SessionPictures(LiveFeed feed, RecordingStore recordings, IMemoryCache cache)
{
    private static readonly TimeSpan IndexLifetime = TimeSpan.FromMinutes(10);

    /// <param name="seconds">Null for the latest picture of an open session, and the first of any other.</param>
    public async Task<byte[]?> AtAsync(Session session, double? seconds)
    {
        if (seconds is null && session.State <= SessionState.Stopping)
            return await feed.PictureAsync(session.Id);
        if (!session.Streams.Contains(StreamNames.Color) || session.VideoExpiredAt is not null)
            return null;
        if (SeekerOf(session.Id) is { } video)
            return video.At(seconds ?? 0);
        if (recordings.Open(session.Id) is not { } recording)
            return null;

        // A file that was cut back after a crash has a new revision by the time it is reviewed.
        var index = cache.GetOrCreate(
            (nameof(FrameIndex), session.Id, session.Revision),
            _ => new FrameIndex(recording),
            new() { SlidingExpiration = IndexLifetime }
        );
        return index?.At(seconds ?? 0) is { } jpeg && ImageHeader.IsSoundJpeg(jpeg) ? jpeg : null;
    }

    /// <summary>Of a finished session's pictures, in pixels; null if it has none that can be read.</summary>
    public async Task<(int Width, int Height)?> SizeAsync(Session session)
    {
        try
        {
            using var frame = await AtAsync(session, 0) is { } jpeg ? CameraFrame.FromJpeg(0, jpeg, null) : null;
            return frame?.Color is { } picture ? (picture.Width, picture.Height) : null;
        }
        catch (Recordings.BadInputException)
        {
            return null;
        }
    }

    /// <summary>The picture on which stickers are pointed out: the station's latest before the start, and the first recorded one after.</summary>
    public async Task<byte[]?> FindAsync(SessionView session) =>
        session.State == SessionState.Ready
            ? await feed.PictureAsync(session.Id)
            : SeekerOf(session.Id)?.At(0)
                ?? recordings
                    .Open(session.Id)
                    ?.Read()
                    .Take(1000)
                    .FirstOrDefault(reading =>
                        reading.Stream == StreamNames.Color && ImageHeader.IsSoundJpeg(reading.Payload)
                    )
                    ?.Payload;

    public static string PickColor(byte[] jpeg, IEnumerable<Pixel> pixels)
    {
        using var frame = CameraFrame.FromJpeg(0, jpeg, null);
        return (
            frame.Color is null
                ? null
                : StickerColor.PickAt(frame.Color, pixels.Select(pixel => new Vec2(pixel.X, pixel.Y)))
        )?.ToString()
            ?? throw RefusalException.Invalid(
                "That spot has no strong colour. Click the middle of a sticker. White, black and skin-coloured stickers cannot be tracked."
            );
    }

    /// <summary>Null unless the session is an uploaded video. A decoder is large, so it is let go soon after its last use.</summary>
    private VideoSeeker? SeekerOf(Guid sessionId) =>
        !File.Exists(recordings.VideoOf(sessionId))
            ? null
            : cache.GetOrCreate((nameof(VideoSeeker), sessionId), entry =>
            {
                entry
                    .SetSlidingExpiration(TimeSpan.FromMinutes(1))
                    .RegisterPostEvictionCallback((_, seeker, _, _) => (seeker as IDisposable)?.Dispose());
                return new VideoSeeker(new(recordings.VideoOf(sessionId)));
            });
}
