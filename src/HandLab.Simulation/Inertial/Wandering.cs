using HandLab.Kinematics.Geometry;

namespace HandLab.Simulation.Inertial;

/// <summary>A smooth random vector over time: on each axis, sines of frequencies within a band, with the given RMS.</summary>
internal sealed class Wandering(Random random, double rms, double lowestHertz, double highestHertz)
{
    private const int Sines = 5;

    private readonly (double Rate, double Phase, double Size)[] _sines =
    [
        .. Enumerable
            .Range(0, 3 * Sines)
            .Select(index =>
            {
                // Quicker parts are smaller, as in a limb's movement.
                var share = (index % Sines + random.NextDouble()) / Sines;
                return (
                    2 * Math.PI * lowestHertz * Math.Pow(highestHertz / lowestHertz, share),
                    2 * Math.PI * random.NextDouble(),
                    rms * (1 - 0.85 * share)
                );
            }),
    ];

    public Vec3 At(double time) => new(Axis(0, time), Axis(1, time), Axis(2, time));

    public double Axis(int axis, double time)
    {
        var sum = 0.0;
        foreach (var (rate, phase, size) in _sines.AsSpan(axis * Sines, Sines))
            sum += size * Math.Sin(rate * time + phase);
        return sum;
    }
}
