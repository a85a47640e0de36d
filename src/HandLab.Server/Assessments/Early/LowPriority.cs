using System.Runtime.InteropServices;

namespace HandLab.Server.Assessments.Early;

/// <summary>Has the operating system run a thread on the processor time that other threads leave.</summary>
internal static class LowPriority
{
    // At this nice value a thread gets about a tenth of a processor that an ordinary thread wants too.
    private const int Nice = 10;

    // PRIO_PROCESS with an id of zero, which on Linux means the calling thread alone.
    private const int ByProcess = 0;
    private const int CallingThread = 0;

    /// <summary>This cannot be undone, so call it only on a thread of your own.</summary>
    public static void ApplyToThisThread()
    {
        // On Linux, .NET leaves the priority of a thread as it is.
        if (OperatingSystem.IsLinux())
            _ = SetPriority(ByProcess, CallingThread, Nice);
        else
            Thread.CurrentThread.Priority = ThreadPriority.Lowest;
    }

    [DllImport("libc", EntryPoint = "setpriority")]
    private static extern int SetPriority(int which, int who, int priority);
}
