using System.Text.Json;
using System.Text.Json.Serialization;
using HandLab.Server.Hands;
using HandLab.Server.Sessions;
using HandLab.Tracking.Anatomy.Profile;

namespace HandLab.Server.Assessments.Early;

/// <summary>
/// All that a session's tracking depends on besides its recording, in a form that can be compared. Whatever
/// <see cref="Session.TrackingOptions"/> reads must be in here.
/// </summary>
internal sealed record TrackingInputs(string Settings, string Profile)
{
    private static readonly JsonSerializerOptions Json = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    /// <param name="known">The hand's profile before this session.</param>
    public static TrackingInputs Of(Session session, AnatomyBelief known)
    {
        // How far the guide has come changes at every step, and bears only on the scoring.
        var plan = session.Plan with { Tried = new Dictionary<string, bool>(), StepsDone = null };
        var settings = new
        {
            session.Side,
            session.Streams,
            session.Setup,
            session.ImuSettings,
            plan,
        };
        var hand = known.Hand?.Profile;
        var profile = new
        {
            Shape = hand?.Shape.Values.ToArray(),
            hand?.Sds,
            hand?.HasScale,
            Palm = PalmSize.From(known.Palm?.Profile),
        };
        return new(JsonSerializer.Serialize(settings, Json), JsonSerializer.Serialize(profile, Json));
    }
}
