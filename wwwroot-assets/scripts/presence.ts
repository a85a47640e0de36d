// The server ends a sign-in that nobody uses. It hears nothing of clicks inside a page, so they are reported from here.

const roundMs = 30_000;

let wasUsed = false;

export function reportPresence(): void {
  for (const kind of ["pointerdown", "keydown", "wheel"])
    document.addEventListener(
      kind,
      () => {
        wasUsed = true;
      },
      { capture: true, passive: true },
    );
  setInterval(() => void check(), roundMs);

  // The server cuts a page's connection when its sign-in ends.
  document.addEventListener("components-reconnect-state-changed", () => void check(), { capture: true });
}

async function check(): Promise<void> {
  if (!document.querySelector("[data-signed-in]")) return;
  const isPresent =
    wasUsed ||
    document.querySelector(
      ".page-head .badge.live, .own-camera[data-busy], progress:not([hidden], [data-progress])",
    ) !== null;
  wasUsed = false;
  const answer = await (isPresent ? fetch("api/v1/me/activity", { method: "POST" }) : fetch("api/v1/me")).catch(
    () => null,
  );
  if (answer?.status === 401)
    location.replace(`sign-in?ReturnUrl=${encodeURIComponent(location.pathname + location.search)}`);
}
