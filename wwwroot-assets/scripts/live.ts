import { AngleRow } from "./live/angle-row";
import { Course } from "./live/course";
import { clock, getJson, part, setText } from "./live/dom";
import { follow } from "./live/feed";
import { HandView } from "./live/hand";
import { HingeCell } from "./live/hinge-cell";
import { JointRow } from "./live/joint-row";
import { drawQuality } from "./live/quality";
import { Stage, type Protocol } from "./live/stage";
import type { LiveUpdate } from "./live/update";
import { VideoView } from "./live/video";

const stalledMilliseconds = 2500;

// The picture and the hand follow every update. Numbers that changed as often could not be read.
const readoutMilliseconds = 90;

interface Settings {
  sessionId: string;
  isLeft: boolean;
  showsFingers: boolean;
  protocol: string | null;
}

/** Draws a session into the live panel, at most once a screen refresh however fast updates come. */
class LiveView {
  private readonly closing = new AbortController();
  private readonly rows = new Map<string, AngleRow | HingeCell>();
  private readonly jointRows = new Map<string, JointRow>();
  private readonly video: VideoView | null;
  private readonly hand: HandView | null;
  private readonly stage: Stage | null;
  private readonly course: Course;
  private readonly showsFingers: boolean;
  private latest: LiveUpdate | null = null;
  private receivedAt = 0;
  private readoutsAt = 0;
  private missedUpdates = 0;
  private isDirty = false;

  constructor(
    private readonly root: HTMLElement,
    { sessionId, isLeft, showsFingers }: Settings,
    protocol: Protocol | undefined,
  ) {
    this.showsFingers = showsFingers;
    const videoCanvas = root.querySelector<HTMLCanvasElement>("[data-video]");
    this.video = videoCanvas && new VideoView(videoCanvas);
    const handCanvas = root.querySelector<HTMLCanvasElement>("[data-hand]");
    this.hand =
      handCanvas &&
      new HandView(
        handCanvas,
        isLeft,
        showsFingers ? "upright" : protocol?.bearing === "thumbUp" ? "thumbUp" : "palmDown",
      );
    this.stage = protocol ? new Stage(part(root, "stage"), protocol, isLeft) : null;
    this.course = new Course(part(root, "course"), sessionId);
    void follow(
      sessionId,
      (course) => {
        this.course.catchUp(course);
      },
      (update) => {
        this.receive(update);
      },
      this.closing.signal,
    );
    addEventListener(
      "resize",
      () => {
        [this.isDirty, this.readoutsAt] = [true, 0];
      },
      { signal: this.closing.signal },
    );
    this.draw();
  }

  close(): void {
    if (this.closing.signal.aborted) return;
    this.closing.abort();
    this.hand?.close();
    this.stage?.close();
  }

  private receive(update: LiveUpdate): void {
    this.missedUpdates += this.latest ? Math.max(0, update.Number - this.latest.Number - 1) : 0;
    [this.latest, this.receivedAt, this.isDirty] = [update, performance.now(), true];
    if (update.Jpeg) this.video?.show(update.Jpeg, update.Points);
    this.course.add(update.Angles);
    for (const angle of update.Angles) {
      const row =
        this.rows.get(angle.Key) ??
        HingeCell.of(part(this.root, "digits"), angle) ??
        new AngleRow(part(this.root, "angles"), angle);
      this.rows.set(angle.Key, row);
      row.add(angle, update.Elapsed);
    }
  }

  private draw(): void {
    if (!this.root.isConnected) this.close();
    if (this.closing.signal.aborted) return;
    const isStalled = performance.now() - this.receivedAt > stalledMilliseconds;
    if (this.latest && this.showsFingers) this.hand?.bend(isStalled ? null : this.latest.Skeleton);
    else if (this.latest && !this.latest.IsPreview) this.hand?.pose(isStalled ? null : this.latest.Hand);
    this.hand?.draw();
    const isDue = this.isDirty && performance.now() - this.readoutsAt > readoutMilliseconds;
    if (this.latest && (isDue || isStalled !== this.root.classList.contains("stalled")))
      this.drawReadouts(this.latest, isStalled);
    this.stage?.draw(this.latest, isStalled);
    if (this.latest) this.course.draw(this.latest.Elapsed, this.latest.Marks);
    requestAnimationFrame(() => {
      this.draw();
    });
  }

  private drawReadouts(update: LiveUpdate, isStalled: boolean): void {
    const { root } = this;
    [this.isDirty, this.readoutsAt] = [false, performance.now()];
    const advice = part(root, "advice");
    root.classList.toggle("stalled", isStalled);
    setText(part(root, "clock"), clock(update.Elapsed));
    setText(
      advice,
      isStalled ? "No live data is arriving. What you see is not current." : (update.Advice ?? usualAdvice(update)),
    );
    advice.classList.toggle("caution", isStalled || update.Quality[0]?.Level === "poor");
    drawQuality(part(root, "quality"), update, this.missedUpdates, isStalled);
    for (const row of this.rows.values()) row.draw(update.Elapsed, isStalled);
    for (const joint of update.Joints) {
      const row = this.jointRows.get(joint.Name) ?? new JointRow(part(root, "joints"), joint.Name);
      this.jointRows.set(joint.Name, row);
      row.draw(joint, isStalled);
    }
  }
}

function usualAdvice({ Guide: guide }: LiveUpdate): string {
  if (!guide) return "Recording. Move slowly to the end of each range, and pause there.";
  return guide.Step === null
    ? "Every step is done. Redo one, or stop the recording."
    : "Recording. Each step moves on by itself; pass one that the patient cannot do.";
}

export async function open(root: HTMLElement, settings: Settings): Promise<LiveView> {
  const protocols = await getJson<Protocol[]>("protocols");
  return new LiveView(
    root,
    settings,
    protocols.find((protocol) => protocol.name === settings.protocol),
  );
}
