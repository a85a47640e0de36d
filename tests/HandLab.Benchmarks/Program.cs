using HandLab.Benchmarks;
using HandLab.Benchmarks.Accuracy;
using HandLab.Benchmarks.Accuracy.FingerPaper;
using HandLab.Benchmarks.Accuracy.Ranges;
using HandLab.Benchmarks.Accuracy.Segments;
using HandLab.Benchmarks.Speed;
using HandLab.Benchmarks.Speed.Load;

if (args is ["tune", .. var names])
    return Tuner.Run(names);

static Action Waiting(Func<Task> print) => () => print().GetAwaiter().GetResult();

(string Title, bool NeedsData, Action Print)[] speed =
[
    ("A frame with stickers", false, PieceSpeed.Print<StickerSpeed>),
    ("A frame of a bare hand", false, PieceSpeed.Print<FingerSpeed>),
    ("A frame by the finger paper's method", false, PieceSpeed.Print<FingerPaperSpeed>),
    ("A pair of IMU samples", false, PieceSpeed.Print<ImuSpeed>),
    ("Whole commands", false, Waiting(CommandSpeed.PrintAsync)),
    ("Restart", false, Waiting(RestartSpeed.PrintAsync)),
    ("The live page", false, Waiting(LivePageSpeed.PrintDelayAsync)),
    ("From Stop to the result", false, Waiting(StopToResult.PrintAsync)),
    ("Sessions at once", false, Waiting(ClinicLoad.PrintAsync)),
    ("Queries", false, Waiting(QuerySpeed.PrintAsync)),
    ("An hour's session", false, Waiting(LivePageSpeed.PrintHourAsync)),
];
(string Title, bool NeedsData, Action Print)[] accuracy =
[
    ("Stickers on rendered phantom scenes", true, WristReport.PrintPhantom),
    ("Stickers on simulated scenes", false, WristReport.PrintSimulated),
    ("IMU pairs on reference recordings", true, ImuReport.PrintReference),
    ("IMU pairs on virtual rigs", false, ImuReport.PrintRigs),
    ("Fusion", true, WristReport.PrintFusion),
    ("Fingers on rendered phantom scenes", true, FingerReport.PrintPhantom),
    ("Fingers on other rendered hands", false, FingerReport.PrintRendered),
    ("Fingers in photographs, and from two views", false, FingerViewsReport.Print),
    ("Ranges of the fingers from a plain camera", true, RangeReport.PrintFingers),
    ("Ranges of the thumb from a plain camera", true, RangeReport.PrintThumb),
    ("A real hand from sixteen cameras", true, ManyViews.Print),
    ("The profile of a bare hand", false, ProfileReport.PrintFingers),
    ("The profile of a palm with stickers", false, ProfileReport.PrintStickers),
    ("The wrist without stickers", true, FingerReport.PrintWrist),
    ("Protocols: tapping and open-close", false, ProtocolReport.PrintRepeated),
    ("Protocols: total motion and opposition", false, ProtocolReport.PrintTotals),
    ("The finger paper's experiment", false, FingerPaperReport.PrintExperiment),
    ("The finger paper against other searches", false, FingerPaperReport.PrintSearches),
    ("The finger paper on phantom scenes and real clips", true, FingerPaperReport.PrintRecordings),
    ("Segment lengths in the planar experiment", false, SegmentReport.PrintExperiment),
    ("Segment lengths on spatial rigs", false, SegmentReport.PrintRigs),
];
foreach (
    var (title, needsData, print) in (args is ["speed", ..] ? speed : accuracy).Where(table =>
        args.Skip(1).All(word => table.Title.Contains(word, StringComparison.OrdinalIgnoreCase))
    )
)
{
    Console.WriteLine($"\n## {title}\n");
    if (needsData && !SharedData.IsPresent)
        Console.WriteLine($"Skipped: the reference recordings are not at {SharedData.Folder}.");
    else
        print();
}

return 0;
