using HandLab.Recordings.Wire;

namespace HandLab.Server.Live;

/// <summary>Turns one session's readings into updates for its viewers.</summary>
internal interface ILiveView
{
    /// <summary>Takes in what was recorded before the live view began, as after a restart of the server.</summary>
    void CatchUp(IEnumerable<Packet> earlier);

    /// <summary>An update, if one is due.</summary>
    LiveUpdate? Add(LiveItem item);
}
