import type { LivePoint } from "./live/update";
import { VideoView } from "./live/video";

/** Fetches a recording's pictures one at a time. A moment that is asked for meanwhile replaces any that still waits. */
export class Frames {
  private readonly video: VideoView;
  private wanted: { seconds: number; points: LivePoint[] } | null = null;
  private lastAsked = NaN;
  private isFetching = false;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly sessionId: string,
  ) {
    this.video = new VideoView(canvas);
  }

  show(seconds: number, points: LivePoint[]): void {
    if (seconds === this.lastAsked) return;
    [this.wanted, this.lastAsked] = [{ seconds, points }, seconds];
    if (!this.isFetching) void this.drain();
  }

  private async drain(): Promise<void> {
    this.isFetching = true;
    while (this.wanted) {
      const { seconds, points } = this.wanted;
      this.wanted = null;
      const jpeg = await fetch(`api/v1/sessions/${this.sessionId}/frame?at=${seconds.toFixed(4)}`)
        .then((response) => (response.ok ? response.arrayBuffer() : null))
        .catch(() => null);

      // An older picture must not pass for this moment's.
      this.canvas.classList.toggle("lost", !jpeg);
      if (jpeg) this.video.show(new Uint8Array(jpeg), points);
      this.canvas.dataset["seconds"] = seconds.toFixed(2);
    }
    this.isFetching = false;
  }
}
