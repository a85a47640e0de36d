import { littleFingerSide, thumbSide } from "../live/sides";
import type { Protocol, Step } from "../live/stage";
import type { GuideState } from "../live/update";
import type { Cue } from "./api";

// Seconds: how far the server may be behind, how long it may wait on one step, and each step's time without it.
const [longestLag, longestStep, heldStep, repeatedStep] = [4, 30, 7, 15];

// The same two times for a step in which the forearm turns.
const longestTurningStep = 45;
const turningStep = 20;

// Such a step by the clock: from which second each side is asked for. The way to the second side is the longer.
const turnsByClock = [
  { from: 4, side: thumbSide, words: "Slowly turn the thumb's side to the camera, as far as is comfortable" },
  {
    from: 10,
    side: littleFingerSide,
    words: "Slowly turn the little finger's side to the camera, as far as is comfortable",
  },
];

function secondsFor(step: Step | undefined): number {
  if (step?.turns) return turningStep;
  return step?.repeats ? repeatedStep : heldStep;
}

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

  private get current(): Step | undefined {
    return this.step === null ? undefined : this.protocol.steps[this.step];
  }

  receive(cue: Cue, elapsed: number): void {
    if (!cue.guide || this.isByClock) return;
    this.latest = cue;
    if (cue.guide.step !== this.step) [this.step, this.since] = [cue.guide.step, elapsed];
  }

  pass(elapsed: number): void {
    const next = this.step === null ? -1 : this.step + 1;
    this.step = this.protocol.steps[next]?.isOptional === false ? next : null;
    this.since = elapsed;
  }

  /** @param elapsed Seconds of the recording so far. */
  at(elapsed: number): GuideState {
    const guide = this.latest?.guide;
    const isBehind = elapsed - (this.latest?.elapsed ?? longestLag) > longestLag;
    const isStuck = elapsed - this.since > (this.current?.turns ? longestTurningStep : longestStep);
    this.isByClock ||= isBehind || isStuck;
    if (this.isByClock || !guide) return this.byClock(elapsed);
    return {
      Step: guide.step,
      Prompt: guide.prompt,
      Progress: guide.progress,
      Status: guide.status,
      Done: [],
      Sides: guide.sides && { Seen: guide.sides.seen, Wanted: guide.sides.wanted },
    };
  }

  /** Until the server's first answer, this shows the first step and keeps it there. */
  private byClock(elapsed: number): GuideState {
    if (this.isByClock && elapsed - this.since >= secondsFor(this.current)) this.pass(elapsed);
    const step = this.current;
    const seconds = this.isByClock ? elapsed - this.since : 0;
    const turn = step?.turns ? turnsByClock.filter(({ from }) => seconds >= from).at(-1) : undefined;
    return {
      Step: this.step,
      Prompt: step?.prompt ?? "All done. Thank you",
      Progress: seconds / secondsFor(step),
      Status: turn?.words ?? null,
      Done: [],
      Sides: turn && { Seen: [], Wanted: turn.side },
    };
  }
}
