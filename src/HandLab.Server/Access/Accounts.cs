using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Access;

internal sealed class Accounts(UserManager<IdentityUser> users, RoleManager<IdentityRole> roles, SignInManager<IdentityUser> signIn)
{
    public const string FirstAdministrator = "admin";
    private const string AdministratorRole = "administrator";

    public Task<bool> AnyAsync() => users.Users.AnyAsync();

    public async Task<bool> ExistsAsync(string name) => await users.FindByNameAsync(name) is not null;

    public async Task<bool> HasPasswordAsync(string name, string password) => await users.FindByNameAsync(name) is { } user && await users.CheckPasswordAsync(user, password);

    /// <summary>Creates the administrator if need be, gives it a generated password, and returns that.</summary>
    public async Task<string> IssuePasswordAsync(string name)
    {
        if (!await roles.RoleExistsAsync(AdministratorRole))
            Require(await roles.CreateAsync(new(AdministratorRole)));
        var (existing, password) = (await users.FindByNameAsync(name), Secrets.Readable(groups: 4));
        var user = existing ?? new(name);
        (user.PasswordHash, user.LockoutEnd, user.AccessFailedCount) = (users.PasswordHasher.HashPassword(user, password), null, 0);
        Require(existing is null ? await users.CreateAsync(user) : await users.UpdateSecurityStampAsync(user));
        if (!await users.IsInRoleAsync(user, AdministratorRole))
            Require(await users.AddToRoleAsync(user, AdministratorRole));
        return password;
    }

    /// <summary>Null on success; otherwise what to tell the person.</summary>
    public async Task<string?> SignInAsync(string? name, string? password)
    {
        var isWellFormed = name?.Any(char.IsControl) == false && password is not null;
        var result = isWellFormed ? await signIn.PasswordSignInAsync(name!.Trim(), password!, isPersistent: false, lockoutOnFailure: true) : SignInResult.Failed;
        return result.Succeeded ? null : result.IsLockedOut ? "Too many wrong passwords. Try again in five minutes." : "The user name or password is wrong.";
    }

    private static void Require(IdentityResult result)
    {
        if (!result.Succeeded)
            throw new InvalidOperationException(result.ToString());
    }
}
