import { context2d } from "./dom";

const windowSeconds = 12;

/** The last seconds of one angle, scrolling, over a band that shows the range so far. */
export class StripChart {
  private samples: { time: number; value: number | null }[] = [];
  private reach = 20;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly isSigned: boolean,
  ) {}

  append(times: number[], values: (number | null)[], now: number): void {
    times.forEach((time, index) => {
      const value = values[index] ?? null;
      this.samples.push({ time, value });
      this.reach = Math.max(this.reach, 10 * Math.ceil(Math.abs(value ?? 0) / 10));
    });
    const recent = this.samples.findIndex((sample) => sample.time >= now - windowSeconds);
    this.samples.splice(0, recent < 0 ? Infinity : recent);
  }

  draw(now: number, minimum: number | null, maximum: number | null): void {
    const { canvas } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    const context = context2d(canvas);
    const pixels = [Math.floor(width * devicePixelRatio), Math.floor(height * devicePixelRatio)] as const;
    if (canvas.width !== pixels[0] || canvas.height !== pixels[1]) [canvas.width, canvas.height] = pixels;
    context.resetTransform();
    context.clearRect(0, 0, ...pixels);
    context.beginPath();
    context.scale(devicePixelRatio, devicePixelRatio);
    const [left, bottom] = [38, this.isSigned ? -this.reach : 0];
    const x = (time: number): number => width - 4 - ((now - time) / windowSeconds) * (width - left - 4);
    const y = (value: number): number => 7 + ((this.reach - value) / (this.reach - bottom)) * (height - 14);

    context.fillStyle = "#0b7a7514";
    if (minimum !== null && maximum !== null) context.fillRect(left, y(maximum), width, y(minimum) - y(maximum));
    Object.assign(context, { font: "11px 'Inter Variable', sans-serif", textAlign: "right", textBaseline: "middle" });
    for (const level of new Set([bottom, 0, this.reach])) {
      context.fillStyle = level === 0 ? "#b9c4c9" : "#e6ebee";
      context.fillRect(left, Math.round(y(level)), width, 1);
      context.fillStyle = "#51626b";
      context.fillText(`${String(level).replace("-", "−")}°`, left - 6, y(level));
    }

    // The line breaks wherever a value is missing or updates did not arrive.
    let previous: number | null = null;
    for (const { time, value } of this.samples) {
      if (value !== null) context[previous !== null && time - previous < 0.5 ? "lineTo" : "moveTo"](x(time), y(value));
      previous = value === null ? null : time;
    }
    Object.assign(context, { strokeStyle: "#0b7a75", lineWidth: 2, lineJoin: "round" });
    context.stroke();
  }
}
