namespace HandLab.Server.Dashboard;

/// <summary>A page with one long list, which it loads a part at a time.</summary>
public abstract class PagedComponent : DashboardComponent
{
    private protected int PageNumber { get; private set; } = 1;

    private protected Task TurnAsync(int page)
    {
        PageNumber = page;
        return ReloadAsync();
    }
}
