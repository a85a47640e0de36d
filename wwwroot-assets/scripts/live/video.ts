import { context2d } from "./dom";
import type { LivePoint } from "./update";

/** The camera's picture with the tracked points drawn on it. */
export class VideoView {
  private waiting: { jpeg: Uint8Array<ArrayBuffer>; points: LivePoint[] } | null = null;
  private isDecoding = false;
  private framesShown = 0;

  constructor(private readonly canvas: HTMLCanvasElement) {}

  /** A frame that arrives while another is being decoded replaces any that is still waiting. */
  show(jpeg: Uint8Array<ArrayBuffer>, points: LivePoint[]): void {
    this.waiting = { jpeg, points };
    if (!this.isDecoding) void this.drain();
  }

  private async drain(): Promise<void> {
    this.isDecoding = true;
    while (this.waiting) {
      const { jpeg, points } = this.waiting;
      this.waiting = null;
      const picture = await createImageBitmap(new Blob([jpeg], { type: "image/jpeg" })).catch(() => null);
      if (picture) this.draw(picture, points);
      picture?.close();
    }
    this.isDecoding = false;
  }

  private draw(picture: ImageBitmap, points: LivePoint[]): void {
    const { canvas } = this;
    if (canvas.width !== picture.width || canvas.height !== picture.height)
      [canvas.width, canvas.height] = [picture.width, picture.height];
    const context = context2d(canvas);
    const unit = Math.max(picture.width, picture.height) / 640;
    context.drawImage(picture, 0, 0);
    context.save();
    context.translate(0.5, 0.5);

    const wrist = points.find((point) => point.Name === "wrist");
    const [links, rings] = [new Path2D(), new Path2D()];
    const isSkeleton = points[0]?.Name === "j0";
    const radius = (isSkeleton ? 2 : 7.5) * unit;
    points.forEach((point, index) => {
      // Each digit's first joint hangs on the wrist, and the others on the one before.
      const parent = isSkeleton ? points[index % 4 === 1 ? 0 : index - 1] : wrist;
      if (parent) {
        links.moveTo(parent.X, parent.Y);
        links.lineTo(point.X, point.Y);
      }
      rings.moveTo(point.X + radius, point.Y);
      rings.arc(point.X, point.Y, radius, 0, 2 * Math.PI);
    });

    const stroke = (path: Path2D, color: string, width: number): void => {
      context.strokeStyle = color;
      context.lineWidth = width * unit;
      context.stroke(path);
    };
    const isNamed = points.every((point) => point.Name !== "blob");
    stroke(links, "#ffffffcc", 1.2);
    stroke(rings, "#0b2b2999", 3.2);
    context.setLineDash(isNamed ? [] : [3 * unit, 3 * unit]);
    stroke(rings, isNamed ? "#5ff5c8" : "#ffc35c", 1.6);
    context.restore();
    canvas.dataset["frames"] = String(++this.framesShown);
    canvas.dataset["points"] = String(points.length);
  }
}
