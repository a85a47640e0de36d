import { call, DeadLink, type Invitation } from "./home/api";
import { Exercise } from "./home/exercise";
import { part, setText } from "./live/dom";
import { Stage } from "./live/stage";
import { Camera, obstacle } from "./station/camera";
import { undelivered } from "./station/spool";
import { Station, type Outcome } from "./station/station";

const root = part(document.body, "home");

// Messengers and people add punctuation around a link.
const key = location.hash.replace(/[^a-z0-9-]/gi, "");
let stage: Stage | undefined;

type Ending = Outcome | "unseen" | "incomplete";

const endings: Record<Ending, [heading: string, words: string, button: string]> = {
  delivered: ["Thank you", "Your recording has reached your therapist. You can close this page.", "Record again"],
  incomplete: [
    "The recording stopped early",
    "What there is has reached your therapist. If you are able to, please record again, to the end.",
    "Record again",
  ],
  unseen: [
    "Please try once more",
    "Your recording has reached your therapist, but the camera could not see your hand for much of it.",
    "Record again",
  ],
  closed: ["The camera is off", "Nothing was recorded.", "Start again"],
  dismissed: [
    "The camera is off",
    "This session was ended by your therapist, opened on another device, or too long.",
    "Start again",
  ],
};

function show(screen: string): void {
  for (const section of root.querySelectorAll<HTMLElement>("[data-screen]"))
    section.hidden = section.dataset["screen"] !== screen;
}

/** With a button, it resolves once that is pressed. */
function tell(heading: string, words: string, button = ""): Promise<void> {
  const again = part(root, "again");
  setText(part(root, "heading"), heading);
  setText(part(root, "words"), words);
  setText(again, button);
  [again.hidden, part(root, "sent").hidden] = [button === "", true];
  show("notice");
  return new Promise((pressed) => {
    again.onclick = () => {
      pressed();
    };
  });
}

function agree({ protocol, side, hasStickers }: Invitation): Promise<void> {
  const setup = `Stand this device up so that it stays still. ${protocol.setup}${hasStickers ? " Put on the six stickers as your therapist showed you." : ""}`;
  for (const place of ["setup", "preparation"]) setText(part(root, place), setup);
  setText(part(root, "title"), protocol.title);
  setText(part(root, "side"), `${side} hand`);
  show("consent");
  return new Promise((agreed) => {
    root.onsubmit = (event) => {
      event.preventDefault();
      (event.target as HTMLFormElement).reset();
      agreed();
    };
  });
}

/** Shows how far the rest has come, until the station is done. */
async function deliver(station: Station, running: Promise<Outcome>): Promise<Outcome> {
  const [total, sent] = [Math.max(1, station.spool.bytes), part(root, "sent")];
  const draw = (): void => {
    void tell(
      "Sending your recording",
      `The camera is off. Keep this page open until it is sent.${station.isConnected ? "" : " Waiting for a connection…"}`,
    );
    sent.hidden = false;
    sent.setAttribute("value", String(1 - station.spool.bytes / total));
  };
  const drawing = setInterval(draw, 250);
  if (station.isBusy) draw();
  return running.finally(() => {
    clearInterval(drawing);
  });
}

async function record(invitation: Invitation): Promise<Ending | null> {
  void tell("One moment…", "Allow the camera when the browser asks.");
  const camera = await Camera.open(part(root, "view") as HTMLVideoElement);
  try {
    const { id: sessionId } = await call<{ id: string }>(key, "/sessions", { agrees: true });
    show("exercise");
    const shown = (stage ??= new Stage(part(root, "stage"), invitation.protocol, invitation.side === "left"));
    return await Station.hold(sessionId, key, async (station) => {
      const exercise = new Exercise(root, shown, invitation, station, camera, { key, sessionId });
      const running = station.run().finally(() => {
        exercise.close();
      });
      await exercise.run();
      const outcome = await deliver(station, running);
      return outcome !== "delivered"
        ? outcome
        : !exercise.isComplete
          ? "incomplete"
          : exercise.wasPoorlySeen
            ? "unseen"
            : outcome;
    });
  } finally {
    camera.close();
  }
}

async function visit(): Promise<void> {
  let earlier: Outcome | null = null;
  for (const sessionId of undelivered(key))
    earlier = await Station.hold(sessionId, key, (station) => deliver(station, station.run()));
  if (earlier === "delivered")
    return tell(
      "Your last recording is sent",
      "It has reached your therapist. If it was cut short, please record again.",
      "Record again",
    );
  const invitation = await call<Invitation>(key, "");
  await agree(invitation);
  const ending = (await record(invitation)) ?? "dismissed";

  // This throws if it was the link that ended.
  if (ending === "dismissed") await call(key, "");
  return tell(...endings[ending]);
}

addEventListener("hashchange", () => {
  location.reload();
});
const reason = obstacle();
if (reason) await tell("The camera cannot be used here", reason);
for (;;) {
  await visit().catch((error: unknown) =>
    error instanceof DeadLink
      ? tell("This link does not work", error.message)
      : tell("That did not work", (error as Error).message, "Try again"),
  );
}
