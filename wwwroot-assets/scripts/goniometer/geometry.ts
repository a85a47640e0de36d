/** In the picture's pixels, with y downwards. */
export interface Point {
  x: number;
  y: number;
}

/** On the bone nearer the wrist, on the joint, and on the bone beyond. */
export type Points = [Point, Point, Point];

export interface Size {
  width: number;
  height: number;
}

export type Box = Point & Size;

/** A close-up is this many times as wide as the three points. */
const closeUpRoom = 2.6;

/** It is also at least this share of the picture's shorter side. */
const leastCloseUp = 0.28;

export const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

export const within = ({ x, y }: Point, box: Box): Point => ({
  x: clamp(x, box.x, box.x + box.width),
  y: clamp(y, box.y, box.y + box.height),
});

/** 0 is straight, and hyperextension is negative. The server reads the saved angle in the same way. */
export function flexionDegrees([proximal, joint, distal]: Points, flexesClockwise: boolean): number {
  const near = { x: joint.x - proximal.x, y: joint.y - proximal.y };
  const far = { x: distal.x - joint.x, y: distal.y - joint.y };
  const clockwise = (Math.atan2(near.x * far.y - near.y * far.x, near.x * far.x + near.y * far.y) * 180) / Math.PI;
  return flexesClockwise ? clockwise : -clockwise;
}

/** A square around the points, or the whole picture if no square holds them. */
export function closeUp(points: Points, picture: Size): Box {
  const xs = points.map((point) => point.x);
  const ys = points.map((point) => point.y);
  const span = Math.max(Math.max(...xs) - Math.min(...xs), Math.max(...ys) - Math.min(...ys));
  const shorterSide = Math.min(picture.width, picture.height);
  if (span > shorterSide) return { x: 0, y: 0, ...picture };
  const size = clamp(closeUpRoom * span, leastCloseUp * shorterSide, shorterSide);
  return {
    x: clamp((Math.min(...xs) + Math.max(...xs) - size) / 2, 0, picture.width - size),
    y: clamp((Math.min(...ys) + Math.max(...ys) - size) / 2, 0, picture.height - size),
    width: size,
    height: size,
  };
}
