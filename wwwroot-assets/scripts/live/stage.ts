import { Quaternion, Vector3 } from "three";
import { add, part, setText } from "./dom";
import { HandView, type Bearing } from "./hand";
import { sides, SidesView, thumbSide } from "./sides";
import type { LiveUpdate, Wxyz } from "./update";

// As /api/v1/protocols spells them.
export interface Step {
  name: string;
  prompt: string;
  hand: Wxyz;
  skeleton: number[];
  reachMm: number;
  repeats: boolean;
  turns: boolean;
  isOptional: boolean;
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

// Milliseconds: one showing of a posture with its turn to both sides, and of a turn towards one side.
const turnCycle = 7200;
const sideCycle = 3000;

// The share of such a showing in which the posture is taken up, and in which the hand rests at the side asked for.
const formingShare = 0.2;
const restingShare = 0.3;

const alongForearm = new Vector3(1, 0, 0);

const cycleOf = (step: Step): number => (step.turns ? turnCycle : heldCycle);

function smoothStep(share: number): number {
  const clamped = Math.min(1, Math.max(0, share));
  return clamped * clamped * (3 - 2 * clamped);
}

/** What the patient looks at: the movement on an animated hand, the prompt in large type, and a therapist's words. */
export class Stage {
  private readonly hand: HandView | null;
  private readonly sides: SidesView;
  private readonly required: Step[];
  private readonly openedAt = performance.now();
  private readonly isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  private shown: { step: number | null; since: number } = { step: null, since: 0 };
  private wanted: { side: number | null; since: number } = { side: null, since: 0 };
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
    this.sides = new SidesView(part(root, "sides"), isLeft);
    this.required = protocol.steps.filter((step) => !step.isOptional);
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
    const step = guide ? guide.Step : this.previewed(now);
    if (step !== this.shown.step) this.begin(step, now);

    root.hidden = steps.length === 0 && message === null;
    root.classList.toggle("message", message !== null);
    const current = step === null ? undefined : steps[step];
    const place = step === null ? "" : `${String(step + 1)} of ${String(this.required.length)}`;
    const heading = current?.isOptional ? "An extra step" : place && `Step ${place}`;
    setText(
      part(root, "step"),
      message !== null ? "From your therapist" : guide ? heading : `What you will be asked to do: ${place}`,
    );
    setText(
      part(root, "prompt"),
      message ?? (guide && isStalled ? "One moment, please" : (guide?.Prompt ?? steps[step ?? 0]?.prompt ?? "")),
    );
    const turns = current?.turns === true;
    const previewStatus = turns && !guide ? "Then slowly turn your hand, as far as is comfortable" : "";
    root.classList.toggle("turning", turns);

    // A count of repetitions changes too often to be read aloud, but a request for a side must be.
    part(root, "status").ariaLive = turns && guide ? "polite" : "off";
    setText(part(root, "status"), guide?.Status ?? previewStatus);
    this.sides.draw(guide?.Sides ?? null);
    const progress = part(root, "progress");
    progress.hidden = !guide || step === null;
    progress.setAttribute("value", String(guide?.Progress ?? 0));
    const wanted = guide?.Sides?.Wanted ?? null;
    if (wanted !== this.wanted.side) this.wanted = { side: wanted, since: now };
    if (turns) this.animateTurn(current, now, guide !== null);
    else this.animate(steps[step ?? 0], now - this.shown.since);
  }

  close(): void {
    this.hand?.close();
  }

  /** The step that is shown before the start. */
  private previewed(now: number): number | null {
    const cycles = this.required.map(cycleOf);
    let left = (now - this.openedAt) % cycles.reduce((sum, cycle) => sum + cycle, 0);
    for (const [step, cycle] of cycles.entries()) {
      if (left < cycle) return step;
      left -= cycle;
    }
    return null;
  }

  /** From the back of a thumb-up hand, flexion would look like deviation, so it is shown as the patient sees it from above. */
  private begin(step: number | null, now: number): void {
    const { bearing, steps } = this.protocol;
    const flexes = Math.abs(steps[step ?? 0]?.hand[2] ?? 0) > 0.1;
    this.shown = { step, since: now };
    if (step !== null && steps[step]?.turns) this.hand?.lookFrom("palm");
    else this.hand?.lookFrom(bearing === "thumbUp" && flexes ? "ownEyes" : bearing);
  }

  /** Before the start it shows the posture and a turn each way. Afterwards it shows what is asked for. */
  private animateTurn(step: Step, now: number, isGuided: boolean): void {
    const sideOn = sides[thumbSide]?.degrees ?? 0;
    const wanted = this.wanted.side === null ? undefined : sides[this.wanted.side];
    const phase = ((now - this.shown.since) % turnCycle) / turnCycle;
    const formed = this.isCalm ? 1 : smoothStep(phase / formingShare);
    if (wanted) {
      const sidePhase = ((now - this.wanted.since) % sideCycle) / sideCycle;
      const turned = this.isCalm ? 1 : smoothStep(sidePhase / (1 - restingShare));
      this.showTurned(step, 1, wanted.degrees * turned);
    } else if (isGuided || this.isCalm) {
      this.showTurned(step, formed, sideOn / 2);
    } else {
      const turning = Math.max(0, phase - formingShare) / (1 - formingShare);
      this.showTurned(step, formed, sideOn * Math.sin(2 * Math.PI * turning));
    }
  }

  /** @param degrees How far the hand is turned from showing its palm towards showing its thumb's side. */
  private showTurned(step: Step, formed: number, degrees: number): void {
    const radians = ((this.isLeft ? 1 : -1) * degrees * Math.PI) / 180;
    this.show(step, formed, new Quaternion().setFromAxisAngle(alongForearm, radians));
  }

  /** @param share From 0 for the first step's posture to 1 for this step's. */
  private show(step: Step, share: number, turn: Quaternion): void {
    const rest = this.protocol.steps[0]?.skeleton ?? [];
    this.hand?.pose([turn.w, turn.x, turn.y, turn.z]);
    this.hand?.bend(step.skeleton.map((to, index) => to + ((rest[index] ?? to) - to) * (1 - share)));
    this.hand?.advance((step.reachMm * (share - 0.5)) / 1000);
    this.hand?.draw();
  }

  private animate(step: Step | undefined, milliseconds: number): void {
    if (!step) return;
    const wave = -Math.cos((2 * Math.PI * milliseconds) / (step.repeats ? repeatedCycle : heldCycle));
    const share = this.isCalm ? 1 : smoothStep(step.repeats ? (wave + 1) / 2 : wave + 0.85);
    const [w, x, y, z] = step.hand;
    const mirror = this.isLeft ? -1 : 1;
    const turn = new Quaternion().slerp(new Quaternion(x * mirror, y, z * mirror, w), share);
    this.show(step, share, turn);
  }
}
