import { add, setText, words } from "./dom";
import type { LiveJoint, LiveQuality } from "./update";

const verdicts: Record<string, [string, LiveQuality["Level"]]> = {
  tracked: ["Good", "good"],
  heading_unobservable: ["Heading unsure: move the whole arm", "fair"],
  bridged: ["Drop-out bridged", "fair"],
  saturated: ["Too fast for the sensor", "poor"],
};

/** One pair of motion sensors: its state, and the two mismatches that are small while the pair moves as one. */
export class JointRow {
  private readonly badge: HTMLElement;
  private readonly turning: (value: number | null) => void;
  private readonly acceleration: (value: number | null) => void;

  constructor(parent: Element, name: string) {
    const row = add(parent, "div", "joint");
    row.dataset["joint"] = name;
    add(row, "span", "name", `${words(name)} sensors`);
    this.badge = add(add(row, "span"), "span");
    this.turning = addMeter(row, "Turning apart, σg", "rad/s", 2);
    this.acceleration = addMeter(row, "Shifting apart, σa", "m/s²", 4);
  }

  draw(joint: LiveJoint, isStalled: boolean): void {
    const [text, level] = (isStalled ? undefined : verdicts[joint.Status]) ?? ["No signal", "poor"];
    setText(this.badge, text);
    this.badge.className = `badge ${level}`;
    this.turning(isStalled ? null : joint.SigmaG);
    this.acceleration(isStalled ? null : joint.SigmaA);
  }
}

function addMeter(row: Element, name: string, unit: string, fullScale: number): (value: number | null) => void {
  const box = add(row, "small", "meter", name);
  const [text, bar] = [add(box, "b"), add(add(box, "span", "track"), "span")];
  return (value) => {
    setText(text, value === null ? "–" : `${value.toFixed(2)} ${unit}`);
    bar.style.width = `${String(Math.min(100, (100 * (value ?? 0)) / fullScale))}%`;
  };
}
