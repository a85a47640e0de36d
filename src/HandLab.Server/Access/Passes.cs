using System.Linq.Expressions;
using System.Security.Claims;
using HandLab.Server.Api;
using HandLab.Server.Audit;
using HandLab.Server.Database;
using HandLab.Server.Hosting;
using Microsoft.AspNetCore.Authentication;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Access;

/// <summary>Makes, checks and ends sign-ins and tokens.</summary>
internal sealed class Passes(ClinicSettings settings, TimeProvider time)
{
    public const int MostTokenDays = 366;
    private const int MostTokens = 50;

    public static readonly TimeSpan LongestSignIn = TimeSpan.FromHours(12);

    private static readonly TimeSpan UseNotedEvery = TimeSpan.FromSeconds(20);

    public static IOrderedQueryable<Pass> OwnTokens(HandLabDb db) =>
        db
            .Passes.Where(pass => pass.UserId == db.Caller.UserId && pass.TokenHash != null)
            .OrderBy(pass => pass.Name)
            .ThenBy(pass => pass.Id);

    public static async Task RevokeTokenAsync(HandLabDb db, Guid id, CancellationToken cancellation)
    {
        var token = await OwnTokens(db).SingleOrDefaultAsync(pass => pass.Id == id, cancellation)
            ?? throw RefusalException.NotFound("token");
        db.Remove(token);
        db.Note(AuditKind.Change, $"Revoked token {token.Name}");
        await db.SaveChangesAsync(cancellation);
    }

    public static async Task SignOutAsync(HandLabDb db, HttpContext context)
    {
        await db.Passes.Where(pass => pass.Id == db.Caller.PassId).ExecuteDeleteAsync();
        db.Note(AuditKind.SignIn, "Signed out");
        await db.SaveChangesAsync();
        await context.SignOutAsync(AccessSetup.CookieScheme);
    }

    public IQueryable<Pass> Valid(HandLabDb db)
    {
        var (now, lastAwake) = (time.GetUtcNow(), time.GetUtcNow() - settings.IdleTime);
        return db
            .Passes.AsNoTracking()
            .Where(pass =>
                pass.ExpiresAt > now
                && !pass.User!.IsDisabled
                && (pass.TokenHash != null || pass.LastUsedAt > lastAwake)
            );
    }

    /// <summary>Null unless such a pass is valid now.</summary>
    public async Task<ClaimsPrincipal?> AdmitAsync(
        HandLabDb db,
        Expression<Func<Pass, bool>> which,
        HttpContext context,
        string scheme
    )
    {
        if (
            await Valid(db).Include(pass => pass.User).SingleOrDefaultAsync(which, context.RequestAborted)
            is not { } found
        )
        {
            return null;
        }

        var now = time.GetUtcNow();
        if (now - found.LastUsedAt > UseNotedEvery && (found.TokenHash is not null || !Unattended.Is(context)))
        {
            await db
                .Passes.Where(pass => pass.Id == found.Id)
                .ExecuteUpdateAsync(row => row.SetProperty(pass => pass.LastUsedAt, now), context.RequestAborted);
        }

        return found.ToPrincipal(context, scheme);
    }

    /// <param name="how">For the audit log.</param>
    public async Task SignInAsync(HandLabDb db, User user, string how, HttpContext context)
    {
        var now = time.GetUtcNow();
        await db.Passes.Where(pass => pass.TokenHash == null && pass.ExpiresAt < now).ExecuteDeleteAsync();
        var pass = db.Add(
            new Pass
            {
                UserId = user.Id,
                Scope = Right.Administer,
                LastUsedAt = now,
                ExpiresAt = now + LongestSignIn,
            }
        ).Entity;
        db.NoteSignIn(user.UserName, $"Signed in {how}", context);
        await db.SaveChangesAsync();
        await context.SignInAsync(
            AccessSetup.CookieScheme,
            new(new ClaimsIdentity([new(Pass.IdClaim, pass.Id.ToString())], AccessSetup.CookieScheme))
        );
    }

    public async Task<NewToken> MakeTokenAsync(HandLabDb db, TokenRequest request, CancellationToken cancellation)
    {
        db.Caller.Require(request.Scope);
        if (await OwnTokens(db).CountAsync(cancellation) >= MostTokens)
            throw RefusalException.Conflict($"A user has at most {MostTokens} tokens. Revoke one first.");
        var (secret, now) = (Secrets.Readable(groups: 10), time.GetUtcNow());
        var token = db.Add(
            new Pass
            {
                UserId = db.Caller.UserId!,
                TokenHash = Secrets.Hash(secret),
                Name = UserText.Required(request.Name, "name for the token", 60),
                Scope = request.Scope,
                LastUsedAt = now,
                ExpiresAt = request.Days is >= 1 and <= MostTokenDays
                    ? now.AddDays(request.Days)
                    : throw RefusalException.Invalid($"A token works for 1 to {MostTokenDays} days."),
            }
        ).Entity;
        db.Note(AuditKind.Change, $"Made token {token.Name}, which may {token.Scope.ToString().ToLowerInvariant()}");
        await db.SaveChangesAsync(cancellation);
        return new(token.ToView(), secret);
    }
}
