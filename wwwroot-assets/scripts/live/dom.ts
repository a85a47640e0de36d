export function add<Tag extends keyof HTMLElementTagNameMap>(
  parent: Element,
  tag: Tag,
  className = "",
  text = "",
): HTMLElementTagNameMap[Tag] {
  const child = parent.appendChild(document.createElement(tag));
  child.className = className;
  child.textContent = text;
  return child;
}

export function part(root: Element, name: string): HTMLElement {
  const element = root.querySelector<HTMLElement>(`[data-${name}]`);
  if (!element) throw new Error(`The panel has no ${name}.`);
  return element;
}

/** Leaves equal text alone, so that a screen reader does not announce it again. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function context2d(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("This browser cannot draw on a canvas.");
  return context;
}

export const degrees = (value: number | null): string =>
  value === null ? "–" : `${String(Math.round(value) + 0).replace("-", "−")}°`;

export const clock = (seconds: number): string =>
  `${String(Math.floor(seconds / 60))}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;

export async function getJson<T>(path: string): Promise<T> {
  const response = await fetch(`api/v1/${path}`);
  if (!response.ok) throw new Error(`The server answered ${String(response.status)}.`);
  return (await response.json()) as T;
}

/** ulnar_deviation becomes "Ulnar deviation", and ring_pip "Ring PIP". */
export function words(key: string): string {
  return (
    key.charAt(0).toUpperCase() +
    key
      .slice(1)
      .replaceAll("_", " ")
      .replace(/\b(cmc|mcp|pip|dip|ip)\b/, (joint) => joint.toUpperCase())
  );
}
