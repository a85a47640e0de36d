namespace HandLab.Server.Api;

/// <summary>A request that cannot be carried out. Pages show the message; the API sends it with the status.</summary>
internal sealed class RefusalException(int status, string message) : Exception(message)
{
    public int Status => status;

    public static RefusalException Invalid(string message) => new(StatusCodes.Status400BadRequest, message);

    public static RefusalException NotFound(string what) =>
        new(StatusCodes.Status404NotFound, $"There is no such {what}.");

    public static RefusalException Conflict(string message) => new(StatusCodes.Status409Conflict, message);
}
