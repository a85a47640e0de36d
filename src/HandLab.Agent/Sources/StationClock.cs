using System.Diagnostics;

namespace HandLab.Agent.Sources;

/// <summary>The clock that all of a station's devices are put on. Unlike the calendar's, it never jumps.</summary>
internal static class StationClock
{
    private static readonly long Start = Stopwatch.GetTimestamp();

    /// <summary>In seconds.</summary>
    public static double Now => Stopwatch.GetElapsedTime(Start).TotalSeconds;
}
