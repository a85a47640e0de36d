import { HubConnectionBuilder, LogLevel } from "@microsoft/signalr";
import { MessagePackHubProtocol } from "@microsoft/signalr-protocol-msgpack";
import type { LiveAngle, LiveUpdate } from "./update";

const retryMilliseconds = 1000;

/** Delivers a session's updates until aborted. Whenever the connection or the stream ends it connects again, and first catches up on what it missed. */
export async function follow(
  sessionId: string,
  catchUp: (course: LiveAngle[]) => void,
  receive: (update: LiveUpdate) => void,
  signal: AbortSignal,
): Promise<void> {
  const hub = new HubConnectionBuilder()
    .withUrl("/hubs/live")
    .withHubProtocol(new MessagePackHubProtocol())
    .configureLogging(LogLevel.None)
    .build();
  signal.addEventListener("abort", () => void hub.stop());
  while (!signal.aborted) {
    try {
      await hub.start();
      catchUp(await hub.invoke<LiveAngle[]>("Course", sessionId));
      await new Promise<void>((complete, error) =>
        hub.stream<LiveUpdate>("Watch", sessionId).subscribe({ next: receive, complete, error }),
      );
    } catch {
      // The page shows the feed as stalled until updates come again.
    }
    await hub.stop();
    await new Promise((resume) => setTimeout(resume, retryMilliseconds));
  }
}
