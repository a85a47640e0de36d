/** A lit corner of a triangle: its place in pixels, its depth, and its colour from 0 to 255. */
export interface Corner {
  x: number;
  y: number;
  depth: number;
  red: number;
  green: number;
  blue: number;
}

/** A picture that smoothly shaded triangles are drawn into, the nearest on top. */
export class Raster {
  readonly picture: ImageData;
  private readonly depths: Float32Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    [this.picture, this.depths] = [new ImageData(width, height), new Float32Array(width * height)];
  }

  clear(): void {
    this.picture.data.fill(0);
    this.depths.fill(Infinity);
  }

  /** Draws nothing if the corners run clockwise on the screen: that is the back of a surface. */
  fill(a: Corner, b: Corner, c: Corner): void {
    const area = (c.x - a.x) * (b.y - a.y) - (b.x - a.x) * (c.y - a.y);
    if (!(area > 0)) return;
    const {
      width,
      height,
      depths,
      picture: { data },
    } = this;
    const [left, right] = [
      Math.max(0, Math.ceil(Math.min(a.x, b.x, c.x))),
      Math.min(width - 1, Math.max(a.x, b.x, c.x)),
    ];
    const bottom = Math.min(height - 1, Math.max(a.y, b.y, c.y));
    const [stepB, stepC] = [(a.y - c.y) / area, (b.y - a.y) / area];
    for (let y = Math.max(0, Math.ceil(Math.min(a.y, b.y, c.y))); y <= bottom; y++) {
      // The shares that b and c have in each pixel.
      let ofB = (left - a.x) * stepB + ((y - a.y) * (c.x - a.x)) / area;
      let ofC = (left - a.x) * stepC - ((y - a.y) * (b.x - a.x)) / area;
      for (let x = left; x <= right; x++, ofB += stepB, ofC += stepC) {
        const ofA = 1 - ofB - ofC;
        if (ofA < -1e-6 || ofB < -1e-6 || ofC < -1e-6) continue;
        const at = y * width + x;
        const depth = ofA * a.depth + ofB * b.depth + ofC * c.depth;
        if (depth >= (depths[at] ?? 0)) continue;
        depths[at] = depth;
        data[4 * at] = ofA * a.red + ofB * b.red + ofC * c.red;
        data[4 * at + 1] = ofA * a.green + ofB * b.green + ofC * c.green;
        data[4 * at + 2] = ofA * a.blue + ofB * b.blue + ofC * c.blue;
        data[4 * at + 3] = 255;
      }
    }
  }

  /** Fades the pixels on the outline, which would otherwise look like stairs. */
  soften(): void {
    const {
      width,
      depths,
      picture: { data },
    } = this;
    const isOutside = (at: number): number => Number(depths[at] === Infinity);
    for (let at = width; at < depths.length - width; at++) {
      if (depths[at] !== Infinity)
        data[4 * at + 3] =
          255 - 70 * (isOutside(at - 1) + isOutside(at + 1) + isOutside(at - width) + isOutside(at + width));
    }
  }
}
