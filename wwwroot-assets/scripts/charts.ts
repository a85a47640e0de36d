type Plot = (id: string, ...rest: unknown[]) => unknown;

/** Plotly.Blazor queues charts while Plotly loads. One whose page has been left by then would throw, and stop those behind it. */
export function skipChartsOfLeftPages(): void {
  const loading = new AbortController();

  // Captured, so that it runs before the script's own handler empties the queue.
  document.addEventListener(
    "load",
    () => {
      const plotly = (window as { Plotly?: Record<"newPlot" | "react" | "purge", Plot> }).Plotly;
      if (!plotly) return;
      for (const name of ["newPlot", "react", "purge"] as const) {
        const plain = plotly[name];
        plotly[name] = (id, ...rest) => document.getElementById(id) && plain(id, ...rest);
      }
      loading.abort();
    },
    { capture: true, signal: loading.signal },
  );
}
