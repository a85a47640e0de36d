using Microsoft.AspNetCore.Identity;

namespace HandLab.Server.Access;

public enum Role
{
    /// <summary>Reads and watches the patients on whose care team they are.</summary>
    Observer,

    /// <summary>Also records and changes.</summary>
    Therapist,

    /// <summary>Has every patient, and manages users and stations.</summary>
    Administrator,
}

/// <summary>What a caller may do. Each includes those before it.</summary>
public enum Right
{
    Read,
    Change,
    Administer,
}

public sealed record UserView(string UserName, Role Role, bool IsDisabled, bool IsLockedOut, bool HasAuthenticator);

internal sealed class User : IdentityUser
{
    public Role Role { get; set; }

    /// <summary>Users are never deleted, because signatures and the audit log name them.</summary>
    public bool IsDisabled { get; set; }

    public static Right RightOf(Role role) =>
        role switch
        {
            Role.Administrator => Right.Administer,
            Role.Therapist => Right.Change,
            _ => Right.Read,
        };

    public UserView ToView(DateTimeOffset now) => new(UserName!, Role, IsDisabled, LockoutEnd > now, TwoFactorEnabled);
}
