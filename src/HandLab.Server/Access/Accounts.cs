using HandLab.Server.Audit;
using HandLab.Server.Database;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Access;

/// <summary>Proves who someone is, and lets them change how. A method that returns text returns null on success, and otherwise what to tell the person.</summary>
internal sealed class Accounts(SignInManager<User> signIn, HandLabDb db, Passes passes, Staff staff)
{
    public const string FirstAdministrator = "admin";
    private const string WrongCode = "That is not the code that your authenticator shows now.",
        LockedOut = "Too many wrong tries. Try again in five minutes.";

    private UserManager<User> Users => signIn.UserManager;

    public Task<bool> AnyAsync() => db.Users.AnyAsync();

    public async Task<bool> ExistsAsync(string name) => await Users.FindByNameAsync(name) is not null;

    public async Task<bool> HasPasswordAsync(string name, string password) =>
        await Users.FindByNameAsync(name) is { } user && await Users.CheckPasswordAsync(user, password);

    /// <summary>Makes the user a working administrator, whether or not they exist, and returns their generated password.</summary>
    public async Task<string> IssuePasswordAsync(string name)
    {
        if (!await ExistsAsync(name))
            return (await staff.AddAsync(db, new(name, Role.Administrator), CancellationToken.None)).Password;
        await staff.ChangeAsync(db, name, new(Role.Administrator, IsDisabled: false), CancellationToken.None);
        return (await staff.ResetAsync(db, name, CancellationToken.None)).Password;
    }

    public async Task<string?> SignInAsync(Credentials given, HttpContext context)
    {
        var user =
            given.UserName?.Any(char.IsControl) == false ? await Users.FindByNameAsync(given.UserName.Trim()) : null;
        if (await CheckAsync(user, given) is not { } problem)
        {
            await passes.SignInAsync(
                db,
                user!,
                user!.TwoFactorEnabled ? "with a password and a code" : "with a password",
                context
            );
            return null;
        }

        // An unknown name is not kept: it is often a password, typed into the wrong box.
        db.ChangeTracker.Clear();
        db.NoteSignIn(user?.UserName, $"Was refused: {problem}", context);
        await db.SaveChangesAsync();
        return problem;
    }

    public async Task<User> OwnAsync() =>
        await Users.FindByIdAsync(db.Caller.UserId!)
        ?? throw new InvalidOperationException("Only a signed-in user gets this far.");

    /// <summary>Whoever else was signed in with the old one is signed out.</summary>
    public async Task<string?> ChangePasswordAsync(string current, string chosen)
    {
        if ((await Users.ChangePasswordAsync(await OwnAsync(), current, chosen)).Errors.FirstOrDefault() is { } error)
            return error.Description;
        await db
            .Passes.Where(pass =>
                pass.UserId == db.Caller.UserId && pass.TokenHash == null && pass.Id != db.Caller.PassId
            )
            .ExecuteDeleteAsync();
        return await NoteAsync("Changed their password");
    }

    public async Task<string> AuthenticatorKeyAsync()
    {
        var user = await OwnAsync();
        if (await Users.GetAuthenticatorKeyAsync(user) is null)
            await Users.ResetAuthenticatorKeyAsync(user);
        return (await Users.GetAuthenticatorKeyAsync(user))!;
    }

    /// <summary>Turns codes on if they are off, and off if they are on. Either takes a code.</summary>
    public async Task<string?> SwitchAuthenticatorAsync(string? code)
    {
        var user = await OwnAsync();
        if (await CheckCodeAsync(user, code) is { } problem)
            return problem;
        await Users.SetTwoFactorEnabledAsync(user, !user.TwoFactorEnabled);
        if (!user.TwoFactorEnabled)
            await Users.ResetAuthenticatorKeyAsync(user);
        return await NoteAsync($"Turned authenticator codes {(user.TwoFactorEnabled ? "on" : "off")}");
    }

    // Identity reads a code as a number, so leading zeros make no other code.
    private static string DigitsOf(string? code) => string.Concat((code ?? "").Where(char.IsAsciiDigit)).TrimStart('0');

    private async Task<string?> CheckAsync(User? user, Credentials given)
    {
        var result = user is null
            ? SignInResult.Failed
            : await signIn.CheckPasswordSignInAsync(user, given.Password ?? "", lockoutOnFailure: true);
        return result.IsLockedOut ? LockedOut
            : !result.Succeeded ? "The user name or password is wrong."
            : user!.IsDisabled ? "This account has been disabled. Ask an administrator."
            : !user.TwoFactorEnabled ? null
            : string.IsNullOrWhiteSpace(given.Code) ? "Enter the code from your authenticator too."
            : await CheckCodeAsync(user, given.Code) ?? await SpendAsync(user, DigitsOf(given.Code));
    }

    /// <summary>A code stays valid for minutes, so one that was seen over a shoulder must not sign in a second time.</summary>
    private async Task<string?> SpendAsync(User user, string code)
    {
        const int validAtOnce = 5;
        var spent = (await Users.GetAuthenticationTokenAsync(user, "HandLab", "SpentCodes"))?.Split(' ') ?? [];
        return
            !spent.Contains(code)
            && (
                await Users.SetAuthenticationTokenAsync(
                    user,
                    "HandLab",
                    "SpentCodes",
                    string.Join(' ', spent.Append(code).TakeLast(validAtOnce))
                )
            ).Succeeded
            ? null
            : "That code has been used. Wait for the next one.";
    }

    private async Task<string?> CheckCodeAsync(User user, string? code)
    {
        if (await Users.IsLockedOutAsync(user))
            return LockedOut;
        var isRight = await Users.VerifyTwoFactorTokenAsync(
            user,
            TokenOptions.DefaultAuthenticatorProvider,
            DigitsOf(code)
        );
        var counted = await (isRight ? Users.ResetAccessFailedCountAsync(user) : Users.AccessFailedAsync(user));
        return isRight && counted.Succeeded ? null : WrongCode;
    }

    private async Task<string?> NoteAsync(string change)
    {
        db.Note(AuditKind.Change, change);
        await db.SaveChangesAsync();
        return null;
    }
}
