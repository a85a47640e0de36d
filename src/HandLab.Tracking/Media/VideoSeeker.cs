using OpenCvSharp;

namespace HandLab.Tracking.Media;

/// <summary>Gives the picture that a video shows at a moment. Playing forwards costs one decoded frame each.</summary>
internal sealed class VideoSeeker : IDisposable
{
    // Times that were rounded for storage must still find their own frame.
    private const double Slack = 0.002,
        ReadAheadSeconds = 2;

    private readonly Lock _gate = new();
    private readonly VideoCapture _capture;
    private readonly double _start;
    private (Mat Image, double Time) _shown = (new(), double.NaN),
        _next = (new(), double.NaN);

    public VideoSeeker(VideoFile video)
    {
        _capture = video.Open();
        Prime();
        _start = _shown.Time;
    }

    /// <summary>As a JPEG; null once disposed.</summary>
    /// <param name="seconds">From the first frame.</param>
    public byte[]? At(double seconds)
    {
        lock (_gate)
        {
            if (_capture.IsDisposed)
                return null;
            var target = _start + Math.Max(0, seconds) + Slack;
            if (!(_shown.Time <= target && target < _shown.Time + ReadAheadSeconds))
                SeekBefore(target);
            while (_next.Time <= target)
                Advance();
            return double.IsNaN(_shown.Time) ? null : _shown.Image.ImEncode(".jpg");
        }
    }

    public void Dispose()
    {
        lock (_gate)
            Array.ForEach<IDisposable>([_capture, _shown.Image, _next.Image], part => part.Dispose());
    }

    /// <summary>The decoder seeks as if the frame rate were constant, so with a variable one it may land too late.</summary>
    private void SeekBefore(double target)
    {
        for (var margin = 0.1; ; margin *= 4)
        {
            var from = Math.Max(0, Math.Min(target, Recordings.Limits.SessionLength.TotalSeconds) - margin);
            _capture.Set(VideoCaptureProperties.PosMsec, 1000 * from);
            Prime();
            if (_shown.Time <= target || from == 0)
                return;
        }
    }

    private void Prime()
    {
        Advance();
        Advance();
    }

    private void Advance()
    {
        (_shown, _next) = (_next, _shown);
        _next.Time = _capture.Read(_next.Image) ? _capture.Get(VideoCaptureProperties.PosMsec) / 1000 : double.NaN;
    }
}
