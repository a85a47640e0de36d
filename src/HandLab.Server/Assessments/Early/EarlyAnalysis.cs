using HandLab.Recordings.Mcap;
using HandLab.Recordings.Streams;
using HandLab.Tracking;

namespace HandLab.Server.Assessments.Early;

/// <summary>
/// Runs the final pipeline over a recording while it grows, on a thread of low priority. It reads the file and not
/// the station's uploads, so it holds up nothing and misses nothing, however far it falls behind.
/// </summary>
internal sealed partial class EarlyAnalysis : IDisposable
{
    /// <summary>The pipeline's memory grows with each frame, so it waits after two minutes at 30 fps.</summary>
    public const int MostFrames = 3600;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    private readonly ReadingDigest _tracked = new();
    private readonly ILogger _log;
    private readonly Thread _thread;

    // Null until the thread has made it, and again once it has failed or been used.
    private SessionPipeline? _pipeline;
    private Action<int>? _progress;
    private volatile int _frameCount;
    private volatile bool _isStopped;

    public EarlyAnalysis(string path, TrackingOptions options, ILogger log)
    {
        _log = log;
        _thread = new(() => Follow(path, options)) { IsBackground = true, Name = "Early analysis" };
        _thread.Start();
    }

    /// <summary>How many frames have been tracked so far.</summary>
    public int FrameCount => _frameCount;

    /// <summary>
    /// Tracks the rest of the recording on the calling thread, and gives what <see cref="SessionPipeline.Analyze"/>
    /// would. Null if the work failed, or the recording does not begin with the readings that were tracked.
    /// </summary>
    /// <param name="progress">As <see cref="TrackingOptions.Progress"/>.</param>
    public SessionResult? Complete(IReadingSource recording, Action<int>? progress, CancellationToken cancellation)
    {
        _isStopped = true;
        while (!_thread.Join(PollInterval))
            cancellation.ThrowIfCancellationRequested();
        if (Interlocked.Exchange(ref _pipeline, null) is not { } pipeline)
            return null;
        try
        {
            using var readings = recording.Read().GetEnumerator();
            if (!SkipTracked(readings))
                return null;
            LogHeadStart(_log, _frameCount);
            _progress = progress;
            progress?.Invoke(_frameCount);
            while (readings.MoveNext())
            {
                cancellation.ThrowIfCancellationRequested();
                pipeline.Add(readings.Current);
            }

            return pipeline.Finish();
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            LogFailure(_log, error.GetType().Name);
            return null;
        }
    }

    /// <summary>Does not wait: the thread ends after the reading that it is working on.</summary>
    public void Dispose() => _isStopped = true;

    /// <summary>False if they differ, as when the end of the file was cut off after a crash and sent again.</summary>
    private bool SkipTracked(IEnumerator<Reading> readings)
    {
        var stored = new ReadingDigest();
        while (stored.Count < _tracked.Count && readings.MoveNext())
            stored.Add(readings.Current);
        return stored.Matches(_tracked);
    }

    private void Follow(string path, TrackingOptions options)
    {
        try
        {
            LowPriority.ApplyToThisThread();
            var recording = new RecordingReader(path);
            var tail = new RecordingTail(recording);
            _pipeline = new(recording.Info, options with { Progress = CountFrames }, PipelineMode.Final);
            bool GoesOn() => !_isStopped && _frameCount < MostFrames;
            while (GoesOn())
            {
                foreach (var reading in tail.ReadNew().TakeWhile(_ => GoesOn()))
                {
                    _pipeline.Add(reading);
                    _tracked.Add(reading);
                }

                Thread.Sleep(PollInterval);
            }
        }
        catch (Exception error)
        {
            _pipeline = null;
            LogFailure(_log, error.GetType().Name);
        }
    }

    private void CountFrames(int count)
    {
        _frameCount = count;
        _progress?.Invoke(count);
    }

    [LoggerMessage(LogLevel.Debug, "An analysis goes on from {Frames} frames that were tracked during the recording")]
    private static partial void LogHeadStart(ILogger log, int frames);

    // An exception's message may name a file or quote data, so only its type is logged.
    [LoggerMessage(LogLevel.Debug, "An early analysis was given up after a {ErrorType}")]
    private static partial void LogFailure(ILogger log, string errorType);
}
