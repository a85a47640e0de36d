using System.Buffers.Binary;
using System.Net;
using System.Security.Cryptography;
using HandLab.Server.Access;
using HandLab.SystemTests.Support;
using HandLab.Tests.Support;
using Microsoft.EntityFrameworkCore;

namespace HandLab.SystemTests;

[Collection(typeof(SharedClinic))]
public class AccountTests(Clinic clinic)
{
    [Fact]
    public async Task AnAdministratorAddsAnObserverWhoSeesOnlyTheirPatientAndIsSentAwayWhenDisabled()
    {
        var patient = await clinic.AddPatientAsync(new("Observed Person"));
        var session = await clinic.TypeAsync(
            patient,
            1,
            Kinematics.Side.Right,
            new Server.Sessions.TypedReading("wrist", "flexion", 30)
        );
        await using var administrator = await Therapist.SignInAsync(clinic, "/users");
        await administrator.Page.GetByLabel("User name").FillAsync("Zoë O'Student");
        await administrator.Page.Locator("form select").SelectOptionAsync("Observer");
        await administrator.ClickAsync("Add user");
        using var student = new Colleague(clinic)
        {
            Name = "Zoë O'Student",
            Password = await administrator.Page.Locator(".secret").InnerTextAsync(),
        };
        await administrator.AssertPageIsSoundAsync();
        await administrator.AssertFitsAPhoneAsync();
        await using var observer = await Therapist.SignInAsync(clinic, user: student);
        await observer.SeeAsync("No patients yet");

        await administrator.Page.GotoAsync($"{clinic.Url}/patients/{patient}/privacy");
        await administrator.Page.GetByLabel("Colleague").SelectOptionAsync(student.Name);
        await administrator.ClickAsync("Add to the team");
        await observer.SeeAsync("Observed Person");
        await administrator.AssertPageIsSoundAsync();
        await administrator.AssertFitsAPhoneAsync();

        // The form is only hidden, so this is what someone with the browser's tools could send.
        await observer.Page.GotoAsync($"{clinic.Url}/sessions/{session}");
        await observer.SeeAsync("Not signed");
        Assert.Equal(0, await observer.Page.Locator("button:text-is('Sign'), form.edits:visible").CountAsync());
        await observer.Page.EvaluateAsync("document.querySelector('main').className = ''");
        await observer.Page.GetByLabel("New note").FillAsync("Mine");
        await observer.ClickAsync("Add note");
        await observer.SeeAsync("may look, but not change");

        await administrator.Page.GotoAsync($"{clinic.Url}/audit?patientId={patient}");
        await administrator.SeeAsync("Added care team member Zoë O'Student");
        await administrator.AssertPageIsSoundAsync();
        await administrator.AssertFitsAPhoneAsync();
        await clinic.SendAsync<UserView>(HttpMethod.Patch, $"users/{student.Name}", new UserChange(IsDisabled: true));
        await observer.SeeAsync("Sign in to HandLab");
        Assert.Contains(
            "not valid",
            await clinic.RefusalAsync(HttpMethod.Patch, $"users/{student.Name}", new { disabled = false })
        );
        Assert.Contains(
            "Another administrator",
            await clinic.RefusalAsync(HttpMethod.Patch, $"users/{clinic.UserName}", new UserChange(Role.Observer))
        );
    }

    [Fact]
    public async Task WithAnAuthenticatorAPasswordIsNotEnoughAndWrongCodesLockTheAccount()
    {
        using var user = await Colleague.HireAsync(clinic, "careful", Role.Therapist);
        await using var browser = await Therapist.SignInAsync(clinic, "/account", user: user);
        var key = await browser.Page.Locator("[data-key]").InnerTextAsync();
        await browser.AssertPageIsSoundAsync();
        await browser.AssertFitsAPhoneAsync();
        await browser.Page.GetByLabel("The code that").FillAsync(Code(key));
        await browser.ClickAsync("Turn codes on");
        await browser.SeeAsync("Turn codes off");

        var code = Code(key);
        Assert.Equal(
            (HttpStatusCode.Unauthorized, HttpStatusCode.NoContent),
            (await user.SignInAsync(), await user.SignInAsync(code: code))
        );
        foreach (var again in new[] { code, $"0 {code}" })
            Assert.Equal(HttpStatusCode.Unauthorized, await user.SignInAsync(code: again));
        for (var guess = 0; guess < 10; guess++)
            Assert.Equal(HttpStatusCode.Unauthorized, await user.SignInAsync(code: "1"));
        Assert.Equal(HttpStatusCode.Unauthorized, await user.SignInAsync(code: Code(key, stepsAhead: 1)));
        var reset = await clinic.PostAsync<IssuedPassword>("users/careful/reset");
        Assert.Equal(
            (HttpStatusCode.Unauthorized, HttpStatusCode.NoContent),
            (await user.StatusAsync(HttpMethod.Get, "me"), await user.SignInAsync(reset.Password))
        );
    }

    [Fact]
    public async Task ASignInEndsWhenIdleOrSignedOutWhateverCopiesOfItsCookieThereAre()
    {
        using var user = await Colleague.HireAsync(clinic, "idler", Role.Therapist);
        await using var db = clinic.OpenDatabase();
        async Task<HttpStatusCode> AfterAsync(int minutes, string path)
        {
            await db
                .Passes.Where(pass => pass.User!.UserName == "idler")
                .ExecuteUpdateAsync(
                    row => row.SetProperty(pass => pass.LastUsedAt, pass => pass.LastUsedAt.AddMinutes(-minutes)),
                    TestData.Cancellation
                );
            return await user.StatusAsync(HttpMethod.Get, path);
        }

        // A page asks for "me" by itself, which must keep nobody signed in.
        Assert.Equal(
            (HttpStatusCode.OK, HttpStatusCode.OK, HttpStatusCode.Unauthorized),
            (await AfterAsync(20, "patients"), await AfterAsync(20, "me"), await AfterAsync(20, "patients"))
        );

        await user.SignInAsync();
        using var thief = new Colleague(clinic);
        thief.Cookies.SetCookies(new(clinic.Url), user.Cookies.GetCookieHeader(new(clinic.Url)));
        Assert.Equal(HttpStatusCode.OK, await thief.StatusAsync(HttpMethod.Get, "patients"));
        await user.SendAsync(HttpMethod.Post, "sign-out");
        Assert.Equal(HttpStatusCode.Unauthorized, await thief.StatusAsync(HttpMethod.Get, "patients"));
    }

    /// <summary>RFC 6238, as an authenticator app works it out.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Security",
        "CA5350",
        Justification = "The standard prescribes SHA-1."
    )]
    private static string Code(string base32, int stepsAhead = 0)
    {
        var bits = string.Concat(
            base32.Select(letter =>
                Convert.ToString("ABCDEFGHIJKLMNOPQRSTUVWXYZ234567".IndexOf(letter), 2).PadLeft(5, '0')
            )
        );
        var step = BitConverter.GetBytes(
            BinaryPrimitives.ReverseEndianness(DateTimeOffset.UtcNow.ToUnixTimeSeconds() / 30 + stepsAhead)
        );
        var hash = HMACSHA1.HashData(bits.Chunk(8).Select(octet => Convert.ToByte(new(octet), 2)).ToArray(), step);
        return $"{(BinaryPrimitives.ReadInt32BigEndian(hash.AsSpan(hash[^1] & 15)) & int.MaxValue) % 1_000_000:000000}";
    }
}
