namespace HandLab.Tracking;

/// <summary>What a method follows.</summary>
internal enum Technique
{
    Stickers,
    Fingers,
    Imu,
    Markers,
    Typed,

    /// <summary>A therapist's three points on a picture, used as a goniometer.</summary>
    Drawn,
}

/// <summary>How a method departs from its technique's default.</summary>
internal enum Variant
{
    Default,
    Paper,
    Stills,
    Unaligned,
}

/// <summary>The motion sensors that were fused with a camera.</summary>
internal enum FusedWith
{
    Nothing,
    HandImu,
    WristImus,
    FingertipImus,
}

/// <summary>How a value was measured. Rules read its parts; its name is only for storing and exporting.</summary>
internal sealed record Method(Technique Technique, Variant Variant = Variant.Default)
{
    private static readonly Dictionary<string, Method> ByName = (
        from technique in Enum.GetValues<Technique>()
        from variant in Enum.GetValues<Variant>()
        from lacksDepth in (bool[])[false, true]
        from fusedWith in Enum.GetValues<FusedWith>()
        from includesManual in (bool[])[false, true]
        select new Method(technique, variant)
        {
            LacksDepth = lacksDepth,
            FusedWith = fusedWith,
            IncludesManual = includesManual,
        }
    ).ToDictionary(method => method.Name);

    public static Method Typed { get; } = new(Technique.Typed);

    public static Method Drawn { get; } = new(Technique.Drawn);

    /// <summary>A therapist measured it, and no tracker.</summary>
    public bool IsManual => Technique is Technique.Typed or Technique.Drawn;

    /// <summary>It is a sum, some of whose parts a therapist measured by another method.</summary>
    public bool IncludesManual { get; init; }

    /// <summary>A camera that could have used depth had none.</summary>
    public bool LacksDepth { get; init; }

    public FusedWith FusedWith { get; init; }

    /// <summary>Such as "stickers-no-depth+imu".</summary>
    public string Name
    {
        get
        {
            var variant = Variant == Variant.Default ? "" : $"-{Variant}";
            var depth = LacksDepth ? "-no-depth" : "";
            var fusion = FusedWith switch
            {
                FusedWith.HandImu => "+hand-imu",
                FusedWith.WristImus => "+imu",
                FusedWith.FingertipImus => "+fingertips",
                _ => "",
            };
            var manual = IncludesManual ? "+manual" : "";
            return $"{Technique}{variant}{depth}{fusion}{manual}".ToLowerInvariant();
        }
    }

    /// <summary>The method that was stored under a name.</summary>
    public static Method Named(string name) =>
        ByName.GetValueOrDefault(name) ?? throw new FormatException($"This HandLab knows no method named {name}.");

    public override string ToString() => Name;
}
