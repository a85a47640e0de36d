import { Quaternion } from "three";
import { add, part, setText } from "./dom";
import { HandView, type Bearing } from "./hand";
import type { LiveUpdate, Wxyz } from "./update";

// As /api/v1/protocols spells them.
interface Step {
  name: string;
  prompt: string;
  hand: Wxyz;
  skeleton: number[];
  reachMm: number;
  repeats: boolean;
}

export interface Protocol {
  name: string;
  bearing: Bearing;
  steps: Step[];
}

// Milliseconds: one showing of a held posture and of a repeated movement, and the time between two drawings.
const heldCycle = 3600;
const repeatedCycle = 1800;
const drawEvery = 50;

/** What the patient looks at: the movement on an animated hand, the prompt in large type, and a therapist's words. */
export class Stage {
  private readonly hand: HandView | null;
  private readonly openedAt = performance.now();
  private readonly isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  private shown: { step: number | null; since: number } = { step: null, since: 0 };
  private drawnAt = 0;

  constructor(
    private readonly root: HTMLElement,
    private readonly protocol: Protocol,
    private readonly isLeft: boolean,
  ) {
    const canvas = protocol.steps.length > 0 ? add(part(root, "demonstration"), "canvas") : null;
    canvas?.setAttribute("role", "img");
    canvas?.setAttribute("aria-label", "A hand that shows the movement");
    this.hand = canvas && new HandView(canvas, isLeft, protocol.bearing);
    part(root, "enlarge").addEventListener(
      "click",
      () => void (document.fullscreenElement ? document.exitFullscreen() : root.requestFullscreen()),
    );
  }

  /** Before the start it goes through all the steps by itself. */
  draw(update: Pick<LiveUpdate, "Guide" | "Message"> | null, isStalled: boolean): void {
    const now = performance.now();
    if (now - this.drawnAt < drawEvery) return;
    this.drawnAt = now;
    const {
      root,
      protocol: { steps },
    } = this;
    const [guide, message] = [update?.Guide ?? null, isStalled ? null : (update?.Message ?? null)];
    const step = guide
      ? guide.Step
      : steps.length > 0
        ? Math.floor((now - this.openedAt) / heldCycle) % steps.length
        : null;
    if (step !== this.shown.step) this.begin(step, now);

    root.hidden = steps.length === 0 && message === null;
    root.classList.toggle("message", message !== null);
    const place = step === null ? "" : `${String(step + 1)} of ${String(steps.length)}`;
    setText(
      part(root, "step"),
      message !== null
        ? "From your therapist"
        : guide
          ? place && `Step ${place}`
          : `What you will be asked to do: ${place}`,
    );
    setText(
      part(root, "prompt"),
      message ?? (guide && isStalled ? "One moment, please" : (guide?.Prompt ?? steps[step ?? 0]?.prompt ?? "")),
    );
    setText(part(root, "status"), guide?.Status ?? "");
    const progress = part(root, "progress");
    progress.hidden = !guide || step === null;
    progress.setAttribute("value", String(guide?.Progress ?? 0));
    this.animate(steps[0], steps[step ?? 0], now - this.shown.since);
  }

  close(): void {
    this.hand?.close();
  }

  /** From the back of a thumb-up hand, flexion would look like deviation, so it is shown as the patient sees it from above. */
  private begin(step: number | null, now: number): void {
    const { bearing, steps } = this.protocol;
    const flexes = Math.abs(steps[step ?? 0]?.hand[2] ?? 0) > 0.1;
    this.shown = { step, since: now };
    this.hand?.lookFrom(bearing === "thumbUp" && flexes ? "ownEyes" : bearing);
  }

  private animate(rest: Step | undefined, step: Step | undefined, milliseconds: number): void {
    if (!this.hand || !rest || !step) return;
    const wave = -Math.cos((2 * Math.PI * milliseconds) / (step.repeats ? repeatedCycle : heldCycle));
    const eased = this.isCalm ? 1 : Math.min(1, Math.max(0, step.repeats ? (wave + 1) / 2 : wave + 0.85));
    const share = eased * eased * (3 - 2 * eased);
    const [w, x, y, z] = step.hand;
    const mirror = this.isLeft ? -1 : 1;
    const turn = new Quaternion().slerp(new Quaternion(x * mirror, y, z * mirror, w), share);
    this.hand.pose([turn.w, turn.x, turn.y, turn.z]);
    this.hand.bend(step.skeleton.map((to, index) => to + ((rest.skeleton[index] ?? to) - to) * (1 - share)));
    this.hand.advance((step.reachMm * (share - 0.5)) / 1000);
    this.hand.draw();
  }
}
