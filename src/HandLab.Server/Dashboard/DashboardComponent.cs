using HandLab.Server.Access;
using HandLab.Server.Api;
using HandLab.Server.Database;
using Microsoft.AspNetCore.Components;
using Microsoft.EntityFrameworkCore;

namespace HandLab.Server.Dashboard;

/// <summary>What the interactive pages share: short-lived database contexts, refusals shown as messages, and polling.</summary>
public abstract class DashboardComponent : ComponentBase, IDisposable
{
    private readonly CancellationTokenSource _leaving = new();
    private string? _actionProblem,
        _loadProblem;

    [Inject]
    private protected NavigationManager Navigation { get; set; } = null!;

    [Inject]
    private protected TimeProvider Time { get; set; } = null!;

    [Inject]
    private protected Caller Caller { get; set; } = null!;

    [Inject]
    private IDbContextFactory<HandLabDb> Databases { get; set; } = null!;

    private protected CancellationToken Leaving => _leaving.Token;
    private protected string? Problem => _actionProblem ?? _loadProblem;
    private protected bool IsBusy { get; private set; }

    /// <summary>How often to load again by itself; null for never.</summary>
    private protected virtual TimeSpan? RefreshInterval => null;

    /// <summary>Every action is taken to change something, unless a component says that its own do not.</summary>
    private protected virtual Right ActionsNeed => Right.Change;

    public void Dispose()
    {
        _leaving.Cancel();
        GC.SuppressFinalize(this);
    }

    protected override Task OnParametersSetAsync() => ReloadAsync();

    protected override void OnAfterRender(bool firstRender)
    {
        if (firstRender && RefreshInterval is not null)
            _ = PollAsync();
    }

    private protected virtual Task LoadAsync(HandLabDb db) => Task.CompletedTask;

    /// <summary>Someone who has left the care team, or whose patient was erased, does not keep what the page last showed.</summary>
    private protected virtual void Forget() { }

    private protected async Task ReloadAsync() =>
        _loadProblem = await ExplainAsync(
            async db =>
            {
                try
                {
                    await LoadAsync(db);
                }
                catch (RefusalException refusal) when (refusal.Status == StatusCodes.Status404NotFound)
                {
                    Forget();
                    throw;
                }
            },
            Right.Read
        );

    /// <summary>Does what the user asked for, once however often they click.</summary>
    private protected async Task ActAsync(Func<HandLabDb, Task> action, bool thenReload = true)
    {
        if (IsBusy)
            return;
        IsBusy = true;
        _actionProblem = await ExplainAsync(action, ActionsNeed);
        IsBusy = false;
        if (thenReload && _actionProblem is null)
            await ReloadAsync();
    }

    private async Task<string?> ExplainAsync(Func<HandLabDb, Task> work, Right needed)
    {
        try
        {
            Caller.Require(needed);
            await using var db = await Databases.CreateDbContextAsync(Leaving);
            await work(db);
            return null;
        }
        catch (Exception refusal) when (refusal is RefusalException or Recordings.BadInputException)
        {
            return refusal.Message;
        }
        catch (OperationCanceledException) when (Leaving.IsCancellationRequested)
        {
            return null;
        }
        catch (Exception error) when (HandLabDb.IsOutage(error))
        {
            return HandLabDb.OutageAdvice;
        }
    }

    private async Task PollAsync()
    {
        try
        {
            while (RefreshInterval is { } interval)
            {
                await Task.Delay(interval, Time, Leaving);
                await ReloadAsync();
                StateHasChanged();
            }
        }
        catch (ObjectDisposedException)
        {
            // The server is stopping.
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            await DispatchExceptionAsync(error);
        }
    }
}
