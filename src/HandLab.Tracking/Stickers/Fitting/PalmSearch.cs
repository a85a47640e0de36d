using HandLab.Kinematics.Filters;
using HandLab.Kinematics.Geometry;
using HandLab.Tracking.Stickers.Detection;
using HandLab.Tracking.Stickers.Palm;
using MathNet.Numerics.LinearAlgebra;
using static HandLab.Tracking.Stickers.Palm.Sticker;

namespace HandLab.Tracking.Stickers.Fitting;

/// <summary>Finds a known palm anywhere in a frame, with no idea of where it was.</summary>
internal static class PalmSearch
{
    private const int MostBlobs = 9,
        MostGuesses = 12;

    // Log odds by which the best naming must beat any that contradicts it. A wrong naming is worse than none.
    private const double LeastMargin = 4;

    // Whichever two stickers are hidden, one of these triangles remains.
    private static readonly (Sticker, Sticker, Sticker)[] Triangles =
    [
        (Sticker.Wrist, IndexMcp, LittleMcp),
        (Sticker.Wrist, MiddleMcp, LittleMcp),
        (Sticker.Wrist, IndexMcp, RingMcp),
        (Sticker.Wrist, MiddleMcp, RingMcp),
        (ThumbCmc, IndexMcp, LittleMcp),
        (ThumbCmc, MiddleMcp, LittleMcp),
        (ThumbCmc, IndexMcp, RingMcp),
        (ThumbCmc, MiddleMcp, RingMcp),
        (Sticker.Wrist, ThumbCmc, MiddleMcp),
        (Sticker.Wrist, ThumbCmc, RingMcp),
    ];

    private static readonly Matrix<double> GuessCovariance = Matrix<double>.Build.DenseOfDiagonalArray([
        0.06,
        0.06,
        0.02,
        1e-4,
        1e-4,
        2e-3,
    ]);

    public static PoseFit? Find(PinholeCamera camera, PalmModel palm, Blob[] allBlobs)
    {
        var blobs = allBlobs[..Math.Min(allBlobs.Length, MostBlobs)];
        if (blobs.Length < 4)
            return null;
        var namings = Guesses(camera, palm, blobs)
            .OrderBy(guess => Mismatch(camera, palm, guess, blobs))
            .Take(MostGuesses)
            .Select(guess =>
                (
                    Guess: guess,
                    Sightings: JointAssignment.Assign(camera, palm, new PoseBelief(guess, GuessCovariance), blobs)
                )
            )
            .Where(naming => IsEnough(naming.Sightings))
            .Select(naming => new PoseFit(camera, palm, naming.Sightings, naming.Guess))
            .Where(fit => fit.FacesCamera)
            .Select(fit => (Fit: fit, Score: 8 * fit.Sightings.Count - fit.Cost / 2))
            .OrderByDescending(naming => naming.Score)
            .ToList();
        if (namings is not [var best, ..] || best.Score < 4 * best.Fit.Sightings.Count)
            return null;
        return namings.Any(rival => rival.Score > best.Score - LeastMargin && Contradict(rival.Fit, best.Fit))
            ? null
            : best.Fit;
    }

    /// <summary>The knuckles alone are nearly a line, which fits itself shifted or reversed. Without depth, four points fit almost anything.</summary>
    private static bool IsEnough(Sighting[] sightings) =>
        sightings.Any(sighting => sighting.Sticker is Sticker.Wrist or ThumbCmc)
        && sightings.Length >= (sightings.Count(sighting => sighting.HasDepth) >= 3 ? 4 : 5);

    private static bool Contradict(PoseFit a, PoseFit b) =>
        a.Sightings.Any(one => b.Sightings.Any(other => (one.Sticker == other.Sticker) != (one.Pixel == other.Pixel)));

