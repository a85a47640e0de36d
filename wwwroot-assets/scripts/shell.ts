import { skipChartsOfLeftPages } from "./charts";
import { acceptDrops } from "./drop";
import { reportPresence } from "./presence";

reportPresence();
skipChartsOfLeftPages();
acceptDrops();

// Inline handlers are forbidden by the content policy, and an empty link would go to the base address.
document.addEventListener(
  "click",
  (event) => {
    if (event.target instanceof Element && event.target.closest("[data-reload]")) {
      event.preventDefault();
      location.reload();
    }
  },
  { capture: true },
);

// A menu closes once something in it is chosen, or on a click elsewhere. One that copies stays, to say that it has.
document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element)) return;
  const copier = target.closest<HTMLElement>("[data-copy], [data-copy-text]");
  if (copier) void copy(copier);
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(copier ?? target.closest("summary"))) menu.removeAttribute("open");
  }
});

document.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") document.querySelector("details.menu[open]")?.removeAttribute("open");
});

async function copy(button: HTMLElement): Promise<void> {
  try {
    await navigator.clipboard.writeText(button.dataset["copyText"] ?? (await fetchText(button.dataset["copy"] ?? "")));
    button.dataset["outcome"] = "Copied";
  } catch {
    // Browsers keep the clipboard from pages that are not on HTTPS or this computer.
    button.dataset["outcome"] = button.dataset["copy"]
      ? "Not copied: open it as text"
      : "Not copied: select it instead";
  }
  setTimeout(() => {
    button.removeAttribute("data-outcome");
  }, 4000);
}

async function fetchText(address: string): Promise<string> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(response.statusText);
  return response.text();
}

// A restarted server no longer knows this page, and a reload brings it back as it was.
document.addEventListener(
  "components-reconnect-state-changed",
  (event) => {
    const { state } = (event as CustomEvent<{ state: string }>).detail;
    if (state === "rejected") reloadWhenIdle();
  },
  { capture: true },
);

/** A reload would end a recording by this device's own camera. */
function reloadWhenIdle(): void {
  if (document.querySelector(".own-camera[data-busy]")) setTimeout(reloadWhenIdle, 500);
  else location.reload();
}
