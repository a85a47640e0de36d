import { part, setText } from "../live/dom";
import type { Stage } from "../live/stage";
import type { GuideState } from "../live/update";
import { Camera } from "../station/camera";
import { pause, type Station } from "../station/station";
import { call, type Cue, type Invitation } from "./api";
import { Prompts } from "./prompts";

const countdownSeconds = 5;
const doubleTapMilliseconds = 800;

/** One recording on the patient's screen, from setting up until the camera stops. */
export class Exercise {
  private readonly prompts: Prompts;
  private cue: Cue | null = null;
  private startsAt: number | null = null;
  private doneAt: number | null = null;
  private problem: string | null = null;
  private isOver = false;
  private passedAt = -Infinity;
  private looks = { all: 0, missed: 0 };

  constructor(
    private readonly root: HTMLElement,
    private readonly stage: Stage,
    private readonly invitation: Invitation,
    private readonly station: Station,
    private camera: Camera,
    private readonly link: { key: string; sessionId: string },
  ) {
    this.prompts = new Prompts(invitation.protocol);
    this.use(camera);
    part(root, "start").onclick = () => void this.start();
    part(root, "next").onclick = () => {
      this.pass();
    };
    part(root, "flip").onclick = () => void this.flip();
    part(root, "stop").onclick = () => {
      if (station.recorder.isRecording) station.recorder.stop("Stopped");
      else this.cancel();
      this.close();
    };
  }

  /** As far as the server has said, the hand was out of sight for much of the recording. */
  get wasPoorlySeen(): boolean {
    return this.looks.missed > this.looks.all / 3;
  }

  get isComplete(): boolean {
    return this.doneAt !== null;
  }

  async run(): Promise<void> {
    void this.listen();
    while (!this.isOver && !this.station.recorder.end) {
      this.draw();
      await pause(0.05);
    }
    this.close();
  }

  close(): void {
    this.isOver = true;
  }

  private use(camera: Camera): void {
    this.camera = camera;
    this.station.recorder.use(camera);
    part(this.root, "view").classList.toggle("faces-away", camera.facesAway);
  }

  private ask<T>(path: string, body?: object): Promise<T> {
    return call<T>(this.link.key, `/sessions/${this.link.sessionId}/${path}`, body);
  }

  private async listen(): Promise<void> {
    while (!this.isOver) {
      this.cue = await this.ask<Cue>("cue").catch(() => null);
      if (this.cue?.guide && this.station.recorder.isRecording) {
        this.prompts.receive(this.cue, this.station.recorder.elapsed);
        this.looks = { all: this.looks.all + 1, missed: this.looks.missed + (this.cue.advice ? 1 : 0) };
      }
      await pause(0.2);
    }
  }

  private async flip(): Promise<void> {
    await Camera.open(part(this.root, "view") as HTMLVideoElement, this.camera).then(
      (camera) => {
        this.use(camera);
      },
      (error: unknown) => {
        this.problem = (error as Error).message;
      },
    );
  }

  private async start(): Promise<void> {
    [this.startsAt, this.problem] = [performance.now() + 1000 * countdownSeconds, null];
    await pause(countdownSeconds);
    if (this.isOver || this.station.isBusy) return;
    await this.ask("start", {}).catch((error: unknown) => {
      [this.startsAt, this.problem] = [null, (error as Error).message];
    });
  }

  private cancel(): void {
    this.station.close();
    void this.ask("cancel", {}).catch(() => null);
  }

  /** A double tap passes one step. */
  private pass(): void {
    if (performance.now() - this.passedAt < doubleTapMilliseconds) return;
    this.passedAt = performance.now();
    if (this.prompts.followsServer) void this.ask("next", {}).catch(() => null);
    else this.prompts.pass(this.station.recorder.elapsed);
  }

  private draw(): void {
    const {
      root,
      cue,
      station: { recorder },
    } = this;
    const isConnected = this.station.isConnected && navigator.onLine;
    const guide = recorder.isRecording ? this.follow() : this.countdown();
    const isSettingUp = guide === null;
    this.stage.draw({ Guide: guide, Message: cue?.message ?? null }, false);

    const trouble =
      this.problem ??
      (this.camera.isTurned ? "Turn the phone back as it was." : null) ??
      (recorder.isRecording && !this.prompts.followsServer ? null : cue?.advice);
    const advice = part(root, "advice");
    const calm = !isSettingUp
      ? isConnected
        ? ""
        : "The connection is gone. Carry on: the recording is sent when it is back."
      : !isConnected
        ? "Connecting to the clinic…"
        : cue?.isReady
          ? `The camera sees your ${this.invitation.side} hand well.`
          : `Show your ${this.invitation.side} hand to the camera.`;
    setText(advice, trouble ?? calm);
    advice.classList.toggle("caution", Boolean(trouble));
    advice.hidden = advice.textContent === "";

    const start = part(root, "start");
    setText(start, cue?.isReady ? "Start" : "Start anyway");
    start.classList.toggle("primary", cue?.isReady === true);
    start.toggleAttribute("disabled", !isConnected);
    start.hidden = part(root, "setup").hidden = !isSettingUp;
    part(root, "flip").hidden = !isSettingUp || !this.camera.hasOthers;
    part(root, "next").hidden = part(root, "recording").hidden = !recorder.isRecording;
  }

  private countdown(): GuideState | null {
    const left = this.startsAt === null ? null : Math.max(0, (this.startsAt - performance.now()) / 1000);
    return left === null
      ? null
      : {
          Step: 0,
          Prompt: "Get ready, and hold still",
          Progress: 1 - left / countdownSeconds,
          Status: left > 0 ? String(Math.ceil(left)) : null,
          Done: [],
        };
  }

  private follow(): GuideState {
    const { recorder } = this.station;
    const guide = this.prompts.at(recorder.elapsed);
    this.doneAt = guide.Step === null ? (this.doneAt ?? recorder.elapsed) : null;
    if (recorder.elapsed > (this.doneAt ?? Infinity) + 1) recorder.stop("Stopped");
    if (recorder.elapsed > this.invitation.longestSeconds) recorder.stop("LimitReached");
    return guide;
  }
}
