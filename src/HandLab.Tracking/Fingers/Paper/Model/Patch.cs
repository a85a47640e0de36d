using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Fingers.Paper.Model;

/// <summary>One bone as the picture shows it, in pixels: a flat trapezium, or a truncated cone between two spheres.</summary>
internal readonly struct Patch
{
    // A patch hides only what lies well inside it, or it would hide the edges of the next bone at their joint.
    private const double Inner = 0.85;

    private readonly Vec2 _start,
        _axis,
        _across,
        _low,
        _high;
    private readonly double _startDepth,
        _endDepth,
        _startRadius,
        _endRadius;
    private readonly bool _isRound;

    /// <param name="hinge">The direction of a flat patch's width; null for a cone.</param>
    public Patch(Vec3 start, Vec3 end, double startRadius, double endRadius, Vec3? hinge)
    {
        (_start, _axis, _startDepth, _endDepth) = (
            OrthoPose.Flatten(start),
            OrthoPose.Flatten(end - start),
            start.Z,
            end.Z
        );
        (_startRadius, _endRadius, _isRound, Length) = (startRadius, endRadius, hinge is null, _axis.Length);
        Direction = Length > 1e-9 ? _axis / Length : new(1, 0);
        _across = hinge is { } width ? OrthoPose.Flatten(width) : new(-Direction.Y, Direction.X);
        _across *= Direction.Cross(_across) < 0 ? -1 : 1;
        var reach = Math.Max(startRadius, endRadius);
        (_low, _high) = (
            new(Math.Min(start.X, end.X) - reach, Math.Min(start.Y, end.Y) - reach),
            new(Math.Max(start.X, end.X) + reach, Math.Max(start.Y, end.Y) + reach)
        );
    }

    public double Length { get; }
    public Vec2 Direction { get; }

    /// <summary>The outline's farthest point along the bone.</summary>
    public ModelEdge End => new(_start + _axis + Direction * (_isRound ? _endRadius : 0), Direction, _endRadius);

    /// <summary>A point on one of the two laterals, whose side is 1 or -1.</summary>
    public ModelEdge Lateral(double share, int side) =>
        new(
            _start + _axis * share + _across * (side * Radius(share)),
            new Vec2(-Direction.Y, Direction.X) * side,
            Length
        );

    public double Depth(double share) => _startDepth + (_endDepth - _startDepth) * share;

    /// <summary>Whether the patch lies in front of a point.</summary>
    public bool Hides(Vec2 pixel, double depth)
    {
        if (pixel.X < _low.X || pixel.X > _high.X || pixel.Y < _low.Y || pixel.Y > _high.Y)
            return false;
        var offset = pixel - _start;
        if (!_isRound)
        {
            var area = _axis.Cross(_across);
            var (along, sideways) = (offset.Cross(_across) / area, _axis.Cross(offset) / area);
            return along is >= 0 and <= 1 && Math.Abs(sideways) < Inner * Radius(along) && Depth(along) < depth;
        }

        var share =
            Length > 1e-9 ? Math.Clamp(offset.Dot(Direction) / Length, 0, 1)
            : _endDepth < _startDepth ? 1
            : 0;
        var (radius, apartSquared) = (Radius(share), (offset - _axis * share).LengthSquared);
        return apartSquared < Inner * Inner * radius * radius
            && Depth(share) - Math.Sqrt(radius * radius - apartSquared) < depth;
    }

    /// <summary>The sphere at its start is the end of the bone before, or lies in the palm.</summary>
    public void Draw(Silhouette silhouette)
    {
        var (end, near, far) = (_start + _axis, _across * _startRadius, _across * _endRadius);
        silhouette.AddConvex([_start + near, end + far, end - far, _start - near]);
        if (_isRound)
            silhouette.AddDisc(end, _endRadius);
    }

    private double Radius(double share) => _startRadius + (_endRadius - _startRadius) * share;
}
