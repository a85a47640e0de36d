using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace HandLab.Benchmarks.Speed;

internal static class PieceSpeed
{
    /// <summary>Runs a BenchmarkDotNet class, and prints only its table.</summary>
    public static void Print<T>()
    {
        var config = ManualConfig
            .CreateEmpty()
            .AddColumnProvider(BenchmarkDotNet.Columns.DefaultColumnProviders.Instance)
            .AddLogger(BenchmarkDotNet.Loggers.NullLogger.Instance)
            .AddJob(
                Job.ShortRun.WithWarmupCount(6).WithIterationCount(8).WithToolchain(InProcessEmitToolchain.Instance)
            )
            .WithArtifactsPath(Path.Combine(SharedData.RepositoryRoot, "artifacts", "benchmarks"));
        BenchmarkDotNet.Exporters.MarkdownExporter.Console.ExportToLog(
            BenchmarkRunner.Run<T>(config),
            BenchmarkDotNet.Loggers.ConsoleLogger.Default
        );
    }
}
