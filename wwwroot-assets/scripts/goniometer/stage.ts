import { part } from "../live/dom";
import { closeUp, within, type Box, type Point, type Points, type Size } from "./geometry";

const arrows: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** How far an arrow key moves a point, in pixels of the screen. */
const keyStep = { plain: 2, withShift: 12 };

const path = (points: Point[]): string => `M${points.map(({ x, y }) => `${String(x)} ${String(y)}`).join("L")}`;

/** A paused picture with three points that a mouse, a finger or the arrow keys can move. */
export class Stage {
  points: Points;
  private readonly whole: Box;
  private readonly handles: HTMLElement[];
  private box: Box;

  constructor(
    private readonly element: HTMLElement,
    private readonly picture: Size,
    private readonly onMove: () => void,
  ) {
    const { width, height } = picture;
    this.box = this.whole = { x: 0, y: 0, width, height };
    this.points = [
      { x: width / 2, y: 0.65 * height },
      { x: width / 2, y: 0.5 * height },
      { x: width / 2, y: 0.35 * height },
    ];
    part(element, "picture").setAttribute("width", String(width));
    part(element, "picture").setAttribute("height", String(height));
    this.handles = [...element.querySelectorAll<HTMLElement>("[data-handle]")];
    this.handles.forEach((handle, index) => {
      this.listen(handle, index);
    });
  }

  /** Without new points, those of the picture before stay where they are. */
  show(address: string, points: Points | null): void {
    part(this.element, "picture").setAttribute("href", address);
    if (points) this.points = points.map((point) => within(point, this.whole)) as Points;
    for (const handle of this.handles) handle.hidden = false;
  }

  zoom(showsWhole: boolean): void {
    this.box = showsWhole ? this.whole : closeUp(this.points, this.picture);
    const { x, y, width, height } = this.box;
    part(this.element, "figure").setAttribute("viewBox", [x, y, width, height].join(" "));
    this.element.style.setProperty("--shape", String(width / height));
    this.draw();
  }

  private listen(handle: HTMLElement, index: number): void {
    // A point moves as far as the pointer does, so that it does not jump under a finger that lands beside it.
    let last: Point | null = null;
    handle.addEventListener("pointerdown", (event) => {
      handle.setPointerCapture(event.pointerId);
      last = { x: event.clientX, y: event.clientY };
    });
    handle.addEventListener("pointermove", (event) => {
      if (!last || !handle.hasPointerCapture(event.pointerId)) return;
      this.move(index, event.clientX - last.x, event.clientY - last.y);
      last = { x: event.clientX, y: event.clientY };
    });
    handle.addEventListener("keydown", (event) => {
      const arrow = arrows[event.key];
      if (!arrow) return;
      event.preventDefault();
      const step = event.shiftKey ? keyStep.withShift : keyStep.plain;
      this.move(index, step * arrow.x, step * arrow.y);
    });
  }

  /** The distances are in pixels of the screen. */
  private move(index: number, right: number, down: number): void {
    const point = this.points[index];
    if (!point) return;
    const scale = this.box.width / this.element.clientWidth;
    this.points[index] = within({ x: point.x + scale * right, y: point.y + scale * down }, this.box);
    this.draw();
    this.onMove();
  }

  private draw(): void {
    const [proximal, joint] = this.points;
    const straightOn = { x: 2 * joint.x - proximal.x, y: 2 * joint.y - proximal.y };
    part(this.element, "straight").setAttribute("d", path([joint, straightOn]));
    part(this.element, "outline").setAttribute("d", path(this.points));
    part(this.element, "arms").setAttribute("d", path(this.points));
    this.points.forEach(({ x, y }, index) => {
      const style = this.handles[index]?.style;
      style?.setProperty("left", `${String((100 * (x - this.box.x)) / this.box.width)}%`);
      style?.setProperty("top", `${String((100 * (y - this.box.y)) / this.box.height)}%`);
    });
  }
}
