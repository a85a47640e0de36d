type Draw = (chart: string | HTMLElement, ...rest: unknown[]) => Promise<unknown> | undefined;

interface Plotly {
  newPlot: Draw;
  react: Draw;
  purge: (chart: string | HTMLElement) => void;
}

const elementOf = (chart: string | HTMLElement) => (typeof chart === "string" ? document.getElementById(chart) : chart);

function guard(plotly: Plotly): void {
  const drawings = new WeakMap<HTMLElement, Promise<unknown> | undefined>();

  // Plotly.Blazor queues charts while Plotly loads. One that has gone by then would throw, and stop those behind it.
  for (const name of ["newPlot", "react"] as const) {
    const draw = plotly[name];
    plotly[name] = (chart, ...rest) => {
      const element = elementOf(chart);
      if (!element) return undefined;
      const drawing = draw(element, ...rest);
      drawings.set(element, drawing);
      return drawing;
    };
  }

  // Plotly finishes a drawing after it has returned, and throws if the chart was purged meanwhile.
  const purge = plotly.purge;
  plotly.purge = (chart) => {
    const element = elementOf(chart);
    if (!element) return;
    void Promise.allSettled([drawings.get(element)]).then(() => {
      purge(element);
    });
  };
}

/** Lets a chart be replaced, or its page be left, at any moment of its drawing. */
export function skipChartsOfLeftPages(): void {
  const loading = new AbortController();

  // Captured, so that it runs before the script's own handler empties the queue.
  document.addEventListener(
    "load",
    () => {
      const plotly = (window as { Plotly?: Plotly }).Plotly;
      if (!plotly) return;
      guard(plotly);
      loading.abort();
    },
    { capture: true, signal: loading.signal },
  );
}
