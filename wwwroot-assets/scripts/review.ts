import { Frames } from "./frames";
import { add, getJson, part, setText } from "./live/dom";
import { HandView, type Bearing } from "./live/hand";
import type { Wxyz } from "./live/update";

import { indexAt, Timeline, type Episode, type Interval, type Line } from "./timeline";

interface Settings {
  sessionId: string;
  revision: number;
  duration: number;
  isLeft: boolean;
  bearing: Bearing;
  signals: { name: string; title: string }[];
  episodes: Episode[];
}

// As the API spells them.
interface Series {
  name: string;
  unit: string;
  times: number[];
  values: (number | null)[];
}

interface ReplayFrame {
  seconds: number;
  hand: Wxyz | null;
  skeleton: number[] | null;
  points: number[] | null;
}

const suffixes: Record<string, string> = { deg: "°", "%": "%", "deg/s": "°/s" };
const keySteps: Record<string, number> = { ArrowLeft: -1 / 30, ArrowRight: 1 / 30, PageDown: -1, PageUp: 1 };

/** Signals of one unit on one part of the hand are drawn together. */
const familyOf = ({ name, unit }: Series): string =>
  `${
    name
      .replace("forearm", "wrist")
      .replace(/.*_(bend|to_palm)$/, "$1")
      .split("_")[0] ?? ""
  } ${unit}`;

const clickedNumber = ({ target }: Event): HTMLElement | null =>
  target instanceof Element ? target.closest("[data-at]") : null;

/** The video, the model hand and the plot of a finished session, on one timeline. */
class Player {
  private readonly closing = new AbortController();
  private readonly timeline: Timeline;
  private readonly frames: Frames | null;
  private readonly hand: HandView | null;
  private readonly times: number[];
  private readonly scrub: HTMLInputElement;
  private readonly choice: HTMLSelectElement;
  private annotations: { leftOut: Interval[]; marks: number[] } = { leftOut: [], marks: [] };
  private lines: Line[] = [];
  private seconds = 0;
  private playedAt: number | null = null;
  private drawn = "";

  constructor(
    private readonly root: HTMLElement,
    private readonly settings: Settings,
    private readonly series: Series[],
    private readonly replay: ReplayFrame[],
  ) {
    const [video, plot] = [
      root.querySelector<HTMLCanvasElement>("[data-video]"),
      part(root, "timeline") as HTMLCanvasElement,
    ];
    [this.scrub, this.choice] = [part(root, "scrub") as HTMLInputElement, part(root, "signals") as HTMLSelectElement];
    [this.timeline, this.frames, this.times] = [
      new Timeline(plot),
      video && new Frames(video, settings.sessionId),
      replay.map((frame) => frame.seconds),
    ];
    const model = part(root, "hand") as HTMLCanvasElement;
    this.hand = replay.length > 0 ? new HandView(model, settings.isLeft, settings.bearing) : null;
    if (replay.length === 0) model.parentElement?.remove();
    for (const { name, title } of settings.signals.filter(({ name }) => series.some((one) => one.name === name)))
      add(this.choice, "option", "", title).value = name;
    this.choice.hidden = this.choice.length < 2;
    this.choose(this.choice.value);
    this.listen();
    this.draw();
  }

  position(): number {
    return this.seconds;
  }

  annotate(leftOut: Interval[], marks: number[]): void {
    this.annotations = { leftOut, marks };
  }

  close(): void {
    if (this.closing.signal.aborted) return;
    this.closing.abort();
    this.hand?.close();
  }

  private listen(): void {
    const { signal } = this.closing;
    this.timeline.onScrub((seconds) => {
      this.seek(seconds);
    });
    this.scrub.addEventListener("input", () => {
      this.seek(this.scrub.valueAsNumber);
    });
    this.scrub.addEventListener("keydown", (event) => {
      const step = keySteps[event.key];
      if (step === undefined) return;
      event.preventDefault();
      this.seek(this.seconds + step);
    });
    this.choice.addEventListener("change", () => {
      this.choose(this.choice.value);
    });
    part(this.root, "play").addEventListener("click", () => {
      if (this.seconds >= this.settings.duration) this.seconds = 0;
      this.playedAt = this.playedAt === null ? performance.now() : null;
    });
    document.addEventListener(
      "click",
      (event) => {
        const number = clickedNumber(event);
        if (!number) return;
        this.choose(number.dataset["signal"] ?? "");
        this.seek(Number(number.dataset["at"]));
        this.root.scrollIntoView({ block: "nearest" });
      },
      { signal },
    );
  }

  private seek(seconds: number): void {
    [this.seconds, this.playedAt] = [Math.min(this.settings.duration, Math.max(0, seconds)), null];
  }

  private choose(name: string): void {
    const chosen = this.series.find((one) => one.name === name);
    if (!chosen) return;
    this.choice.value = name;
    this.lines = this.settings.signals
      .flatMap(({ name: other, title }) =>
        this.series
          .filter((one) => one.name === other && familyOf(one) === familyOf(chosen))
          .map((one) => ({ ...one, title, suffix: suffixes[one.unit] ?? ` ${one.unit}` })),
      )
      .sort((a, b) => Number(b.name === name) - Number(a.name === name));
  }

  private draw(): void {
    if (!this.root.isConnected) this.close();
    if (this.closing.signal.aborted) return;
    const { duration, episodes } = this.settings;
    if (this.playedAt !== null) {
      const now = performance.now();
      this.seconds = Math.min(duration, this.seconds + (now - this.playedAt) / 1000);
      this.playedAt = this.seconds < duration ? now : null;
    }

    const state = JSON.stringify([
      this.seconds,
      this.playedAt === null,
      this.choice.value,
      this.annotations,
      this.root.clientWidth,
    ]);
    if (state !== this.drawn) {
      this.drawn = state;
      this.scrub.value = String(this.seconds);
      setText(part(this.root, "play"), this.playedAt === null ? "Play" : "Pause");
      setText(part(this.root, "clock"), `${this.seconds.toFixed(2)} s`);
      this.timeline.draw({ lines: this.lines, duration, episodes, ...this.annotations, cursor: this.seconds });
      this.showFrame(this.replay[indexAt(this.times, this.seconds)]);
    }
    this.hand?.draw();
    requestAnimationFrame(() => {
      this.draw();
    });
  }

  private showFrame(frame: ReplayFrame | undefined): void {
    const isBare = this.settings.bearing === "upright";
    const flat = frame?.points ?? [];
    this.frames?.show(
      frame?.seconds ?? this.seconds,
      flat.flatMap((X, index) =>
        index % 2 === 0 ? [{ Name: isBare ? `j${String(index / 2)}` : "sticker", X, Y: flat[index + 1] ?? 0 }] : [],
      ),
    );
    if (isBare) this.hand?.bend(frame?.skeleton ?? null);
    else this.hand?.pose(frame?.hand ?? null);
  }
}

export async function open(root: HTMLElement, settings: Settings): Promise<Player> {
  const get = <T>(what: string): Promise<T> =>
    getJson<T>(`sessions/${settings.sessionId}/assessment/${what}?revision=${String(settings.revision)}`);
  // A long replay takes a while to load, and a number may be clicked meanwhile.
  const [loading, early] = [new AbortController(), [] as (HTMLElement | null)[]];
  document.addEventListener("click", (event) => early.push(clickedNumber(event)), { signal: loading.signal });
  const data = await Promise.all([get<Series[]>("series"), get<ReplayFrame[]>("replay")]).finally(() => {
    loading.abort();
  });
  const player = new Player(root, settings, ...data);
  early.at(-1)?.click();
  return player;
}
