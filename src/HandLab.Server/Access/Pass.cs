using System.Security.Claims;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;

namespace HandLab.Server.Access;

/// <param name="Scope">The most that it may do. It never does more than its owner may.</param>
public sealed record TokenRequest(string? Name, Right Scope = Right.Read, int Days = 90);

public sealed record TokenView(Guid Id, string Name, Right Scope, DateTimeOffset LastUsedAt, DateTimeOffset ExpiresAt);

/// <param name="Secret">Shown this once: the server keeps only its hash.</param>
public sealed record NewToken(TokenView Token, string Secret);

/// <summary>A browser's sign-in or a program's token. A cookie only names one, so deleting it here ends its use everywhere.</summary>
internal sealed class Pass
{
    public const string IdClaim = "pass",
        AddressClaim = "address";
    private const string RightClaim = "right";

    public Guid Id { get; init; } = Guid.NewGuid();
    public required string UserId { get; init; }
    public User? User { get; init; }

    /// <summary>With <see cref="Name"/>, null for a sign-in.</summary>
    public string? TokenHash { get; init; }

    public string? Name { get; init; }
    public Right Scope { get; init; }
    public DateTimeOffset LastUsedAt { get; init; }
    public DateTimeOffset ExpiresAt { get; init; }

    public static Guid? IdOf(ClaimsPrincipal? principal) =>
        Guid.TryParse(principal?.FindFirstValue(IdClaim), out var id) ? id : null;

    public static Right? RightOf(ClaimsPrincipal principal) =>
        Enum.TryParse<Right>(principal.FindFirstValue(RightClaim), out var right) ? right : null;

    public ClaimsPrincipal ToPrincipal(HttpContext context, string scheme) =>
        new(
            new ClaimsIdentity(
                [
                    new(IdClaim, Id.ToString()),
                    new(ClaimTypes.NameIdentifier, UserId),
                    new(ClaimTypes.Name, User!.UserName!),
                    new(ClaimTypes.Role, User.Role.ToString()),
                    new(RightClaim, new[] { Scope, User.RightOf(User.Role) }.Min().ToString()),
                    new(AddressClaim, context.Connection.RemoteIpAddress?.ToString() ?? ""),
                ],
                scheme
            )
        );

    public TokenView ToView() => new(Id, Name!, Scope, LastUsedAt, ExpiresAt);
}

internal sealed class PassTable : IEntityTypeConfiguration<Pass>
{
    public void Configure(EntityTypeBuilder<Pass> builder) => builder.HasIndex(pass => pass.TokenHash).IsUnique();
}
