import { add, setText } from "./dom";
import type { SidesState } from "./update";

/** The sides of a hand in the order of the hub's messages, each with its degrees from the palm towards the thumb. */
export const sides = [
  { name: "Little finger's side", degrees: -75, isLabelled: true },
  { name: "Between the little finger's side and the palm", degrees: -45, isLabelled: false },
  { name: "Palm", degrees: 0, isLabelled: true },
  { name: "Between the palm and the thumb's side", degrees: 45, isLabelled: false },
  { name: "Thumb's side", degrees: 75, isLabelled: true },
];

export const littleFingerSide = 0;
export const thumbSide = sides.length - 1;

// A small right hand, as lines from base to tip: x is towards the thumb, y is down, and z is out of the palm.
type Point = [x: number, y: number, z: number];
const bones: [from: Point, to: Point][] = [
  [
    [-9, 30, 0],
    [-11, 13, 2],
  ],
  [
    [-3, 30, 0],
    [-4, 7, 2],
  ],
  [
    [3, 30, 0],
    [3, 5, 2],
  ],
  [
    [9, 30, 0],
    [10, 8, 2],
  ],
  [
    [7, 39, 2],
    [18, 25, 11],
  ],
];
const palm = { top: 25, height: 21, halfWidth: 9, halfThickness: 2.5, rounding: 2.5 };

/** Draws the hand as the camera sees it from so many degrees towards the thumb. */
function drawHand(degrees: number, isLeft: boolean): string {
  const radians = (degrees * Math.PI) / 180;
  const [cosine, sine] = [Math.cos(radians), Math.sin(radians)];
  const place = ([x, y, z]: Point): string => `${String((x * cosine - z * sine) * (isLeft ? -1 : 1))} ${String(y)}`;
  const lines = bones.map(([from, to]) => `M${place(from)}L${place(to)}`);
  const half = palm.halfWidth * cosine + palm.halfThickness * Math.abs(sine) + palm.rounding;
  const corner = `x="${String(-half)}" y="${String(palm.top)}"`;
  const size = `width="${String(2 * half)}" height="${String(palm.height)}"`;
  return `<svg viewBox="-24 0 48 48" aria-hidden="true"><rect ${corner} ${size} rx="6"/><path d="${lines.join("")}"/></svg>`;
}

/** A row of small hands, one for each side. A side that was seen has a tick, and the one asked for has a frame. */
export class SidesView {
  private readonly items: { item: HTMLElement; verdict: HTMLElement }[];

  constructor(
    private readonly list: HTMLElement,
    isLeft: boolean,
  ) {
    list.replaceChildren();
    this.items = sides.map(({ name, degrees, isLabelled }) => {
      const item = add(list, "li");
      add(item, "span", "figure").innerHTML = drawHand(degrees, isLeft);
      add(item, "span", isLabelled ? "name" : "unseen", name);
      return { item, verdict: add(item, "span", "unseen") };
    });
  }

  /** The row is hidden while nothing is known of the sides. */
  draw(state: SidesState | null): void {
    this.list.hidden = !state?.Seen.length;
    for (const [side, { item, verdict }] of this.items.entries()) {
      const isSeen = state?.Seen[side] === true;
      const isWanted = state?.Wanted === side;
      item.classList.toggle("seen", isSeen);
      item.classList.toggle("wanted", isWanted);
      setText(verdict, isSeen ? ": seen" : isWanted ? ": show this next" : ": not seen yet");
    }
  }
}
