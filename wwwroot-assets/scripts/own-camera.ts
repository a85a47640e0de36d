import { add, part, setText } from "./live/dom";
import { Camera } from "./station/camera";
import { remember, ticketOf, undelivered } from "./station/spool";
import { pause, Station } from "./station/station";

export { obstacle } from "./station/camera";

/** A recording goes on while the therapist looks at other pages of the dashboard. */
const running = new Map<string, OwnCamera>();

/** Makes this browser the camera of a new session. */
export function claim(sessionId: string, key: string): void {
  undelivered(key);
  remember(sessionId, key, null);
}

export function open(root: HTMLElement, { sessionId }: { sessionId: string }): { close(): void } {
  const key = ticketOf(sessionId)?.key;
  if (key === undefined) {
    root.hidden = false;
    setText(part(root, "text"), "This session's camera is in the browser that opened it.");
    return { close: () => undefined };
  }
  const camera = running.get(sessionId) ?? new OwnCamera(sessionId, key);
  camera.attach(root);
  return {
    close: () => {
      camera.detach(root);
    },
  };
}

/** This device's camera as a session's station. The live panel shows its picture; this says only what is in the way. */
class OwnCamera {
  private readonly video = document.createElement("video");
  private root: HTMLElement | null = null;
  private station: Station | null = null;
  private camera: Camera | undefined;
  private problem: string | null = null;
  private choose: (() => void) | null = null;

  constructor(
    private readonly sessionId: string,
    key: string,
  ) {
    running.set(sessionId, this);
    void this.run(key);
  }

  attach(root: HTMLElement): void {
    this.root = root;
    part(root, "retry").onclick = () => this.choose?.();
    part(root, "flip").onclick = () => void this.turnOn(this.camera);
  }

  detach(root: HTMLElement): void {
    if (this.root !== root) return;
    this.root = null;
    if (this.station?.isBusy) return;
    running.delete(this.sessionId);
    this.station?.close();
    this.choose?.();
  }

  private async run(key: string): Promise<void> {
    // A browser delivers pictures only to a video that is on the page, and Blazor replaces the body's children.
    const holder = add(document.documentElement, "div", "own-camera");
    const bar = add(holder, "p", "notice problem", "This device's camera is recording.");
    add(bar, "button", "button danger", "Stop recording").onclick = () => this.station?.recorder.stop("Stopped");
    [bar.hidden, this.video.ariaHidden] = [true, "true"];
    holder.append(this.video);
    const drawing = setInterval(() => {
      // The page's own button is gone on any other page, and dead while the server is away.
      bar.hidden =
        !this.station?.recorder.isRecording ||
        (this.root !== null && !document.querySelector("#components-reconnect-modal")?.getClientRects().length);
      holder.toggleAttribute("data-busy", this.station?.isBusy === true);
      this.draw();
    }, 250);

    // The tab that had it may be this one, a moment ago.
    while (
      running.get(this.sessionId) === this &&
      (await Station.hold(this.sessionId, key, (station) => this.serve(station))) === null
    ) {
      this.problem = "This session's camera is open in another tab.";
      await pause(1);
    }
    if (running.get(this.sessionId) === this) running.delete(this.sessionId);
    clearInterval(drawing);
    holder.remove();
    if (this.root) this.root.hidden = true;
  }

  private async serve(station: Station): Promise<boolean> {
    [this.station, this.problem] = [station, null];
    while (!station.isBusy && running.get(this.sessionId) === this && !(await this.turnOn()))
      await new Promise<void>((choose) => {
        this.choose = choose;
      });
    this.choose = null;
    if (running.get(this.sessionId) !== this) station.close();
    if ((await station.run()) === "dismissed" && station.spool.bytes > 0)
      alert(
        "The server no longer takes this recording, so its unsent end is lost. The result covers only what had arrived.",
      );
    return true;
  }

  private async turnOn(after?: Camera): Promise<boolean> {
    try {
      this.problem = null;
      this.camera = await Camera.open(this.video, after);
      this.station?.recorder.use(this.camera);
      return true;
    } catch (error) {
      this.problem = (error as Error).message;
      return false;
    }
  }

  private draw(): void {
    const { root, station, camera, problem } = this;
    if (!root) return;
    const mayFlip = camera?.hasOthers === true && station?.isBusy === false;
    const trouble =
      problem ??
      (camera?.isTurned && station?.recorder.isRecording
        ? "Turn the device back as it was. Nothing is recorded this way round."
        : null);
    const text =
      trouble ??
      (station?.recorder.end
        ? `Sending the rest of the recording: ${(station.spool.bytes / 1e6).toFixed(1)} MB. Keep this tab open.`
        : !camera
          ? "Allow the camera when the browser asks."
          : station?.isBusy
            ? null
            : "This device's camera is on. Keep this tab in front while it records.");
    root.hidden = text === null;
    root.classList.toggle("problem", trouble !== null);
    setText(part(root, "text"), text ?? "");
    part(root, "retry").hidden = this.choose === null || problem === null;
    part(root, "flip").hidden = !mayFlip;
  }
}
