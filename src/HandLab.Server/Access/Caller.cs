using System.Security.Claims;
using HandLab.Server.Api;
using HandLab.Server.Stations;

namespace HandLab.Server.Access;

/// <summary>For whom a request, a hub call or a page works. Until that is said it is nobody, who sees no patient.</summary>
internal sealed class Caller
{
    private ClaimsPrincipal _principal = new();
    private bool _isServer;

    public string? UserId => PassId is null ? null : _principal.FindFirstValue(ClaimTypes.NameIdentifier);

    public Guid? PassId => Pass.IdOf(_principal);

    public string Name => _principal.Identity?.Name ?? "HandLab";

    /// <summary>The network address that it came from.</summary>
    public string? Address => _principal.FindFirstValue(Pass.AddressClaim);

    /// <summary>A station is kept to its own sessions by the few routes that take its key.</summary>
    public bool SeesEveryone =>
        _isServer || _principal.IsInRole(nameof(Role.Administrator)) || StationAuthentication.IsStation(_principal);

    public bool MayChange => May(Right.Change);

    public bool May(Right right) => _isServer || Pass.RightOf(_principal) >= right;

    public void Require(Right right)
    {
        if (May(right))
            return;
        throw new RefusalException(
            StatusCodes.Status403Forbidden,
            right switch
            {
                _ when !May(Right.Read) => "You have signed in anew. Reload this page.",
                Right.Administer => "Only an administrator may do this.",
                _ => "Your account may look, but not change anything.",
            }
        );
    }

    public void Become(ClaimsPrincipal principal) => _principal = principal;

    /// <summary>For the server's own work, which sees everyone and may do anything.</summary>
    public Caller BecomeServer()
    {
        _isServer = true;
        return this;
    }
}
