using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;
using HandLab.Benchmarks.Speed.Load;
using HandLab.Tests.Support;

namespace HandLab.SystemTests.Support;

/// <summary>The built handlab command, as a process of its own.</summary>
internal sealed class HandLabProcess : IAsyncDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string?> _output = [],
        _errors = [];

    public HandLabProcess(
        IEnumerable<string> arguments,
        string? connectionString = null,
        Dictionary<string, string?>? environment = null
    )
    {
        // With that signal ignored, a write beyond a size limit fails as one to a full disk does.
        var start = new ProcessStartInfo(
            "sh",
            ["-c", "trap '' XFSZ; exec dotnet \"$@\"", "sh", BuiltCommand.Path, .. arguments]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetTempPath(),
        };
        foreach (
            var (name, value) in (environment ?? [])
                .Prepend(new("HANDLAB_REDIS", null))
                .Prepend(new("ConnectionStrings__HandLab", connectionString))
        )
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => _output.Enqueue(line.Data);
        _process.ErrorDataReceived += (_, line) => _errors.Enqueue(line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;
    public string Output => string.Join('\n', _output).Trim();
    public string Errors => string.Join('\n', _errors).Trim();

    public static async Task<(int ExitCode, string Output, string Errors)> RunAsync(params string[] arguments)
    {
        await using var process = new HandLabProcess(arguments);
        return (await process.ExitCodeAsync(), process.Output, process.Errors);
    }

    public async Task<int> ExitCodeAsync()
    {
        await _process.WaitForExitAsync(TestData.Cancellation).WaitAsync(Wait.Patience, TestData.Cancellation);
        return _process.ExitCode;
    }

    /// <summary>Waits for the pattern in what the process prints, and returns its first group.</summary>
    public async Task<string> ExpectAsync(string pattern)
    {
        var printed = await Wait.UntilAsync(
            () => Task.FromResult($"{Output}\n{Errors}"),
            text => Regex.IsMatch(text, pattern) || _process.HasExited,
            pattern
        );
        Assert.Matches(pattern, printed);
        return Regex.Match(printed, pattern).Groups[1].Value;
    }

    /// <summary>As a service manager would ask.</summary>
    public async Task StopAsync()
    {
        if (_process.HasExited)
            return;
        using var signal = Process.Start("sh", ["-c", $"kill {_process.Id}"]);
        await _process.WaitForExitAsync(CancellationToken.None).WaitAsync(Wait.Patience);
    }

    /// <summary>With no chance to clean up.</summary>
    public void Kill()
    {
        _process.Kill();
        SpinWait.SpinUntil(() => _process.HasExited, Wait.Patience);
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        TestContext.Current.TestOutputHelper?.WriteLine(Errors);
        _process.Dispose();
    }
}
