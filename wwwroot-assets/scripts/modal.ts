/** Long enough for the second click of a double click. */
const doubleClickMs = 600;

/** The second click of a double click must not press whatever the first one has brought under the pointer. */
function ignoreSecondClick(event: MouseEvent): void {
  const control = event.target instanceof Element ? event.target.closest("button, a") : null;
  if (event.detail < 2 || !control || control.matches("[data-repeats]")) return;
  event.preventDefault();
  event.stopPropagation();
}

/** Shows the dialog around an element as a modal one. */
export function open(root: HTMLElement | null): { close: () => void } {
  const opener = document.activeElement;
  const listening = new AbortController();
  document.addEventListener(
    "click",
    (event) => {
      ignoreSecondClick(event);
    },
    { capture: true, signal: listening.signal },
  );
  root?.closest("dialog")?.showModal();
  return {
    close: () => {
      if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
      setTimeout(() => {
        listening.abort();
      }, doubleClickMs);
    },
  };
}
