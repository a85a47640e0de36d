using System.Diagnostics;
using HandLab.Benchmarks;
using HandLab.Simulation.Inertial;
using HandLab.Tests.Support;

namespace HandLab.SystemTests.Support;

/// <summary>Devices on cables that can be pulled: a webcam behind the kernel's own interface, and a board with two IMUs on a pseudo-terminal.</summary>
internal sealed class Bench : IDisposable
{
    // The loader splits LD_PRELOAD at spaces, so this folder's name has none.
    private readonly string _folder = Directory.CreateTempSubdirectory("handlab-bench-").FullName;
    private readonly byte[] _picture;
    private Process? _cable;

    public Bench(byte[] picture)
    {
        _picture = picture;
        var (source, library) = (
            Path.Combine(SharedData.RepositoryRoot, "tests/HandLab.SystemTests/Support/fake-webcam.c"),
            Path.Combine(_folder, "webcam.so")
        );
        using var compiler = Process.Start(
            "cc",
            [
                "-Wall",
                "-Wextra",
                "-Werror",
                "-U_FORTIFY_SOURCE",
                "-shared",
                "-fPIC",
                "-Wl,-soname,libudev.so.1",
                source,
                "-o",
                library,
            ]
        );
        compiler.WaitForExit();
        Assert.Equal(0, compiler.ExitCode);
        Environment = new()
        {
            ["LD_PRELOAD"] = library,
            ["FAKE_WEBCAM"] = _folder,
            ["SDL_CAMERA_DRIVER"] = "v4l2",
        };
        PlugIn();
    }

    /// <summary>For a process that is to see the webcam.</summary>
    public Dictionary<string, string?> Environment { get; }

    public string Port => Path.Combine(_folder, "tty");

    public void PlugIn()
    {
        File.WriteAllBytes(Path.Combine(_folder, "picture"), _picture);
        File.Move(Path.Combine(_folder, "picture"), Path.Combine(_folder, "video0"));
        var cable = _cable = Process.Start(
            new ProcessStartInfo("socat", ["-u", "STDIN", $"PTY,link={Port},rawer,wait-slave"])
            {
                RedirectStandardInput = true,
                RedirectStandardError = true,
            }
        )!;
        new Thread(() => Send(cable.StandardInput.BaseStream)) { IsBackground = true }.Start();
    }

    public void Unplug()
    {
        File.Delete(Path.Combine(_folder, "video0"));
        _cable?.Kill();
        _cable?.WaitForExit();
        File.Delete(Port);
    }

    public void Dispose()
    {
        Unplug();
        Directory.Delete(_folder, recursive: true);
    }

    /// <summary>At 100 Hz. Every tenth frame of the second sensor is garbled.</summary>
    private static void Send(Stream board)
    {
        var clock = Stopwatch.StartNew();
        try
        {
            foreach (var (count, (first, second)) in new VirtualLinkage(new() { Duration = 600 }).Samples().Index())
            {
                Thread.Sleep(Math.Max(0, 10 * count - (int)clock.ElapsedMilliseconds));
                board.Write([
                    .. SerialFrames.Encode(0, count, count * 10_000, first),
                    .. SerialFrames.Encode(1, count, count * 10_000, second)[..(count % 10 == 0 ? 11 : 27)],
                ]);
                board.Flush();
            }
        }
        catch (IOException)
        {
            // Its cable was pulled.
        }
    }
}
