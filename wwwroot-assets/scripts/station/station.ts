import { HubConnectionBuilder, LogLevel, type HubConnection } from "@microsoft/signalr";
import { MessagePackHubProtocol } from "@microsoft/signalr-protocol-msgpack";
import { Recorder } from "./recorder";
import { forget, Spool, ticketOf } from "./spool";
import { Uplink } from "./uplink";

/** `dismissed`: the server has closed the session or the key, and takes no more of it. */
export type Outcome = "delivered" | "dismissed" | "closed";

// The ingest hub's messages are arrays, in the order of Wire/IngestProtocol.cs.
type Assignment = [sessionId: string, task: "Preview" | "Record" | "Stop", side: string, hasData: boolean];
type Receipt = [next: Record<string, number>, refusal: string | null];

const [protocolVersion, stream] = [1, "color"];
const source = ["Device", [stream], null, 0.001];
const [heartbeatSeconds, previewSeconds, patienceSeconds] = [1, 0.3, 20];

const now = (): number => performance.now() / 1000;
export const pause = (seconds: number): Promise<void> => new Promise((resume) => setTimeout(resume, 1000 * seconds));

/** A station for one session, in a page. It speaks the agent's protocol: numbered frames, kept until they are acknowledged. */
export class Station {
  readonly recorder: Recorder;
  isConnected = false;

  private readonly uplink = new Uplink();
  private isClosed = false;
  private reportAt = 0;

  private constructor(
    private readonly sessionId: string,
    private readonly key: string,
    readonly spool: Spool,
  ) {
    this.recorder = new Recorder(sessionId, key, spool, this.uplink, ticketOf(sessionId)?.end ?? null);
  }

  /** Runs `work` with the session's station. Null if another tab has it, since two would mix their frames. */
  static async hold<T>(sessionId: string, key: string, work: (station: Station) => Promise<T>): Promise<T | null> {
    return await navigator.locks.request(
      `handlab-${sessionId}`,
      { ifAvailable: true },
      async (lock) => lock && work(new Station(sessionId, key, await Spool.open(sessionId))),
    );
  }

  /** Leaving the page now would cut the recording short, or leave some of it unsent. */
  get isBusy(): boolean {
    return this.recorder.isRecording || this.recorder.end !== null;
  }

  /** Reconnects for as long as it takes. */
  async run(): Promise<Outcome> {
    const warn = (event: Event): void => {
      if (this.isBusy) event.preventDefault();
    };
    addEventListener("beforeunload", warn);
    const awake = "wakeLock" in navigator ? navigator.wakeLock.request().catch(() => null) : null;
    let outcome: Outcome | null;
    while (!(outcome = await this.connectOnce())) await pause(heartbeatSeconds);
    removeEventListener("beforeunload", warn);
    void (await awake)?.release();
    this.recorder.release();
    if (outcome !== "closed") forget(this.sessionId);
    return outcome;
  }

  close(): void {
    this.isClosed = true;
    this.recorder.release();
  }

  private async connectOnce(): Promise<Outcome | null> {
    const hub = new HubConnectionBuilder()
      .withUrl("/hubs/ingest", { accessTokenFactory: () => this.key })
      .withHubProtocol(new MessagePackHubProtocol())
      .configureLogging(LogLevel.None)
      .build();
    hub.on("Wake", () => {
      this.reportAt = 0;
    });
    try {
      this.recorder.check();
      if (this.isClosed) return "closed";
      await patiently(hub.start());
      this.reportAt = 0;
      return await this.converse(hub);
    } catch (error) {
      return error instanceof Error && error.message.includes("'401'") ? "dismissed" : null;
    } finally {
      this.isConnected = false;
      void hub.stop();
    }
  }

  private async converse(hub: HubConnection): Promise<Outcome> {
    const { recorder, spool, sessionId } = this;
    while (!this.isClosed) {
      recorder.check();
      if (now() >= this.reportAt && !(await this.follow(hub))) return "dismissed";
      const frames = spool.batch(this.uplink.batchBytes);
      if (frames.length > 0) {
        const [began, packets] = [
          now(),
          frames.map((frame) => [frame.sequence, [stream, Math.round(frame.seconds * 1e9), frame.jpeg]]),
        ];
        const [next, refusal] = await patiently(hub.invoke<Receipt>("Upload", [sessionId, source, packets]));
        if (refusal !== null) return "dismissed";
        spool.acknowledge(next[stream] ?? 0);
        this.uplink.noteDelivery(
          frames.reduce((sum, frame) => sum + frame.jpeg.length, 0),
          now() - began,
          spool.seconds,
          now(),
        );
      } else if (recorder.end) {
        await patiently(hub.invoke("Finish", sessionId, recorder.end));
        return "delivered";
      }
      await pause(spool.seconds > 0.2 ? 0 : 0.04);
    }
    return "closed";
  }

  /** Reports, and does what the server has assigned. False if that is not this session, and nothing of it was recorded. */
  private async follow(hub: HubConnection): Promise<boolean> {
    const { recorder, sessionId } = this;
    const health = [[[stream, recorder.end ? null : recorder.rate, null, null]], this.spool.bytes, null, null];
    const assignment = await patiently(hub.invoke<Assignment | null>("Report", [protocolVersion, source, health]));
    const task = assignment?.[0] === sessionId ? assignment[1] : null;
    [this.isConnected, this.reportAt] = [true, now() + (task === "Preview" ? previewSeconds : heartbeatSeconds)];
    if (task === "Preview") {
      const jpeg = recorder.preview();
      await patiently(hub.invoke("Preview", sessionId, source, jpeg ? [[stream, 0, jpeg]] : []));
    } else if (task === "Record" && (recorder.isRecording || !assignment?.[3])) {
      recorder.start();
    } else if (task !== null || this.isBusy) {
      recorder.stop(task === "Record" ? "StationRestarted" : "Stopped");
    }
    return task !== null || this.isBusy;
  }
}

/** A connection can die without a word, as when a phone changes networks. */
function patiently<T>(call: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      reject(new Error("The server does not answer."));
    }, 1000 * patienceSeconds);
    call.then(resolve, reject).finally(() => {
      clearTimeout(timer);
    });
  });
}
