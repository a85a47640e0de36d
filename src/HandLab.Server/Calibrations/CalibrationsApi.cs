using HandLab.Server.Database;

namespace HandLab.Server.Calibrations;

internal static class CalibrationsApi
{
    public static RouteGroupBuilder MapCalibrations(this RouteGroupBuilder api)
    {
        api.MapGet("/sessions/{id:guid}/calibration", async (Guid id, HandLabDb db, CancellationToken cancellation) =>
                (await db.GetCalibrationAsync(id, cancellation)).ToView()
            )
            .WithTags("Calibrations")
            .WithSummary("Gets the result of a session that calibrated or aligned the IMUs");
        return api;
    }
}
