import { Frames } from "../frames";
import { Timeline, type Line } from "../timeline";
import { add, part, words } from "./dom";
import type { LiveAngle } from "./update";

const mostPoints = 3000;
const drawEveryMilliseconds = 400;

/** The part of the hand whose angles are drawn together. */
const partOf = (key: string): string => words(key.replace(/^forearm/, "wrist").split("_")[0] ?? "");

/** The session from its start: its angles, and its picture at any moment that is looked back at. */
export class Course {
  private readonly timeline: Timeline;
  private readonly frames: Frames | null;
  private readonly scrub: HTMLInputElement;
  private readonly choice: HTMLSelectElement;
  private lines = new Map<string, Line>();
  private drawnAt = 0;

  constructor(
    private readonly card: HTMLElement,
    sessionId: string,
  ) {
    const picture = card.querySelector<HTMLCanvasElement>("[data-earlier]");
    [this.scrub, this.choice] = [part(card, "scrub") as HTMLInputElement, part(card, "part") as HTMLSelectElement];
    [this.timeline, this.frames] = [
      new Timeline(part(card, "timeline") as HTMLCanvasElement),
      picture && new Frames(picture, sessionId),
    ];
    this.timeline.onScrub((seconds) => {
      [this.scrub.valueAsNumber, this.drawnAt] = [seconds, 0];
    });
    card.addEventListener("input", () => {
      this.drawnAt = 0;
    });
  }

  /** What the server remembers replaces what this page has seen, unless a restart has made it forget. */
  catchUp(course: LiveAngle[]): void {
    if (course.some((angle) => (angle.Times[0] ?? Infinity) <= this.start() + 1)) this.lines = new Map();
    this.add(course);
  }

  add(angles: LiveAngle[]): void {
    for (const angle of angles) {
      const line = this.lines.get(angle.Key) ?? { title: words(angle.Key), suffix: "°", times: [], values: [] };
      angle.Times.forEach((time, index) => {
        if (time <= (line.times.at(-1) ?? -1)) return;
        line.times.push(time);
        line.values.push(angle.Values[index] ?? null);
      });
      const isKept = (_: unknown, index: number): boolean => index % 2 === 0;
      this.lines.set(
        angle.Key,
        line.times.length > mostPoints
          ? { ...line, times: line.times.filter(isKept), values: line.values.filter(isKept) }
          : line,
      );
    }
  }

  draw(elapsed: number, marks: number[]): void {
    if (this.lines.size === 0 || performance.now() - this.drawnAt < drawEveryMilliseconds) return;
    this.drawnAt = performance.now();
    const offered = [...this.choice.options].map((option) => option.value);
    const parts = [...new Set([...this.lines.keys()].map(partOf))].sort(
      (a, b) => Number(a === "Thumb") - Number(b === "Thumb"),
    );
    for (const name of parts.filter((known) => !offered.includes(known))) add(this.choice, "option", "", name);
    const lines = [...this.lines].filter(([key]) => partOf(key) === this.choice.value).map(([, line]) => line);
    const [duration, cursor] = [Math.max(elapsed, 10), Math.min(elapsed, this.scrub.valueAsNumber)];

    [this.card.hidden, this.choice.hidden, this.scrub.max] = [false, parts.length < 2, duration.toFixed(1)];
    this.card.dataset["course"] = String(this.start());
    this.card.dataset["longestGap"] = String(
      Math.max(0, ...lines.flatMap(({ times }) => times.map((time, index) => time - (times[index - 1] ?? time)))),
    );
    this.card.dataset["marks"] = String(marks.length);
    this.timeline.draw({ lines, duration, marks, episodes: [], leftOut: [], cursor });
    this.frames?.show(cursor, []);
  }

  private start(): number {
    return Math.min(...[...this.lines.values()].map((line) => line.times[0] ?? Infinity));
  }
}
