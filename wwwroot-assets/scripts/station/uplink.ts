// Quality goes first, since a tracker bears it better than missing pictures. Beyond the last step the spool simply grows.
const steps = [
  { quality: 0.8, rate: 30 },
  { quality: 0.65, rate: 30 },
  { quality: 0.5, rate: 30 },
  { quality: 0.45, rate: 22 },
  { quality: 0.4, rate: 15 },
] as const;

const [smallestBatch, largestBatch] = [20_000, 1_000_000];

/** Fits the pictures and the batches to what the connection carries. */
export class Uplink {
  /** About half a second's worth, so that a heartbeat never waits long behind one. */
  batchBytes = 5 * smallestBatch;

  private step = 0;
  private judged = { at: 0, lag: 0, calmSince: 0 };

  get setting(): { quality: number; rate: number } {
    return steps[this.step] ?? steps[0];
  }

  /** Times are in seconds. A backlog that shrinks, as after a drop, is no reason to give anything up. */
  noteDelivery(bytes: number, took: number, lag: number, now: number): void {
    if (bytes >= this.batchBytes || took > 0.5)
      this.batchBytes = Math.min(largestBatch, Math.max(smallestBatch, (0.5 * bytes) / took));
    const { at, lag: before, calmSince } = this.judged;
    if (now - at < 1) return;
    const isCalm = lag < 0.3;
    const change = lag > 0.8 && lag > before && now - at < 5 ? 1 : isCalm && now - calmSince > 5 ? -1 : 0;
    this.step = Math.min(steps.length - 1, Math.max(0, this.step + change));
    this.judged = { at: now, lag, calmSince: isCalm && change === 0 ? calmSince : now };
  }
}
