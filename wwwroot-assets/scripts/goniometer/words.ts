import { degrees } from "../live/dom";

export function describeAngle(flexion: number, measure: string): string {
  const size = degrees(Math.abs(flexion));
  if (Math.abs(flexion) < 0.5) return "0°, straight";
  if (flexion < 0) return `${size} past straight`;
  return measure === "flexion" ? `${size} of flexion` : `${size} short of straight`;
}

/** Obliquity is in degrees from side-on, and null if no hand was fitted in the frame. */
export function describeView(obliquity: number | null, limit: number): { text: string; isDoubtful: boolean } {
  if (obliquity === null) {
    const text = "No hand was tracked in this frame. Check that the view is side-on, and which way the joint bends.";
    return { text, isDoubtful: true };
  }
  const view = `This view is about ${degrees(obliquity)} from side-on`;
  return obliquity > limit
    ? { text: `${view}, which distorts the angle. Try another frame, or type a value.`, isDoubtful: true }
    : { text: `${view}. Check that it shows the end of the movement.`, isDoubtful: false };
}
