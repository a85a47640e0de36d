namespace HandLab.Recordings;

/// <summary>A problem that the user can fix. The message is shown as it is, so it names the place, the cause and what to do.</summary>
internal class BadInputException(string message, Exception? cause = null) : Exception(message, cause);
