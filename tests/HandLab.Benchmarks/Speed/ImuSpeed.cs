using BenchmarkDotNet.Attributes;
using HandLab.Simulation.Inertial;
using HandLab.Tracking.Inertial.Filter;
using HandLab.Tracking.Inertial.Input;

namespace HandLab.Benchmarks.Speed;

/// <summary>The cost of one pair of samples in the default filter, over 3,000 from a cold start, beside the same filter on plain matrices.</summary>
[MemoryDiagnoser]
public class ImuSpeed
{
    private const int Pairs = 3000;

    private (ScreenedSample First, ScreenedSample Second)[] _pairs = [];

    /// <summary>Corrections come ten times a second, so a slower sensor costs more for each sample.</summary>
    [Params(50, 100)]
    public int Hertz { get; set; }

    [GlobalSetup]
    public void Simulate() =>
        _pairs = [
            .. new VirtualLinkage(new() { Rate = Hertz })
                .Samples()
                .Take(Pairs)
                .Select(pair =>
                    (new ScreenedSample(pair.First, 1.0 / Hertz), new ScreenedSample(pair.Second, 1.0 / Hertz))
                ),
        ];

    [Benchmark(Baseline = true, OperationsPerInvoke = Pairs)]
    public void PlainMatrices() => Run(new(new(), size => new MatrixKalmanAlgebra(size)));

    [Benchmark(OperationsPerInvoke = Pairs)]
    public void Live() => Run(new(new()));

    [Benchmark(OperationsPerInvoke = Pairs)]
    public void Smoothed() => JointSmoother.Run([.. _pairs], new(), (_, _, _) => { });

    private void Run(JointFilter filter)
    {
        foreach (var (first, second) in _pairs)
            filter.Add(first, second);
    }
}
