using Microsoft.JSInterop;
using Plotly.Blazor;

namespace HandLab.Server.Dashboard;

/// <summary>A chart whose page may be closed while it is being drawn, without an error in the server's log.</summary>
public sealed class LeavableChart : PlotlyChart
{
    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        try
        {
            await base.OnAfterRenderAsync(firstRender);
        }
        catch (JSDisconnectedException)
        {
            // Nobody is looking any more.
        }
    }
}
