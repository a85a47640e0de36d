using System.Net;
using HandLab.Benchmarks;
using HandLab.Kinematics;
using HandLab.Server.Access;
using HandLab.Server.Home;
using HandLab.SystemTests.Support;

namespace HandLab.SystemTests;

/// <summary>Holds the server to access-rules.txt, which is written apart from it.</summary>
[Quick]
[Trait("Pace", "Unhurried")]
public class AccessRuleTests
{
    private static readonly Dictionary<(string Method, string Path), string> Rules = File.ReadLines(
            Path.Combine(SharedData.RepositoryRoot, "tests/HandLab.SystemTests/access-rules.txt")
        )
        .Where(line => line is not ([] or ['#', ..]))
        .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        .SelectMany(words => words[1].Split(',').Select(method => KeyValuePair.Create((method, words[2]), words[0])))
        .ToDictionary();

    [Fact]
    public void EveryEndpointAndHubMethodHasARule()
    {
        var mapped = Routes.All.Concat(Routes.HubMethods).ToArray();
        Assert.True(mapped.All(Rules.ContainsKey), $"No rule for:\n{string.Join('\n', mapped.Except(Rules.Keys))}");
        Assert.Empty(Rules.Keys.Except(mapped));

        // A hub admits a connection as a whole, so no method can have a stricter rule than the way in.
        Assert.All(Routes.HubMethods, method => Assert.Equal(Rules[("POST", method.Path)], Rules[method]));
    }

    [Fact]
    public async Task EveryEndpointAdmitsThoseWhomItsRuleNamesAndNobodyElse()
    {
        await using var clinic = await Clinic.OpenAsync();
        var (observer, therapist, administrator, dismissed) = (
            await Colleague.HireAsync(clinic, "observer", Role.Observer),
            await Colleague.HireAsync(clinic, "therapist", Role.Therapist),
            await Colleague.HireAsync(clinic, "second", Role.Administrator),
            await Colleague.HireAsync(clinic, "dismissed", Role.Administrator)
        );
        async Task<Colleague> TokenAsync(Colleague owner, Right scope) =>
            new(clinic, (await owner.MakeTokenAsync(scope)).Secret);
        var link = await clinic.PostAsync<NewHomeLink>(
            $"patients/{await clinic.AddPatientAsync(new("At Home"))}/home-links",
            new HomeLinkRequest(Side.Left, "thumb")
        );
        (string Name, Colleague Caller, string Admits)[] callers =
        [
            ("stranger", new(clinic), ""),
            ("disabled user", dismissed, ""),
            ("disabled user's token", await TokenAsync(dismissed, Right.Administer), ""),
            ("station", new(clinic, (await clinic.PairAsync("Room")).Key), "station"),
            ("home link", new(clinic, link.Url.Split('#')[1]), "station link"),
            ("token to read", await TokenAsync(administrator, Right.Read), "read"),
            ("token to change", await TokenAsync(therapist, Right.Change), "read change"),
            ("token to administer", await TokenAsync(administrator, Right.Administer), "read change administer"),
            ("observer", observer, "person read"),
            ("therapist", therapist, "person read change"),
            ("administrator", administrator, "person read change administer"),
        ];
        await clinic.SendAsync<UserView>(HttpMethod.Patch, "users/dismissed", new UserChange(IsDisabled: true));
        Assert.Equal(
            HttpStatusCode.Forbidden,
            await therapist.StatusAsync(HttpMethod.Post, "me/tokens", new TokenRequest("Too much", Right.Administer))
        );

        List<string> wrong = [];
        foreach (
            var (method, path) in Routes.All.OrderBy(route =>
                route.Path.EndsWith("/sign-out", StringComparison.Ordinal)
            )
        )
        {
            foreach (var (name, caller, admits) in callers)
            {
                // No id exists and no body is valid, so an admitted call does no harm. A key opens no page.
                using var answer = await caller.SendAsync(
                    new(method),
                    Routes.Fill(path, Guid.Empty),
                    new StringContent("[", null, "application/json")
                );
                var isRefused =
                    answer.StatusCode is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden
                    || answer.Headers.Location?.OriginalString.Contains("ReturnUrl=") == true;
                var hasWayIn = caller.Name != "" || path.Split('/')[1] is "api" or "hubs" or "openapi";
                var rule = Rules[(method, path)];
                if (
                    isRefused == (rule == "anyone" || (hasWayIn && admits.Split(' ').Contains(rule)))
                    || (int)answer.StatusCode is 429 or >= 500
                )
                {
                    wrong.Add($"{method} {path} ({rule}) answered {name} with {(int)answer.StatusCode}");
                }
            }
        }

        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
    }
}
