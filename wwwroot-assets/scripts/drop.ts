let dropped: File[] = [];

/** The files that were dropped on a patient's page, once. */
export function takeDroppedFiles(): File[] {
  const files = dropped;
  dropped = [];
  return files;
}

/** Files dropped anywhere on a page with a [data-drop] link follow that link, to the upload panel. */
export function acceptDrops(): void {
  const target = (event: DragEvent): HTMLElement | null =>
    event.dataTransfer?.types.includes("Files") ? document.querySelector<HTMLElement>("[data-drop]") : null;
  document.addEventListener("dragover", (event) => {
    if (target(event)) event.preventDefault();
  });
  document.addEventListener("drop", (event) => {
    const link = target(event);
    if (!link) return;
    event.preventDefault();
    dropped = [...(event.dataTransfer?.files ?? [])];
    if (link instanceof HTMLAnchorElement) link.click();
    else document.dispatchEvent(new Event("files-dropped"));
  });
}
