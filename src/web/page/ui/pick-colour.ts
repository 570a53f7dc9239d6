/** The pixels to each side whose median is taken, against noise and a box drawn across the spot. */
const REACH = 3;

/** The colour under a click, as six hexadecimal digits. Nothing in the bars beside the picture. */
export function colourAt(canvas: HTMLCanvasElement, click: MouseEvent): string | undefined {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  const scale = Math.min(width / canvas.width, height / canvas.height);
  const x = Math.floor(canvas.width / 2 + (click.clientX - left - width / 2) / scale);
  const y = Math.floor(canvas.height / 2 + (click.clientY - top - height / 2) / scale);
  if (x < 0 || y < 0 || x >= canvas.width || y >= canvas.height) return undefined;
  const side = 2 * REACH + 1;
  const patch = canvas.getContext('2d')?.getImageData(x - REACH, y - REACH, side, side).data;
  if (!patch) return undefined;
  const medians = [0, 1, 2].map((channel) => {
    // What lies beyond the edge is transparent.
    const levels = patch.filter((_, index) => index % 4 === channel && patch[index - channel + 3]);
    return levels.sort()[levels.length >> 1] ?? 0;
  });
  return medians.map((level) => level.toString(16).padStart(2, '0')).join('');
}
