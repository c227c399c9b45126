/** The colours of curves and of bodies, as red, green and blue out of 255. */
export const PALETTE: readonly (readonly number[])[] = [
  [52, 126, 206],
  [232, 134, 48],
  [48, 164, 134],
  [190, 96, 170],
  [206, 178, 62],
  [128, 112, 208],
];

export function cssColour(index: number): string {
  return `rgb(${PALETTE[index % PALETTE.length].join(",")})`;
}

/** From rest to the top speed; ever lighter, so that it reads in grey too. */
export const SPEED_RAMP: readonly (readonly number[])[] = [
  [44, 62, 140],
  [40, 140, 180],
  [110, 200, 140],
  [250, 226, 90],
];

/** The colour at `share` of the way along the ramp. */
export function speedColour(share: number): number[] {
  const place = Math.max(0, Math.min(share, 1)) * (SPEED_RAMP.length - 1);
  const stop = Math.min(Math.floor(place), SPEED_RAMP.length - 2);
  return SPEED_RAMP[stop].map((low, k) => low + (SPEED_RAMP[stop + 1][k] - low) * (place - stop));
}
