using MathNet.Numerics.Distributions;

namespace HandLab.Simulation.Camera;

/// <summary>Gaussian noise over the picture that neighbouring pixels share, so that averaging a patch does not remove it.</summary>
internal sealed class SmoothNoise
{
    private readonly double[] _grid;
    private readonly int _cellPixels,
        _columns;

    public SmoothNoise(Random random, int cellPixels)
    {
        (_cellPixels, _columns) = (cellPixels, Scene.Width / cellPixels + 2);
        _grid = new double[_columns * (Scene.Height / cellPixels + 2)];
        Normal.Samples(random, _grid, 0, 1);
    }

    public double At(int x, int y)
    {
        var (cell, right, down) = (
            y / _cellPixels * _columns + x / _cellPixels,
            (double)(x % _cellPixels) / _cellPixels,
            (double)(y % _cellPixels) / _cellPixels
        );
        return double.Lerp(
            double.Lerp(_grid[cell], _grid[cell + 1], right),
            double.Lerp(_grid[cell + _columns], _grid[cell + _columns + 1], right),
            down
        );
    }
}
