using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Components.Server.Circuits;
using Microsoft.AspNetCore.SignalR;

namespace HandLab.Server.Access;

/// <summary>Gives a <see cref="Caller"/> to the scopes that are not requests.</summary>
internal static class CallerScopes
{
    public static AsyncServiceScope CreateServerScope(this IServiceProvider services)
    {
        var scope = services.CreateAsyncScope();
        scope.ServiceProvider.GetRequiredService<Caller>().BecomeServer();
        return scope;
    }

    internal sealed class OfHubCall : IHubFilter
    {
        public ValueTask<object?> InvokeMethodAsync(
            HubInvocationContext invocationContext,
            Func<HubInvocationContext, ValueTask<object?>> next
        )
        {
            invocationContext
                .ServiceProvider.GetRequiredService<Caller>()
                .Become(invocationContext.Context.User ?? new());
            return next(invocationContext);
        }
    }

    /// <summary>A page was allowed to the sign-in that opened it, so it serves no later one that reconnects to it.</summary>
    internal sealed class OfPage(Caller caller, AuthenticationStateProvider authentication) : CircuitHandler
    {
        private Guid? _opener;

        public override async Task OnConnectionUpAsync(Circuit circuit, CancellationToken cancellationToken)
        {
            var user = (await authentication.GetAuthenticationStateAsync()).User;
            caller.Become((_opener ??= Pass.IdOf(user)) == Pass.IdOf(user) ? user : new());
        }
    }
}
