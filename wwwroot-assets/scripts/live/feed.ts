import { HubConnectionBuilder, LogLevel } from "@microsoft/signalr";
import { MessagePackHubProtocol } from "@microsoft/signalr-protocol-msgpack";
import type { LiveUpdate } from "./update";

const retryMilliseconds = 1000;

/** Delivers a session's updates until aborted, connecting again whenever the connection or the stream ends. */
export async function follow(sessionId: string, receive: (update: LiveUpdate) => void, signal: AbortSignal): Promise<void> {
  const hub = new HubConnectionBuilder().withUrl("/hubs/live").withHubProtocol(new MessagePackHubProtocol()).configureLogging(LogLevel.None).build();
  signal.addEventListener("abort", () => void hub.stop());
  while (!signal.aborted) {
    try {
      await hub.start();
      await new Promise<void>((complete, error) => hub.stream<LiveUpdate>("Watch", sessionId).subscribe({ next: receive, complete, error }));
    } catch {
      // The page shows the feed as stalled until updates come again.
    }
    await hub.stop();
    await new Promise((resume) => setTimeout(resume, retryMilliseconds));
  }
}
