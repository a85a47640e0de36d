import { add, degrees, setText, words } from "./dom";
import type { LiveAngle } from "./update";

/** One joint of a digit: its angle now, as a mark on the range so far. */
export class HingeCell {
  private readonly value: HTMLElement;
  private readonly uncertainty: HTMLElement;
  private readonly range: HTMLElement;
  private readonly scale: HTMLElement;
  private readonly mark: HTMLElement;
  private current: number | null = null;

  private constructor(
    digit: Element,
    name: string,
    private angle: LiveAngle,
  ) {
    const cell = add(digit, "div", "hinge");
    cell.dataset["angle"] = angle.Key;
    add(cell, "span", "name", name);
    const now = add(cell, "span");
    this.value = add(now, "strong");
    this.uncertainty = add(now, "small");
    this.scale = add(cell, "span", "scale");
    add(this.scale, "span", "swept");
    this.mark = add(this.scale, "span", "mark");
    this.range = add(cell, "small", "so-far");
  }

  /** Null for an angle that is not a digit's. */
  static of(parent: Element, angle: LiveAngle): HingeCell | null {
    const [, digit, joint] = /^(thumb|index|middle|ring|little)_(cmc|mcp|pip|dip|ip)$/.exec(angle.Joint) ?? [];
    if (!digit || !joint) return null;
    let section = parent.querySelector<HTMLElement>(`[data-digit=${digit}]`);
    if (!section) {
      section = add(parent, "section", "digit");
      section.dataset["digit"] = digit;
      add(section, "h2", "", words(digit));
    }
    return new HingeCell(section, angle.Positive === "flexion" ? joint.toUpperCase() : words(angle.Positive), angle);
  }

  add(angle: LiveAngle): void {
    this.angle = angle;
    if (angle.Values.length > 0) this.current = angle.Values.at(-1) ?? null;
  }

  draw(_now: number, isStalled: boolean): void {
    const { Minimum, Maximum, Uncertainty } = this.angle;
    const current = isStalled ? null : this.current;
    setText(this.value, degrees(current));
    setText(this.uncertainty, current === null ? " unsure" : ` ± ${degrees(Math.ceil(Uncertainty ?? 0))}`);
    setText(this.range, Minimum === null ? "" : `So far ${degrees(Minimum)} to ${degrees(Maximum)}`);
    this.mark.hidden = current === null;
    for (const [name, value] of Object.entries({ from: Minimum, to: Maximum, now: current }))
      this.scale.style.setProperty(`--${name}`, String(value ?? 0));
  }
}
