import { clamp, flexionDegrees, type Points } from "./goniometer/geometry";
import { Stage } from "./goniometer/stage";
import { describeAngle, describeView } from "./goniometer/words";
import { add, getJson, part, setText } from "./live/dom";

// As the API spells them.
interface Drawing {
  atSeconds: number;
  points: Points;
  flexesClockwise: boolean;
}

interface Frame {
  seconds: number;
  points: Points | null;
  obliquityDegrees: number | null;
  flexesClockwise: boolean | null;
}

interface View {
  width: number;
  height: number;
  frames: Frame[];
  bestSeconds: number[];
  obliqueDegrees: number;
}

interface Settings {
  sessionId: string;
  joint: string;
  measure: string;
  trackedSeconds: number | null;
  drawing: Drawing | null;
}

const offerNames = ["Best frame", "2nd", "3rd", "4th"];

/** Steps through a recording's frames, and reads the angle that the therapist draws on one of them. */
class Goniometer {
  private readonly stage: Stage;
  private readonly slider: HTMLInputElement;
  private readonly whole: HTMLInputElement;
  private readonly reversed: HTMLInputElement;
  private readonly offers: { frame: Frame | undefined; button: HTMLElement }[] = [];
  private shown: Frame | null = null;
  private address = "";
  private isFetching = false;

  constructor(
    private readonly root: HTMLElement,
    private readonly settings: Settings,
    private readonly view: View,
  ) {
    this.stage = new Stage(part(root, "stage"), { width: view.width, height: view.height }, () => {
      this.describe();
    });
    this.slider = part(root, "frames") as HTMLInputElement;
    this.whole = part(root, "whole") as HTMLInputElement;
    this.reversed = part(root, "reversed") as HTMLInputElement;
    this.slider.max = String(view.frames.length - 1);
    view.bestSeconds.forEach((seconds, rank) => {
      this.offer(offerNames[rank] ?? "Another", seconds);
    });
    if (settings.trackedSeconds !== null) this.offer("Tracked", settings.trackedSeconds);
    this.whole.checked = view.bestSeconds.length === 0;
    this.listen();
    this.go(this.indexAt(settings.drawing?.atSeconds ?? view.bestSeconds[0] ?? settings.trackedSeconds ?? 0));
  }

  /** What is on the screen; null until a picture is. */
  drawing(): Drawing | null {
    if (!this.shown) return null;
    const flexesClockwise = (this.shown.flexesClockwise ?? true) !== this.reversed.checked;
    return { atSeconds: this.shown.seconds, points: this.stage.points, flexesClockwise };
  }

  close(): void {
    URL.revokeObjectURL(this.address);
  }

  private offer(name: string, seconds: number): void {
    const index = this.indexAt(seconds);
    const button = add(part(this.root, "offers"), "button", "", name);
    button.addEventListener("click", () => {
      this.go(index);
    });
    this.offers.push({ frame: this.view.frames[index], button });
  }

  private listen(): void {
    for (const [name, step] of Object.entries({ earlier: -1, later: 1 })) {
      part(this.root, name).addEventListener("click", () => {
        this.go(this.slider.valueAsNumber + step);
      });
    }
    this.slider.addEventListener("input", () => {
      this.go(this.slider.valueAsNumber);
    });
    this.whole.addEventListener("change", () => {
      this.stage.zoom(this.whole.checked);
    });
    this.reversed.addEventListener("change", () => {
      this.describe();
    });
  }

  private indexAt(seconds: number): number {
    const distances = this.view.frames.map((frame) => Math.abs(frame.seconds - seconds));
    return distances.indexOf(distances.reduce((least, distance) => Math.min(least, distance)));
  }

  private go(index: number): void {
    this.slider.valueAsNumber = clamp(index, 0, this.view.frames.length - 1);
    if (!this.isFetching) void this.fetchWanted();
  }

  /** Points and picture change together, so that an angle is never saved for a frame that was not on the screen. */
  private async fetchWanted(): Promise<void> {
    const index = this.slider.valueAsNumber;
    const frame = this.view.frames[index];
    if (!frame) return;
    this.isFetching = true;
    const picture = await fetch(`api/v1/sessions/${this.settings.sessionId}/frame?at=${frame.seconds.toFixed(4)}`)
      .then((response) => (response.ok ? response.blob() : null))
      .catch(() => null);
    this.isFetching = false;
    if (!this.root.isConnected) return;
    if (picture) this.show(frame, picture);
    else this.tell("That frame could not be loaded. Try again, or choose another.", true);
    if (this.slider.valueAsNumber !== index) await this.fetchWanted();
  }

  private show(frame: Frame, picture: Blob): void {
    const saved = frame.seconds === this.settings.drawing?.atSeconds ? this.settings.drawing : null;
    URL.revokeObjectURL(this.address);
    this.address = URL.createObjectURL(picture);
    this.shown = frame;
    this.stage.show(this.address, saved?.points ?? frame.points);
    this.stage.zoom(this.whole.checked);
    this.reversed.checked = saved !== null && saved.flexesClockwise !== (frame.flexesClockwise ?? true);

    const moment = `${frame.seconds.toFixed(2)} s`;
    setText(part(this.root, "moment"), moment);
    this.slider.setAttribute("aria-valuetext", moment);
    for (const offer of this.offers) offer.button.setAttribute("aria-pressed", String(offer.frame === frame));
    const { text, isDoubtful } = describeView(frame.obliquityDegrees, this.view.obliqueDegrees);
    this.tell(text, isDoubtful);
    this.describe();
  }

  private tell(text: string, isCaution: boolean): void {
    const notice = part(this.root, "view");
    setText(notice, text);
    notice.classList.toggle("caution", isCaution);
    notice.hidden = false;
  }

  private describe(): void {
    const drawing = this.drawing();
    if (!drawing) return;
    const flexion = flexionDegrees(drawing.points, drawing.flexesClockwise);
    setText(part(this.root, "reading"), describeAngle(flexion, this.settings.measure));
  }
}

export async function open(root: HTMLElement, settings: Settings): Promise<Pick<Goniometer, "drawing" | "close">> {
  const query = new URLSearchParams({ joint: settings.joint, measure: settings.measure });
  const view = await getJson<View>(`sessions/${settings.sessionId}/goniometer?${query.toString()}`).catch(() => null);
  if (view) return new Goniometer(root, settings, view);
  setText(part(root, "reading"), "The frames could not be loaded. Go back, and try again.");
  return { drawing: () => null, close: () => undefined };
}
