export type EndReason = "Stopped" | "SourceFailed" | "StationRestarted" | "LimitReached";

export interface Frame {
  sequence: number;
  seconds: number;
  jpeg: Uint8Array;
}

/** What this browser remembers of a session. `end` is null until it has begun to record. */
interface Ticket {
  key: string;
  end: EndReason | null;
  at: number;
}

const [prefix, store, keptMilliseconds] = ["handlab-session-", "frames", 2 * 24 * 3600 * 1000];

// Where a browser refuses storage, a recording still outlives a dropped connection, though not a closed page.
const tickets = new Map<string, Ticket>();
const database = new Promise<IDBDatabase | null>((resolve) => {
  const opening = indexedDB.open("handlab", 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore(store);
  opening.onsuccess = () => {
    resolve(opening.result);
  };
  opening.onerror = opening.onblocked = () => {
    resolve(null);
  };
}).catch(() => null);

function attempt<T>(work: () => T): T | null {
  try {
    return work();
  } catch {
    return null;
  }
}

async function frames<T>(mode: IDBTransactionMode, ask: (frames: IDBObjectStore) => IDBRequest<T>): Promise<T | null> {
  const open = await database;
  const request = open && attempt(() => ask(open.transaction(store, mode).objectStore(store)));
  return (
    request &&
    new Promise((resolve) => {
      request.onsuccess = () => {
        resolve(request.result);
      };
      request.onerror = () => {
        resolve(null);
      };
    })
  );
}

const below = (sessionId: string, sequence: number): IDBKeyRange =>
  IDBKeyRange.bound([sessionId, -1], [sessionId, sequence], false, true);

export const ticketOf = (sessionId: string): Ticket | null =>
  tickets.get(sessionId) ??
  attempt(() => JSON.parse(localStorage.getItem(prefix + sessionId) ?? "null") as Ticket | null);

export function remember(sessionId: string, key: string, end: EndReason | null): void {
  const ticket = { key, end, at: Date.now() };
  tickets.set(sessionId, ticket);
  attempt(() => {
    localStorage.setItem(prefix + sessionId, JSON.stringify(ticket));
  });
}

export function forget(sessionId: string): void {
  tickets.delete(sessionId);
  attempt(() => {
    localStorage.removeItem(prefix + sessionId);
  });
  void frames("readwrite", (all) => all.delete(below(sessionId, Infinity)));
}

/** The sessions that were recorded here with this key and not delivered. Any that are too old to be taken are erased. */
export function undelivered(key: string): string[] {
  const ids = (attempt(() => Object.keys(localStorage)) ?? [])
    .filter((name) => name.startsWith(prefix))
    .map((name) => name.slice(prefix.length));
  ids.filter((id) => Date.now() - (ticketOf(id)?.at ?? 0) > keptMilliseconds).forEach(forget);
  return ids.filter((id) => ticketOf(id)?.key === key && ticketOf(id)?.end);
}

/** A session's frames, from capture until the server acknowledges them: in memory, and in the browser's storage in case the page is closed. */
export class Spool {
  bytes = 0;

  private constructor(
    private readonly sessionId: string,
    private readonly waiting: Frame[],
  ) {
    for (const frame of waiting) this.bytes += frame.jpeg.length;
  }

  static async open(sessionId: string): Promise<Spool> {
    return new Spool(
      sessionId,
      (await frames("readonly", (all) => all.getAll(below(sessionId, Infinity)) as IDBRequest<Frame[]>)) ?? [],
    );
  }

  /** How much of the recording is waiting. */
  get seconds(): number {
    return (this.waiting.at(-1)?.seconds ?? 0) - (this.waiting[0]?.seconds ?? 0);
  }

  append(frame: Frame): void {
    this.waiting.push(frame);
    this.bytes += frame.jpeg.length;
    void frames("readwrite", (all) => all.put(frame, [this.sessionId, frame.sequence]));
  }

  /** The oldest frames, up to and including the one that reaches so many bytes. */
  batch(bytes: number): Frame[] {
    let total = 0;
    const last = this.waiting.findIndex((frame) => (total += frame.jpeg.length) >= bytes);
    return this.waiting.slice(0, last < 0 ? undefined : last + 1);
  }

  acknowledge(next: number): void {
    while (this.waiting[0] && this.waiting[0].sequence < next) this.bytes -= this.waiting.shift()?.jpeg.length ?? 0;
    void frames("readwrite", (all) => all.delete(below(this.sessionId, next)));
  }
}
