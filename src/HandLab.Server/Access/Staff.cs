using System.Text.Json.Serialization;
using HandLab.Server.Api;
using HandLab.Server.Audit;
using HandLab.Server.Database;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Access;

public sealed record UserRequest(string? UserName, [property: JsonRequired] Role Role);

/// <summary>Whatever is null stays as it was. A misspelt field is refused, or it would seem to have disabled someone.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record UserChange(Role? Role = null, bool? IsDisabled = null);

/// <param name="Password">Generated, and shown this once.</param>
public sealed record IssuedPassword(UserView User, string Password);

/// <summary>What an administrator does with other people's accounts.</summary>
internal sealed class Staff(TimeProvider time)
{
    private readonly PasswordHasher<User> _hasher = new();

    public static async Task<User> GetAsync(HandLabDb db, string? name, CancellationToken cancellation)
    {
        var key = KeyOf(UserText.Required(name, "user name", 60));
        return await db.Users.SingleOrDefaultAsync(user => user.NormalizedUserName == key, cancellation)
            ?? throw RefusalException.NotFound("user");
    }

    public Task<Page<UserView>> ListAsync(HandLabDb db, PageRequest page, CancellationToken cancellation) =>
        page.OfAsync(
            db.Users.AsNoTracking().OrderBy(user => user.IsDisabled).ThenBy(user => user.NormalizedUserName),
            user => user.ToView(time.GetUtcNow()),
            cancellation
        );

    public async Task<IssuedPassword> AddAsync(HandLabDb db, UserRequest request, CancellationToken cancellation)
    {
        var name = UserText.Required(request.UserName, "user name", 60);
        if (
            !char.IsLetterOrDigit(name[0])
            || !name.All(letter => char.IsLetterOrDigit(letter) || " .-_@'".Contains(letter))
        )
        {
            throw RefusalException.Invalid(
                "A user name begins with a letter or a digit, and may also have spaces and . - _ @ '"
            );
        }

        var user = db.Add(
            new User
            {
                UserName = name,
                NormalizedUserName = KeyOf(name),
                Role = request.Role,
                LockoutEnabled = true,
            }
        ).Entity;
        try
        {
            return await GivePasswordAsync(db, user, $"Added user {name} as {Words(user.Role)}", cancellation);
        }
        catch (DbUpdateException error) when (HandLabDb.IsDuplicate(error))
        {
            throw RefusalException.Conflict($"There is already a user called {name}.");
        }
    }

    /// <summary>Their sign-ins and tokens were given for what they were before, and end.</summary>
    public async Task<UserView> ChangeAsync(
        HandLabDb db,
        string name,
        UserChange change,
        CancellationToken cancellation
    )
    {
        var user = await GetOtherAsync(db, name, cancellation);
        if (
            (change.Role ?? user.Role, change.IsDisabled ?? user.IsDisabled) is var wanted
            && wanted != (user.Role, user.IsDisabled)
        )
        {
            (user.Role, user.IsDisabled) = wanted;
            await SaveAsync(
                db,
                user,
                $"Made user {user.UserName} {(user.IsDisabled ? "disabled" : Words(user.Role))}",
                cancellation
            );
        }

        return user.ToView(time.GetUtcNow());
    }

    /// <summary>For a lost password or phone: every way in is taken away, and a new password given.</summary>
    public async Task<IssuedPassword> ResetAsync(HandLabDb db, string name, CancellationToken cancellation)
    {
        var user = await GetOtherAsync(db, name, cancellation);
        (user.TwoFactorEnabled, user.LockoutEnd, user.AccessFailedCount) = (false, null, 0);
        db.RemoveRange(await db.UserTokens.Where(key => key.UserId == user.Id).ToListAsync(cancellation));
        db.RemoveRange(await db.UserLogins.Where(login => login.UserId == user.Id).ToListAsync(cancellation));
        return await GivePasswordAsync(db, user, $"Reset the sign-in of user {user.UserName}", cancellation);
    }

    private static string KeyOf(string name) => new UpperInvariantLookupNormalizer().NormalizeName(name);

    private static string Words(Role role) => role.ToString().ToLowerInvariant();

    private static async Task<User> GetOtherAsync(HandLabDb db, string name, CancellationToken cancellation) =>
        await GetAsync(db, name, cancellation) is var user && user.Id != db.Caller.UserId
            ? user
            : throw RefusalException.Conflict(
                "Another administrator must do that to your account, so that there is always one."
            );

    private static async Task SaveAsync(HandLabDb db, User user, string change, CancellationToken cancellation)
    {
        db.Caller.Require(Right.Administer);

        // A new stamp keeps a sign-in that is under way from writing the old values back.
        (user.SecurityStamp, user.ConcurrencyStamp) = (Guid.NewGuid().ToString(), Guid.NewGuid().ToString());
        db.RemoveRange(await db.Passes.Where(pass => pass.UserId == user.Id).ToListAsync(cancellation));
        db.Note(AuditKind.Change, change);
        try
        {
            await db.SaveChangesAsync(cancellation);
        }
        catch (DbUpdateConcurrencyException)
        {
            throw RefusalException.Conflict(
                "This account changed at the same moment, and nothing was saved. Try again."
            );
        }
    }

    private async Task<IssuedPassword> GivePasswordAsync(
        HandLabDb db,
        User user,
        string change,
        CancellationToken cancellation
    )
    {
        var password = Secrets.Readable(groups: 4);
        user.PasswordHash = _hasher.HashPassword(user, password);
        await SaveAsync(db, user, change, cancellation);
        return new(user.ToView(time.GetUtcNow()), password);
    }
}