    private static IEnumerable<Pose> Guesses(PinholeCamera camera, PalmModel palm, Blob[] blobs)
    {
        bool CouldBe(Blob a, Blob b, Sticker first, Sticker second) =>
            a.Centre != b.Centre
            && a.Diameter < 2.5 * b.Diameter
            && b.Diameter < 2.5 * a.Diameter
            && (
                a.HasDepth && b.HasDepth && palm.FromDepth
                    ? Math.Abs(
                        (camera.Unproject(a.Centre, a.Depth) - camera.Unproject(b.Centre, b.Depth)).Length
                            - (palm[first] - palm[second]).Length
                    ) < 0.01
                    : (a.Centre - b.Centre).Length / Math.Max(a.Diameter, b.Diameter)
                        < 1.6 * (palm[first] - palm[second]).Length / palm.StickerDiameter
            );

        return from triangle in Triangles
            from a in blobs
            from b in blobs
            where CouldBe(a, b, triangle.Item1, triangle.Item2)
            from c in blobs
            where CouldBe(a, c, triangle.Item1, triangle.Item3) && CouldBe(b, c, triangle.Item2, triangle.Item3)
            from pose in PosesOfTriangle(
                camera,
                (palm[triangle.Item1], palm[triangle.Item2], palm[triangle.Item3]),
                (a.Centre, b.Centre, c.Centre)
            )
            where (pose.Rotation * Vec3.UnitZ).Dot(pose.Position) < 0
            select pose;
    }

    /// <summary>The two poses that show a triangle at three pixels under scaled orthography (Alter's solution).</summary>
    private static Pose[] PosesOfTriangle(
        PinholeCamera camera,
        (Vec3 A, Vec3 B, Vec3 C) points,
        (Vec2 A, Vec2 B, Vec2 C) pixels
    )
    {
        // Turned to look straight at the triangle, a perspective camera is nearly orthographic.
        var cameraFromView = Rotation.Between(Vec3.UnitZ, camera.Unproject((pixels.A + pixels.B + pixels.C) / 3, 1));
        Vec3 OnViewPlane(Vec2 pixel)
        {
            var ray = cameraFromView.Inverse * camera.Unproject(pixel, 1);
            return ray / ray.Z;
        }

        var origin = OnViewPlane(pixels.A);
        var (seenB, seenC, toB, toC) = (
            OnViewPlane(pixels.B) - origin,
            OnViewPlane(pixels.C) - origin,
            points.B - points.A,
            points.C - points.A
        );
        var (quadratic, constant) = (toB.Cross(toC).LengthSquared, seenB.Cross(seenC).LengthSquared);
        if (quadratic < 1e-10 || constant < 1e-14)
            return [];
        var linear =
            toB.LengthSquared * seenC.LengthSquared
            + toC.LengthSquared * seenB.LengthSquared
            - 2 * toB.Dot(toC) * seenB.Dot(seenC);
        var scaleSquared =
            (linear + Math.Sqrt(Math.Max(0, linear * linear - 4 * quadratic * constant))) / (2 * quadratic);
        var riseB = Math.Sqrt(Math.Max(0, scaleSquared * toB.LengthSquared - seenB.LengthSquared));
        var riseC = Math.CopySign(
            Math.Sqrt(Math.Max(0, scaleSquared * toC.LengthSquared - seenC.LengthSquared)),
            scaleSquared * toB.Dot(toC) - seenB.Dot(seenC)
        );

        Pose Tilted(int sign)
        {
            var rotation =
                cameraFromView
                * Rotation.FromXAndY(seenB with { Z = sign * riseB }, seenC with { Z = sign * riseC })
                * Rotation.FromXAndY(toB, toC).Inverse;
            var cornerA = (origin with { Z = 1 - sign * (riseB + riseC) / 3 }) / Math.Sqrt(scaleSquared);
            return new(rotation, cameraFromView * cornerA - rotation * points.A);
        }

        return [Tilted(1), Tilted(-1)];
    }

    /// <summary>How far the stickers fall from any blob, in sticker diameters and capped for hidden ones.</summary>
    private static double Mismatch(PinholeCamera camera, PalmModel palm, Pose pose, Blob[] blobs)
    {
        var (sum, diameter) = (0.0, palm.StickerDiameter * camera.Fx / pose.Position.Z);
        foreach (var point in palm.Points)
        {
            var (pixel, nearest) = (camera.Project(pose * point), 1.0);
            foreach (var blob in blobs)
            {
                nearest = Math.Min(
                    nearest,
                    (blob.Centre - pixel).LengthSquared / (diameter * diameter)
                        + Math.Pow(blob.Diameter / diameter - 1, 2)
                );
            }

            sum += nearest;
        }

        return sum;
    }
}
