using System.IO.Ports;
using HandLab.Agent.Sources;
using HandLab.Recordings.Imus;
using HandLab.Recordings.Streams;

namespace HandLab.Agent.Devices.Serial;

/// <summary>A microcontroller with IMUs on a serial port, as in the IMU paper.</summary>
internal sealed class SerialImus(SerialSetup setup, ImuHints hints, TextWriter log) : IDevice
{
    // Opening the port restarts many boards, which then take a few seconds to start their sensors.
    private const double StartSeconds = 8,
        SilentSeconds = 2;

    // A board prints its header once, so it is remembered from one opening to the next.
    private readonly LineDecoder _lines = new(hints.Header);
    private readonly HashSet<Quantity> _told = [];

    public string Name => setup.Port;

    public SourceInfo Info { get; } = new(SourceKind.Device, [.. setup.Places.Select(StreamNames.Imu)]);

    public IEnumerable<Captured> Read(CancellationToken stop)
    {
        using var port = Open();
        var (board, buffer) = (new SerialBoard(setup, hints, _lines, Tell), new byte[1 << 14]);
        for (var (deadline, hasBytes) = (StationClock.Now + StartSeconds, false); !stop.IsCancellationRequested; )
        {
            var count = ReadSome(port, buffer);
            hasBytes |= count > 0;
            foreach (var captured in board.Push(buffer.AsSpan(0, count), StationClock.Now))
            {
                (deadline, hasBytes) = (StationClock.Now + SilentSeconds, false);
                yield return captured;
            }

            if (StationClock.Now > deadline)
            {
                throw new IOException(
                    hasBytes
                        ? $"What {setup.Port} sends is neither frames nor lines of 6 to 8 numbers. Check --baud, or name the numbers with --columns."
                        : $"{setup.Port} sends nothing. Check the cable and the board."
                );
            }
        }
    }

    private void Tell(Quantity quantity, string inference)
    {
        if (_told.Add(quantity))
            log.WriteLine(inference);
    }

    private int ReadSome(SerialPort port, byte[] buffer)
    {
        try
        {
            return port.Read(buffer, 0, buffer.Length);
        }
        catch (TimeoutException)
        {
            return 0;
        }
        catch (Exception error)
            when (error
                    is IOException
                        or InvalidOperationException
                        or OperationCanceledException
                        or UnauthorizedAccessException
            )
        {
            throw new IOException($"{setup.Port} was unplugged.", error);
        }
    }

    private SerialPort Open()
    {
        var port = new SerialPort(setup.Port, setup.Baud) { ReadTimeout = 200, ReadBufferSize = 1 << 16 };
        try
        {
            port.Open();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            port.Dispose();
            var isThere =
                File.Exists(setup.Port)
                || SerialPort.GetPortNames().Contains(setup.Port, StringComparer.OrdinalIgnoreCase);
            throw new IOException(
                isThere
                    ? $"{setup.Port} cannot be opened. Close any serial monitor; on Linux, join the dialout group."
                    : $"{setup.Port} is not plugged in.",
                error
            );
        }

        try
        {
            // Boards with their own USB send nothing until this is set.
            port.DtrEnable = true;
        }
        catch (IOException)
        {
            // A virtual port has no such line.
        }

        return port;
    }
}
