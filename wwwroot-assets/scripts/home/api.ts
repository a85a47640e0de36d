import type { Protocol } from "../live/stage";
import type { GuideState } from "../live/update";

// As Home/HomeVisit.cs describes them.
export interface Invitation {
  protocol: Protocol & { title: string; setup: string };
  side: "left" | "right";
  hasStickers: boolean;
  longestSeconds: number;
}

export interface Cue {
  isReady: boolean;
  advice: string | null;
  guide: {
    step: GuideState["Step"];
    prompt: string;
    progress: number;
    status: string | null;
    sides: { seen: boolean[]; wanted: number | null } | null;
  } | null;
  message: string | null;
  elapsed: number;
}

export class DeadLink extends Error {
  constructor() {
    super("It has expired or was withdrawn, or only part of it was copied. Ask your therapist for a new one.");
  }
}

/** Calls one of the link's routes: a POST if there is a body. An error's message is for the patient. */
export async function call<T>(key: string, path: string, body?: object): Promise<T> {
  const response = await fetch(`api/v1/home${path}`, {
    method: body ? "POST" : "GET",
    headers: { Authorization: `Bearer ${key}`, "Content-Type": "application/json" },
    body: body && JSON.stringify(body),
    credentials: "omit",
    signal: AbortSignal.timeout(15_000),
  }).catch(() => null);
  if (response?.status === 401) throw new DeadLink();
  const answer = (await response?.json().catch(() => null)) as (T & { detail?: string }) | null | undefined;
  if (!response?.ok) throw new Error(answer?.detail ?? "The clinic cannot be reached. Check your connection.");
  return answer as T;
}
