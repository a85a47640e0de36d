using HandLab.Kinematics.Geometry;

namespace HandLab.Simulation.Body;

/// <summary>Everything within a radius of a line segment.</summary>
internal readonly record struct Capsule(Vec3 From, Vec3 To, double Radius)
{
    public static Capsule operator *(Pose pose, Capsule capsule) =>
        new(pose * capsule.From, pose * capsule.To, capsule.Radius);

    /// <summary>From the nearest point of the segment to the given point.</summary>
    public Vec3 Outward(Vec3 point)
    {
        var axis = To - From;
        return point - From - axis * Math.Clamp((point - From).Dot(axis) / axis.LengthSquared, 0, 1);
    }

    /// <summary>How far a ray from the origin travels before it enters; infinite for a miss.</summary>
    public double Hit(Vec3 unitDirection)
    {
        var axis = To - From;
        var (axisSquared, along, start) = (axis.LengthSquared, axis.Dot(unitDirection), -axis.Dot(From));
        var quadratic = axisSquared - along * along;
        var linear = -axisSquared * unitDirection.Dot(From) - start * along;
        var discriminant =
            linear * linear - quadratic * (axisSquared * (From.LengthSquared - Radius * Radius) - start * start);
        if (discriminant < 0)
            return double.PositiveInfinity;
        var distance = (-linear - Math.Sqrt(discriminant)) / quadratic;
        var height = start + distance * along;
        if (height > 0 && height < axisSquared)
            return distance;

        var end = height <= 0 ? From : To;
        var towards = unitDirection.Dot(end);
        var reach = towards * towards - end.LengthSquared + Radius * Radius;
        return reach < 0 ? double.PositiveInfinity : towards - Math.Sqrt(reach);
    }
}
