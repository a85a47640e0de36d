namespace HandLab.Agent;

/// <param name="Server">With a trailing slash. Null uses the server that the station is paired with.</param>
/// <param name="Name">What the dashboard calls the station. It is set when pairing.</param>
internal sealed record AgentOptions(Uri? Server, string? PairingCode, string Name, string DataFolder);
