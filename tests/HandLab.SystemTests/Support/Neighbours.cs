using System.Collections.Concurrent;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace HandLab.SystemTests.Support;

/// <summary>Stand-ins, on loopback, for an organisation's OpenID Connect provider and its metrics collector.</summary>
internal sealed class Neighbours : IAsyncDisposable
{
    private readonly RsaSecurityKey _key = new(RSA.Create(2048));
    private readonly WebApplication _app;

    public Neighbours()
    {
        var builder = WebApplication.CreateSlimBuilder();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders();
        _app = builder.Build();
        var published = JsonWebKeyConverter.ConvertFromRSASecurityKey(
            new(_key.Rsa.ExportParameters(includePrivateParameters: false))
        );
        _app.MapGet("/.well-known/openid-configuration", () => new
            {
                issuer = Url,
                authorization_endpoint = $"{Url}/authorize",
                token_endpoint = $"{Url}/token",
                jwks_uri = $"{Url}/keys",
            });
        _app.MapGet("/keys", () => new
            {
                keys = new[]
                {
                    new
                    {
                        kty = "RSA",
                        n = published.N,
                        e = published.E,
                    },
                },
            });

        // The nonce travels as the code, so nothing has to be remembered.
        _app.MapGet("/authorize", (HttpRequest request) =>
            Results.Redirect(
                $"{request.Query["redirect_uri"]}?code={request.Query["nonce"]}&state={request.Query["state"]}"
            )
        );
        _app.MapPost("/token", async (HttpRequest request) => new
            {
                access_token = "unused",
                token_type = "Bearer",
                id_token = Vouch((await request.ReadFormAsync())["code"]!),
            });
        _app.MapPost("/v1/metrics", async (HttpRequest request) =>
            Metrics.Enqueue(await new StreamReader(request.Body).ReadToEndAsync())
        );
    }

    public string Url => _app.Urls.First();

    /// <summary>Who is signed in at the provider.</summary>
    public string Subject { get; set; } = "someone";

    public bool SignsWithAnotherKey { get; set; }

    public ConcurrentQueue<string> Metrics { get; } = [];

    public Task StartAsync() => _app.StartAsync();

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private string Vouch(string nonce) =>
        new JsonWebTokenHandler().CreateToken(
            new SecurityTokenDescriptor
            {
                Issuer = Url,
                Audience = "handlab",
                Claims = new Dictionary<string, object> { ["sub"] = Subject, ["nonce"] = nonce },
                SigningCredentials = new(
                    SignsWithAnotherKey ? new RsaSecurityKey(RSA.Create(2048)) : _key,
                    SecurityAlgorithms.RsaSha256
                ),
            }
        );
}
