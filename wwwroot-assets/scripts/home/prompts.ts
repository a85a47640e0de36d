import type { Protocol } from "../live/stage";
import type { GuideState } from "../live/update";
import type { Cue } from "./api";

// Seconds: how far the server may be behind, how long it may wait on one step, and each step's time without it.
const [longestLag, longestStep, heldStep, repeatedStep] = [4, 30, 7, 15];

/**
 * The server moves the prompts on as it sees each movement done. If it falls behind, as on a slow or dropped connection,
 * a patient must not be left holding a position, so the rest go by the clock.
 */
export class Prompts {
  private step: number | null = 0;
  private since = 0;
  private isByClock = false;
  private latest: Cue | null = null;

  constructor(private readonly protocol: Protocol) {}

  get followsServer(): boolean {
    return !this.isByClock;
  }

  receive(cue: Cue, elapsed: number): void {
    if (!cue.guide || this.isByClock) return;
    this.latest = cue;
    if (cue.guide.step !== this.step) [this.step, this.since] = [cue.guide.step, elapsed];
  }

  pass(elapsed: number): void {
    [this.step, this.since] = [
      this.step !== null && this.step + 1 < this.protocol.steps.length ? this.step + 1 : null,
      elapsed,
    ];
  }

  /** @param elapsed Seconds of the recording so far. */
  at(elapsed: number): GuideState {
    const guide = this.latest?.guide;
    this.isByClock ||=
      elapsed - (this.latest?.elapsed ?? longestLag) > longestLag || elapsed - this.since > longestStep;
    if (!this.isByClock && guide)
      return { Step: guide.step, Prompt: guide.prompt, Progress: guide.progress, Status: guide.status, Done: [] };
    const share = (): number =>
      (elapsed - this.since) / (this.protocol.steps[this.step ?? 0]?.repeats ? repeatedStep : heldStep);
    if (this.isByClock && share() >= 1) this.pass(elapsed);
    const step = this.step === null ? undefined : this.protocol.steps[this.step];
    return {
      Step: this.step,
      Prompt: step?.prompt ?? "All done. Thank you",
      Progress: this.isByClock ? share() : 0,
      Status: null,
      Done: [],
    };
  }
}
