interface Point {
  x: number;
  y: number;
}

/** A click on a scaled image, first in the image's own pixels (centres at whole numbers) and then as fractions of its size. */
export function locate(image: HTMLImageElement, clientX: number, clientY: number): [Point, Point] {
  const box = image.getBoundingClientRect();
  const share = { x: (clientX - box.left) / box.width, y: (clientY - box.top) / box.height };
  return [
    { x: Math.max(0, share.x * image.naturalWidth - 0.5), y: Math.max(0, share.y * image.naturalHeight - 0.5) },
    share,
  ];
}
