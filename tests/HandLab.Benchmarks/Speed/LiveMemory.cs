using HandLab.Benchmarks.Accuracy;
using HandLab.Kinematics;
using HandLab.Simulation.Inertial;
using HandLab.Tracking;

namespace HandLab.Benchmarks.Speed;

/// <summary>What the live pipeline holds on to after an hour of two IMUs, beside what it holds after six minutes.</summary>
internal static class LiveMemory
{
    public static void Print()
    {
        var rig = new VirtualLinkage(ImuRigs.Hour);
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var (pipeline, early) = (new SessionPipeline(rig.Info, new(Side.Right), PipelineMode.Live), default(long?));
        foreach (var reading in rig.Read())
        {
            pipeline.Add(reading);
            if (reading.Time >= 360)
                early ??= GC.GetTotalMemory(forceFullCollection: true) - before;
        }

        var late = GC.GetTotalMemory(forceFullCollection: true) - before;
        GC.KeepAlive(pipeline);
        Console.WriteLine($"Live IMU pipeline: {early / 1024} KB after six minutes, {late / 1024} KB after an hour; ratio {(double?)late / early:0.00}.");
    }
}
