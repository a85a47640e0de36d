import { add } from "./dom";
import type { LiveQuality, LiveUpdate } from "./update";

/** The server's verdicts, then a count for each kind of trouble that has occurred. */
export function drawQuality(list: HTMLElement, update: LiveUpdate, missedUpdates: number, isStalled: boolean): void {
  const counts: [string, number][] = [
    ["Corrupt frames", update.Faults.CorruptFrames],
    ["Invalid samples", update.Faults.InvalidSamples],
    ["Bad timestamps", update.Faults.BadTimestamps],
    ["Skipped live, but recorded", update.SkippedFrames + missedUpdates],
  ];
  const rows: LiveQuality[] = [
    ...(isStalled ? [{ Label: "Live data", Value: "Stalled", Level: "poor" } as const] : update.Quality),
    ...counts
      .filter(([, count]) => count > 0)
      .map(([Label, count]): LiveQuality => ({ Label, Value: String(count), Level: "fair" })),
  ];
  const key = JSON.stringify(rows);
  if (list.dataset["quality"] === key) return;
  list.dataset["quality"] = key;
  list.replaceChildren();
  for (const { Label, Value, Level } of rows) {
    const row = add(list, "div");
    add(row, "dt", "", Label);
    add(add(row, "dd"), "span", `badge ${Level}`, Value);
  }
}
