using HandLab.Recordings.Streams;

namespace HandLab.Server.Sessions;

/// <summary>Sources whose hand is not the patient's. Their values count as simulated, and are kept apart from the patient's own.</summary>
internal static class StandIns
{
    /// <summary>For queries, which cannot call a method.</summary>
    public static readonly SourceKind[] Kinds = [SourceKind.Simulator, SourceKind.Replay];

    public static bool IsStandIn(this SourceKind source) => Kinds.Contains(source);

    public static bool IsStandIn(this SourceKind? source) => source?.IsStandIn() == true;
}
