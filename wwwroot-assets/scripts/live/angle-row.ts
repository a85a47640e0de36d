import { add, degrees, setText, words } from "./dom";
import { StripChart } from "./strip";
import type { LiveAngle } from "./update";

/** One angle: its value now, its recent course, and its range so far. */
export class AngleRow {
  private readonly name: HTMLElement;
  private readonly value: HTMLElement;
  private readonly uncertainty: HTMLElement;
  private readonly chart: StripChart;
  private readonly positiveEnd: HTMLElement;
  private readonly negativeEnd: HTMLElement | null;
  private current: number | null = null;

  constructor(
    parent: Element,
    private angle: LiveAngle,
  ) {
    const row = add(parent, "div", "angle");
    row.dataset["angle"] = angle.Key;
    const now = add(row, "div", "now");
    this.name = add(now, "span", "name");
    this.value = add(now, "strong");
    this.uncertainty = add(now, "small");
    this.chart = new StripChart(add(row, "canvas"), angle.Negative !== null);

    const range = add(row, "div", "so-far");
    add(range, "small", "", "Range so far");
    const end = (direction: string): HTMLElement => add(add(range, "span", "", words(direction)), "b");
    this.positiveEnd = end(angle.Positive);
    this.negativeEnd = angle.Negative === null ? null : end(angle.Negative);
  }

  add(angle: LiveAngle, now: number): void {
    this.angle = angle;
    if (angle.Values.length > 0) this.current = angle.Values.at(-1) ?? null;
    this.chart.append(angle.Times, angle.Values, now);
  }

  draw(now: number, isStalled: boolean): void {
    const { angle } = this;
    const current = isStalled ? null : this.current;
    const direction = current !== null && Math.round(current) < 0 ? (angle.Negative ?? angle.Positive) : angle.Positive;
    setText(this.name, words(`${angle.Joint}_${direction}`));
    setText(this.value, degrees(current === null ? null : Math.abs(current)));
    setText(this.uncertainty, current === null ? "not measured" : `± ${degrees(Math.ceil(angle.Uncertainty ?? 0))}`);
    setText(this.positiveEnd, degrees(angle.Maximum));
    if (this.negativeEnd) setText(this.negativeEnd, degrees(angle.Minimum === null ? null : -angle.Minimum));
    this.chart.draw(now, angle.Minimum, angle.Maximum);
  }
}
