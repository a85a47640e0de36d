using HandLab.Server.Api;
using HandLab.Server.Database;
using HandLab.Server.Patients;

namespace HandLab.Server.Hands;

internal static class HandsApi
{
    public static RouteGroupBuilder MapHands(this RouteGroupBuilder api)
    {
        static async Task<ProfileView> ProfileAsync(
            Guid id,
            string side,
            HandLabDb db,
            CancellationToken cancellation
        ) =>
            (
                await ProfileHistory.OfAsync(
                    db,
                    (await db.GetPatientAsync(id, cancellation)).Id,
                    UserText.Side(side) ?? throw RefusalException.NotFound("hand"),
                    null,
                    null,
                    cancellation
                )
            ).ToView();

        var hand = api.MapGroup("/patients/{id:guid}/hands/{side}").WithTags("Patients");
        hand.MapGet("", async (Guid id, string side, HandLabDb db, CancellationToken cancellation) =>
                (await ProfileAsync(id, side, db, cancellation)).Hand
                ?? throw RefusalException.NotFound("measured hand")
            )
            .WithSummary("Gets the bones of a patient's left or right hand, from its profile");
        hand.MapGet("/profile", ProfileAsync)
            .WithSummary("Gets a hand's whole profile, and how each visit changed it or was kept out");
        return api;
    }
}
