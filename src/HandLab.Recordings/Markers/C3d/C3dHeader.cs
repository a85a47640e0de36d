namespace HandLab.Recordings.Markers.C3d;

/// <summary>Where a C3D file keeps its points and what they mean, from its first block and its parameters.</summary>
internal sealed class C3dHeader
{
    public const int BlockBytes = 512;

    private const int MostParameterBlocks = 255;

    private readonly string _path;
    private readonly byte[] _block = new byte[BlockBytes];
    private readonly C3dParameters _parameters;

    public C3dHeader(string path, Stream file)
    {
        _path = path;
        if (
            file.ReadAtLeast(_block, BlockBytes, throwOnEndOfStream: false) < BlockBytes
            || _block[0] * BlockBytes > file.Length
        )
        {
            throw Damaged($"byte {file.Length}", "the file ends before its parameters");
        }

        file.Position = (_block[0] - 1) * BlockBytes;

        // The section's own count of blocks is often wrong, so its chain of records is followed instead.
        var section = new byte[Math.Min(MostParameterBlocks * BlockBytes, file.Length - file.Position)];
        file.ReadExactly(section);
        Processor = (C3dProcessor)section[3];
        if (!Enum.IsDefined(Processor))
        {
            throw Damaged(
                $"block {_block[0]}",
                $"processor type {section[3]} is none of Intel (84), DEC (85) and MIPS (86)"
            );
        }

        var blocksBeforeData = Word(9) - _block[0];
        _parameters = new(
            blocksBeforeData > 0 ? section[..Math.Min(section.Length, blocksBeforeData * BlockBytes)] : section,
            Processor
        );

        PointCount = (int)Agreed("POINT:USED", 2, Word(2));
        Scale = Agreed("POINT:SCALE", 7, Real(7));
        Rate = Agreed("POINT:RATE", 11, Real(11));
        var dataBlock = Agreed("POINT:DATA_START", 9, Word(9));
        if (!(dataBlock > _block[0] && dataBlock <= ushort.MaxValue))
            throw Damaged("header word 9", $"the points cannot start in block {dataBlock}");
        if (!double.IsFinite(Scale) || Scale == 0)
            throw Damaged("header word 7", $"the scale is {Scale}");
        if (Rate is not (>= 0.01 and <= 100_000))
            throw Damaged("header word 11", $"the frame rate is {Rate:G6} Hz");
        if (PointCount is < 1 or > Limits.Markers)
        {
            throw new BadInputException(
                $"{path}, POINT:USED: the file has {PointCount} markers. From 1 to {Limits.Markers} can be read."
            );
        }

        DataStart = ((long)dataBlock - 1) * BlockBytes;
    }

    public C3dProcessor Processor { get; }
    public int PointCount { get; }
    public double Rate { get; }
    public long DataStart { get; }

    /// <summary>The size of an integer step in the file's unit. Negative when the values are floats, which are not scaled.</summary>
    public double Scale { get; }

    public int ValueBytes => Scale < 0 ? 4 : 2;

    /// <summary>Four values a point, then the analogue samples.</summary>
    public int FrameBytes => (4 * PointCount + Word(3)) * ValueBytes;

    /// <summary>Analogue samples a frame by the parameters, where that differs from the header's count, on which every frame's place depends.</summary>
    public double? DisputedAnalogCount =>
        _parameters.Number("ANALOG:USED") * _parameters.Number("ANALOG:RATE") / Rate is { } count
        && Math.Abs(count - Word(3)) > 0.5
            ? count
            : null;

    public string? Unit => _parameters.Texts("POINT:UNITS").FirstOrDefault(unit => unit.Length > 0);

    /// <summary>Counted from 1.</summary>
    public long FirstFrame => Math.Max(1, TrialField("START") ?? Word(4));

    public long FrameCount
    {
        get
        {
            var count = _parameters.Number("POINT:FRAMES") is { } stated and >= 1
                ? (long)stated
                : Math.Max(0, Word(5) - Word(4) + 1);

            // Sixteen bits stop at 65535, or wrap round. Longer trials have their count in one of two other places.
            var longCount = (long?)_parameters.Number("POINT:LONG_FRAMES") ?? TrialField("END") - FirstFrame + 1;
            return longCount > ushort.MaxValue ? longCount.Value : count;
        }
    }

    /// <summary>A parameter holds at most 255 labels; the rest are in LABELS2 and so on.</summary>
    public string[] Labels =>
        [
            .. Enumerable
                .Range(1, 1 + PointCount / 255)
                .SelectMany(part => _parameters.Texts(part == 1 ? "POINT:LABELS" : $"POINT:LABELS{part}"))
                .Concat(Enumerable.Repeat("", PointCount))
                .Take(PointCount),
        ];

    /// <summary>Model outputs that are stored as points but are not positions.</summary>
    public HashSet<string> NonPositions =>
        [
            .. "ANGLES FORCES MOMENTS POWERS SCALARS"
                .Split(' ')
                .SelectMany(kind => _parameters.Texts($"POINT:{kind}"))
                .Where(label => label.Length > 0),
        ];

    private int Word(int number) => Processor.Word(_block.AsSpan(2 * number - 2));

    private double Real(int number) => Processor.Real(_block.AsSpan(2 * number - 2));

    private long? TrialField(string end) =>
        (
            _parameters.Number($"TRIAL:ACTUAL_{end}_FIELD")
            + 65536 * (_parameters.Number($"TRIAL:ACTUAL_{end}_FIELD", 1) ?? 0)
        )
            is { } frame
                and >= 0
                and <= uint.MaxValue
            ? (long)frame
            : null;

    /// <summary>A value that the file holds twice. One copy may be left at zero; if they differ otherwise, either could be the wrong one.</summary>
    private double Agreed(string parameter, int word, double inHeader)
    {
        var stated = _parameters.Number(parameter) ?? 0;
        if (stated == 0 || inHeader == 0)
            return stated + inHeader;

        // Of a float file's scale only the sign matters.
        return Math.Abs(stated / inHeader - 1) < 1e-4 || (stated < 0 && inHeader < 0)
            ? stated
            : throw Damaged($"header word {word}", $"it says {inHeader:G6}, but {parameter} says {stated:G6}");
    }

    private BadInputException Damaged(string place, string cause) =>
        new($"{_path}, {place}: {cause}. The C3D file is damaged: export or copy it again.");
}
