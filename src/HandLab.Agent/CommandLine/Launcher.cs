using System.CommandLine;
using HandLab.Recordings;

namespace HandLab.Agent.CommandLine;

/// <summary>Runs a command, and turns bad input into one message and exit code 2.</summary>
internal static class Launcher
{
    private const int BadInput = 2,
        Interrupted = 130;

    public static async Task<int> RunAsync(Command root, string[] args)
    {
        var parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Errors is [var first, ..])
            {
                throw new BadInputException(
                    $"{first.Message.ReplaceLineEndings(" ").Replace("\t", "")} Add --help to see how the command is used."
                );
            }

            // The timeout is how long a server may take to stop its database after Ctrl+C.
            return await parsed.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(60) }
            );
        }
        catch (Exception error) when (error is BadInputException or IOException or UnauthorizedAccessException)
        {
            await Console.Error.WriteLineAsync($"handlab: {error.Message}");
            return BadInput;
        }
        catch (OperationCanceledException)
        {
            return Interrupted;
        }
    }
}
