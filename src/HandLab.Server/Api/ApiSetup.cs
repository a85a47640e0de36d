using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Diagnostics;
using KestrelServerOptions = Microsoft.AspNetCore.Server.Kestrel.Core.KestrelServerOptions;

namespace HandLab.Server.Api;

internal static class ApiSetup
{
    private const int LargestBodyBytes = 1 << 20;

    /// <summary>True for the paths that programs call. They get a status and JSON where a person gets a page.</summary>
    public static bool IsForPrograms(this HttpRequest request) =>
        request.Path.StartsWithSegments("/api")
        || request.Path.StartsWithSegments("/hubs")
        || request.Path.StartsWithSegments("/openapi")
        || request.Path.StartsWithSegments("/_blazor");

    public static void AddApi(this IServiceCollection services)
    {
        services.ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.Converters.Add(
                new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false)
            );
            json.SerializerOptions.TypeInfoResolver = new DefaultJsonTypeInfoResolver
            {
                Modifiers = { RefuseUndefinedChoices },
            };
        });
        services.Configure<KestrelServerOptions>(kestrel => kestrel.Limits.MaxRequestBodySize = LargestBodyBytes);
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.AddProblemDetails();
        services.AddOpenApi(openApi =>
            openApi.AddDocumentTransformer(
                (document, _, _) =>
                {
                    (document.Info.Title, document.Info.Version) = ("HandLab", "1");
                    return Task.CompletedTask;
                }
            )
        );
    }

    public static void UseErrorResponses(this WebApplication app)
    {
        app.UseExceptionHandler(
            new ExceptionHandlerOptions
            {
                ExceptionHandler = context =>
                    Describe(context.Features.Get<IExceptionHandlerFeature>()?.Error).ExecuteAsync(context),
                AllowStatusCode404Response = true,
                SuppressDiagnosticsCallback = failure =>
                    failure.Exception is RefusalException or BadHttpRequestException or Recordings.BadInputException,
            }
        );
        app.UseStatusCodePagesWithReExecute("/not-found", createScopeForStatusCodePages: true);
        app.Use(
            async (context, next) =>
            {
                await next(context);
                if (context.Request.IsForPrograms() || context.Response.StatusCode != StatusCodes.Status404NotFound)
                    context.Features.Get<IStatusCodePagesFeature>()?.Enabled = false;
            }
        );
    }

    /// <summary>The converter takes "a, b" for flags, and would let through a value that has no name.</summary>
    private static void RefuseUndefinedChoices(JsonTypeInfo type)
    {
        var choices = type
            .Properties.Where(member => (Nullable.GetUnderlyingType(member.PropertyType) ?? member.PropertyType).IsEnum)
            .ToArray();
        if (choices.Length == 0)
            return;
        type.OnDeserialized = read =>
        {
            if (
                Array.Find(choices, member =>
                    member.Get?.Invoke(read) is { } value && !Enum.IsDefined(value.GetType(), value)
                ) is
                { } wrong
            )
            {
                throw RefusalException.Invalid($"Give one choice for {wrong.Name}, as /openapi/v1.json spells it.");
            }
        };
    }

    private static IResult Describe(Exception? error) =>
        error switch
        {
            RefusalException refusal => Results.Problem(refusal.Message, statusCode: refusal.Status),
            Recordings.BadInputException input => Results.Problem(
                input.Message,
                statusCode: StatusCodes.Status400BadRequest
            ),
            BadHttpRequestException { InnerException: JsonException json } => Results.Problem(
                $"The JSON is not valid at {json.Path}. Give every required field. Write dates as 2026-01-31, and choices as /openapi/v1.json spells them.",
                statusCode: StatusCodes.Status400BadRequest
            ),
            not null when Database.HandLabDb.IsOutage(error) => Results.Problem(
                Database.HandLabDb.OutageAdvice,
                statusCode: StatusCodes.Status503ServiceUnavailable
            ),
            BadHttpRequestException bad => Results.Problem(bad.Message, statusCode: bad.StatusCode),
            _ => Results.Problem(
                "HandLab could not finish the request. Try again; the server's log has the cause.",
                statusCode: StatusCodes.Status500InternalServerError
            ),
        };
}
