/** The colours of curves and of bodies, as red, green and blue out of 255. */
export const PALETTE: readonly (readonly number[])[] = [
  [52, 126, 206],
  [232, 134, 48],
  [48, 164, 134],
  [190, 96, 170],
  [206, 178, 62],
  [214, 76, 76],
  [112, 96, 200],
  [140, 112, 88],
];

export const INK = "#1c2530";
export const FAINT_INK = "#4a5564";
export const FONT = "Helvetica, Arial, sans-serif";

export function cssColour(index: number): string {
  return `rgb(${PALETTE[index % PALETTE.length].join(",")})`;
}
