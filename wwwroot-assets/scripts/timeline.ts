import { context2d, words } from "./live/dom";

export interface Line {
  title: string;
  suffix: string;
  times: number[];
  values: (number | null)[];
}

export interface Interval {
  from: number;
  until: number;
}

export interface Episode extends Interval {
  name: string;
}

interface Picture {
  lines: Line[];
  duration: number;
  episodes: Episode[];
  leftOut: Interval[];
  marks: number[];
  cursor: number;
}

const styles: [string, number[]][] = [
  ["#0b7a75", []],
  ["#c2590a", [7, 4]],
  ["#5b4bc4", [2, 3]],
  ["#a8326e", [9, 3, 2, 3]],
];
const [left, right, top, bottom] = [44, 10, 44, 22];

/** The words that tell the lines apart: the movement or joint, or else the digit. */
function shortTitles(lines: Line[]): string[] {
  const movements = lines.map(({ title }) =>
    title.replace(/^(Wrist|Forearm|Thumb|Index|Middle|Ring|Little) (?!flexion$)|^Wrist | (flexion|deviation)$/g, ""),
  );
  return new Set(movements).size === lines.length ? movements : lines.map(({ title }) => title.split(" ")[0] ?? title);
}

/** The last of the rising times that is not after a moment. */
export function indexAt(times: number[], time: number): number {
  let [low, high] = [0, times.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((times[middle] ?? Infinity) <= time + 0.002) low = middle;
    else high = middle - 1;
  }
  return low;
}

function ticks(least: number, most: number, count: number): number[] {
  const decade = 10 ** Math.floor(Math.log10((most - least) / count));
  const step = decade * ([1, 2, 5].find((multiple) => multiple * decade >= (most - least) / count) ?? 10);
  const first = Math.ceil(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, index) =>
    Number(((first + index) * step).toPrecision(6)),
  );
}

const signed = (value: number): string => String(value + 0).replace("-", "−");

/** A few signals of one unit over a whole recording, with its episodes, marks and what is left out. */
export class Timeline {
  private duration = 1;

  constructor(private readonly canvas: HTMLCanvasElement) {}

  /** Tells the seconds under a pointer that is pressed or dragged on it. */
  onScrub(seek: (seconds: number) => void): void {
    const drag = ({ buttons, clientX }: PointerEvent): void => {
      const box = this.canvas.getBoundingClientRect();
      if (buttons === 1)
        seek(Math.min(1, Math.max(0, (clientX - box.left - left) / (box.width - left - right))) * this.duration);
    };
    this.canvas.addEventListener("pointerdown", drag);
    this.canvas.addEventListener("pointermove", drag);
  }

  draw(picture: Picture): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    [this.canvas.width, this.canvas.height, this.duration] = [
      width * devicePixelRatio,
      height * devicePixelRatio,
      picture.duration,
    ];
    const context = context2d(this.canvas);
    context.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(context, { font: "12px 'Inter Variable', sans-serif", textBaseline: "middle", lineJoin: "round" });

    let [least, most] = [0, 10];
    for (const value of picture.lines.flatMap((line) => line.values))
      [least, most] = [Math.min(least, value ?? 0), Math.max(most, value ?? 0)];
    const x = (time: number): number => left + (time / picture.duration) * (width - left - right);
    const y = (value: number): number => top + 4 + ((most - value) / (most - least)) * (height - top - bottom - 8);
    const fill = (color: string, from: number, until: number, start = top, end = height - bottom): void => {
      context.fillStyle = color;
      context.fillRect(from, start, Math.max(1, until - from), end - start);
    };
    const write = (text: string, at: number, level: number, align: CanvasTextAlign): void => {
      Object.assign(context, { fillStyle: "#51626b", textAlign: align });
      context.fillText(text, at, level);
    };
    const band = ({ from, until }: Interval, color: string, label: string): void => {
      fill(color, x(from), x(until) - 1);
      if (context.measureText(label).width < x(until) - x(from) + 4)
        write(label, (x(from) + x(until)) / 2, top - 8, "center");
    };

    const hasPhases = picture.episodes.some(({ name }) => name !== "repetition" && name !== "halt");
    picture.episodes
      .filter(({ name }) => !hasPhases || name !== "repetition")
      .forEach((episode, index) => {
        band(
          episode,
          episode.name === "halt" ? "#fdf0d2" : index % 2 === 0 ? "#e3f3f1" : "#f0f8f7",
          episode.name === "repetition" ? String(index + 1) : words(episode.name),
        );
      });
    for (const value of ticks(least, most, 6)) {
      fill(value === 0 ? "#b9c4c9" : "#e6ebee", left, width - right, Math.round(y(value)), Math.round(y(value)) + 1);
      write(signed(value), left - 6, y(value), "right");
    }
    for (const time of ticks(0, picture.duration, width / 80))
      write(`${String(time)} s`, Math.min(x(time), width - 16), height - 9, "center");

    const [isNarrow, sample] = width < 420 ? [true, 10] : [false, 20];
    const titles =
      picture.lines.length > 1 && width < 620 ? shortTitles(picture.lines) : picture.lines.map((line) => line.title);
    let legend = isNarrow ? 0 : left;
    picture.lines.slice(0, styles.length).forEach((line, index) => {
      const [color, dash] = styles[index] ?? ["", []];
      const path = trace(line, x, y);
      path.moveTo(legend, 10);
      path.lineTo(legend + sample, 10);
      Object.assign(context, { strokeStyle: color, lineWidth: index === 0 ? 2 : 1.5 });
      context.setLineDash(dash);
      context.stroke(path);
      const now = valueAt(line, picture.cursor);
      const title = titles[index] ?? "";
      write(`${title} ${now === null ? "–" : signed(Math.round(now)) + line.suffix}`, legend + sample + 5, 10, "left");
      legend += sample + (isNarrow ? 4 : 10) + context.measureText(`${title} −000${line.suffix}`).width;
    });

    for (const span of picture.leftOut.filter(({ from, until }) => until > from))
      band(span, "#d5dcdfcc", picture.episodes.length > 0 ? "" : "Left out");
    for (const mark of picture.marks) {
      fill("#7a4b00", x(mark), x(mark));
      write("⚑", x(mark) - 1, top + 6, "left");
    }
    fill("#16262e", x(picture.cursor) - 1, x(picture.cursor) + 1);
  }
}

/** Samples further apart than this have a gap between them. */
const longestStepOf = (times: number[]): number =>
  Math.max(0.5, (5 * ((times.at(-1) ?? 0) - (times[0] ?? 0))) / times.length);

function valueAt({ times, values }: Line, time: number): number | null {
  const index = indexAt(times, time);
  return Math.abs(time - (times[index] ?? Infinity)) < longestStepOf(times) ? (values[index] ?? null) : null;
}

/** It breaks wherever a value is missing, or nothing arrived for a while. */
function trace({ times, values }: Line, x: (time: number) => number, y: (value: number) => number): Path2D {
  const longestStep = longestStepOf(times);
  const path = new Path2D();
  let previous = -Infinity;
  times.forEach((time, index) => {
    const value = values[index] ?? null;
    if (value !== null) path[time - previous < longestStep ? "lineTo" : "moveTo"](x(time), y(value));
    previous = value === null ? -Infinity : time;
  });
  return path;
}
