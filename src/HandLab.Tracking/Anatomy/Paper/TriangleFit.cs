using HandLab.Kinematics.Geometry;

namespace HandLab.Tracking.Anatomy.Paper;

/// <summary>Where the triangle lies in one frame: B's position, and the direction from there to M.</summary>
/// <param name="Misfit">The sum of the constraints' squared errors, in m².</param>
internal readonly record struct Placement(PlanarMarkers Markers, Vec2 B, double Heading, double Misfit);

/// <summary>One rigid triangle M, B, N laid on every frame. Unlike a single frame's roots, this stays well conditioned near straight poses.</summary>
/// <param name="Angle">At B, from M to N.</param>
internal sealed record TriangleFit(PaperModel Model, double Angle, Placement[] Placements)
{
    public double Length => Model.LengthAt(Angle);

    /// <summary>A frame that fits worse than this, in m², has a stray marker.</summary>
    public double MostMisfit => Math.Max(25 * Model.Noise * Model.Noise, 0.005 * 0.005);

    public double MeanMisfit => Placements.Average(placement => Math.Min(MostMisfit, placement.Misfit));

    public static TriangleFit At(double angle, Linkage[][] frames, PaperModel model)
    {
        var triangle = new TriangleFit(model, angle, []);
        Placement Start(Linkage root) =>
            triangle
                .Improve(
                    new(
                        root.Markers,
                        root.Markers.B,
                        Vec2Angles.Of(root.M - root.Markers.B) + root.AngleFrom(angle) / 2,
                        0
                    ),
                    rounds: 1
                )
                .Placement;
        return triangle with
        {
            Placements =
            [
                .. frames.Select(roots =>
                    triangle.Improve(roots.Select(Start).MinBy(start => start.Misfit), rounds: 2).Placement
                ),
            ],
        };
    }

    public (Vec2 M, Vec2 N) Joints(in Placement placement) =>
        (
            placement.B + Vec2Angles.Polar(Model.M.ToB, placement.Heading),
            placement.B + Vec2Angles.Polar(Model.N.ToB, placement.Heading + Angle)
        );

    /// <summary>Gauss-Newton to the nearest angle that fits best.</summary>
    public TriangleFit Settle()
    {
        var fit = this;
        for (var round = 0; round < 20; round++)
        {
            var frames = Array.ConvertAll(fit.Placements, placement => fit.Improve(placement, rounds: 2));
            var limit = Math.Max(
                MostMisfit,
                10 * frames.Select(frame => frame.Placement.Misfit).Order().ElementAt(frames.Length / 2)
            );
            var sound = frames.Where(frame => frame.Placement.Misfit <= limit).ToArray();
            var step = Math.Clamp(
                sound.Sum(frame => frame.Pull) / (sound.Sum(frame => frame.Information) + 1e-12),
                -0.1,
                0.1
            );
            var isSettled = !(Math.Abs(step) * Model.N.ToB > Model.Noise / 200);
            fit = fit with
            {
                Angle = fit.Angle + (isSettled ? 0 : step),
                Placements = [.. frames.Select(frame => frame.Placement)],
            };
            if (isSettled)
                break;
        }

        return fit;
    }

    /// <summary>A better placement, and the frame's normal equation for the angle with the placement eliminated.</summary>
    private (Placement Placement, double Pull, double Information) Improve(Placement placement, int rounds)
    {
        var (a, b, c, d) = placement.Markers;
        for (var round = 0; ; round++)
        {
            // The unknowns are B's x and y and the heading, which is damped a little for straight poses.
            var ((m, n), offB) = (Joints(placement), b - placement.B);
            var (normal, pull, misfit) = (
                new Mat3(Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ * 1e-9),
                new Vec3(offB.X, offB.Y, 0),
                offB.LengthSquared
            );
            var (coupling, anglePull, angleInformation) = (Vec3.Zero, 0.0, 0.0);
            void Constrain(Vec2 joint, Vec2 marker, double distance, bool turnsWithAngle)
            {
                var gap = (joint - marker).Length;
                var (direction, error) = ((joint - marker) / gap, distance - gap);
                var slope = new Vec3(direction.X, direction.Y, (joint - placement.B).Cross(direction));
                (normal, pull, misfit) = (
                    normal + Mat3.Outer(slope, slope),
                    pull + slope * error,
                    misfit + error * error
                );
                if (turnsWithAngle)
                {
                    (coupling, anglePull, angleInformation) = (
                        coupling + slope * slope.Z,
                        anglePull + slope.Z * error,
                        angleInformation + slope.Z * slope.Z
                    );
                }
            }

            Constrain(m, a, Model.M.ToNeighbour, turnsWithAngle: false);
            Constrain(n, c, Model.N.ToNeighbour, turnsWithAngle: true);
            if ((d, Model.M.ToD, Model.N.ToD) is ({ } seen, { } fromM, { } fromN))
            {
                Constrain(m, seen, fromM, turnsWithAngle: false);
                Constrain(n, seen, fromN, turnsWithAngle: true);
            }

            var inverse = (normal + Mat3.Outer(Vec3.UnitZ, Vec3.UnitZ) * (round == rounds ? 0 : misfit)).Inverse;
            var step = inverse * pull;
            if (round == rounds)
            {
                return (
                    placement with
                    {
                        Misfit = misfit,
                    },
                    anglePull - coupling.Dot(step),
                    angleInformation - inverse.VarianceAlong(coupling)
                );
            }

            placement = placement with
            {
                B = placement.B + new Vec2(step.X, step.Y),
                Heading = placement.Heading + step.Z,
            };
        }
    }
}
