namespace HandLab.Tracking.Fingers.Model;

/// <summary>The unknowns that stay the same through one camera's recording.</summary>
/// <param name="Shape">The values of a <see cref="BodyShape"/>. They are never changed in place.</param>
/// <param name="LogZoom">The logarithm of the true focal length over the one that the view assumes.</param>
internal sealed record Calibration(double[] Shape, double LogZoom = 0);
