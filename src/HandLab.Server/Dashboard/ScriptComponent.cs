using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace HandLab.Server.Dashboard;

/// <summary>Markup that is rendered once and then handed to a script, so that samples and frames cost no Blazor render.</summary>
public abstract class ScriptComponent : ComponentBase, IAsyncDisposable
{
    private Task<IJSObjectReference?>? _view;
    private bool _isGone;

    private protected ElementReference Root { get; set; }

    /// <summary>The bundle under /assets whose open(root, settings) returns an object with a close().</summary>
    private protected abstract string Bundle { get; }

    private protected abstract object Settings { get; }

    [Inject]
    private IJSRuntime Scripts { get; set; } = null!;

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        _isGone = true;
        await UnlessGoneAsync(async () =>
        {
            await using var view = _view is null ? null : await _view;
            return view is null ? null : await view.InvokeAsync<object?>("close");
        });
    }

    protected override bool ShouldRender() => false;

    protected override Task OnAfterRenderAsync(bool firstRender) => OpenAsync();

    /// <summary>Calls the script's object; the default if the page has been left meanwhile.</summary>
    private protected Task<T?> CallAsync<T>(string method, params object[] arguments) =>
        UnlessGoneAsync(async () =>
            await OpenAsync() is { } view && !_isGone ? await view.InvokeAsync<T>(method, arguments) : default
        );

    private Task<IJSObjectReference?> OpenAsync() =>
        _view ??= UnlessGoneAsync(async () =>
        {
            await using var module = await Scripts.InvokeAsync<IJSObjectReference>("import", $"./assets/{Bundle}.js");
            return _isGone ? null : await module.InvokeAsync<IJSObjectReference>("open", Root, Settings);
        });

    /// <summary>A script that fails because its markup or its browser has gone must not take the next page down with it.</summary>
    private async Task<T?> UnlessGoneAsync<T>(Func<Task<T?>> call)
    {
        try
        {
            return await call();
        }
        catch (Exception error)
            when (error is JSDisconnectedException or OperationCanceledException
                || (_isGone && error is JSException or ObjectDisposedException)
            )
        {
            return default;
        }
    }
}
