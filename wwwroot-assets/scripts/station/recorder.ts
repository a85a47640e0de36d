import type { Camera } from "./camera";
import { remember, type EndReason, type Spool } from "./spool";
import type { Uplink } from "./uplink";

const [largestBacklogBytes, longestSeconds, rateWindowSeconds] = [400_000_000, 2 * 3600, 3];

/** Copies the camera into the spool while it records, whether or not the server can be reached. */
export class Recorder {
  /** Seconds from the first picture to the latest. */
  elapsed = 0;

  private camera: Camera | null = null;
  private isRunning = false;
  private sequence = 0;
  private zero: number | null = null;
  private due = 0;
  private recent: { seconds: number; at: number }[] = [];

  /** `end` is set from the start for a recording that an earlier page made. */
  constructor(
    private readonly sessionId: string,
    private readonly key: string,
    private readonly spool: Spool,
    private readonly uplink: Uplink,
    public end: EndReason | null,
  ) {}

  get isRecording(): boolean {
    return this.isRunning;
  }

  /** Pictures a second, lately. */
  get rate(): number {
    const [first, last] = [this.recent[0], this.recent.at(-1)];
    return first && last && last !== first && performance.now() - last.at < 1500
      ? (this.recent.length - 1) / (last.seconds - first.seconds)
      : 0;
  }

  use(camera: Camera): void {
    this.camera = camera;
    camera.watch((seconds) => {
      this.receive(camera, seconds);
    });
  }

  preview(): Uint8Array | null {
    return this.camera?.take(0.6) ?? null;
  }

  start(): void {
    if (this.isRunning || this.end) return;
    this.isRunning = true;
    this.camera?.fixSize();

    // This is the reason that stands if the page is closed now.
    remember(this.sessionId, this.key, "StationRestarted");
  }

  stop(reason: EndReason): void {
    if (this.end) return;
    [this.isRunning, this.end] = [false, reason];
    remember(this.sessionId, this.key, reason);
    this.release();
  }

  release(): void {
    this.camera?.close();
  }

  /** A camera that is gone sends no more pictures, so it must be looked at. */
  check(): void {
    if (this.isRunning && this.camera?.hasEnded !== false) this.stop("SourceFailed");
  }

  private receive(camera: Camera, seconds: number): void {
    const { quality, rate } = this.uplink.setting;
    if (seconds <= (this.recent.at(-1)?.seconds ?? -1) || seconds < this.due - 0.012) return;
    this.due = Math.max(this.due, seconds - 0.5 / rate) + 1 / rate;
    const jpeg = this.isRunning ? camera.take(quality) : null;
    if (this.isRunning && !jpeg) return;
    this.recent = [
      ...this.recent.filter((picture) => picture.seconds > seconds - rateWindowSeconds),
      { seconds, at: performance.now() },
    ];
    if (!jpeg) return;
    this.elapsed = seconds - (this.zero ??= seconds);
    this.spool.append({ sequence: this.sequence++, seconds: this.elapsed, jpeg });
    if (this.spool.bytes > largestBacklogBytes || this.elapsed > longestSeconds) this.stop("LimitReached");
  }
}
