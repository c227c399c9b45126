/**
 * The drop of `validation/shear_breakup` in Stokes flow, by a boundary integral that shares no
 * numerics with the solver. It runs until the first neck is about to pinch.
 *
 *     deno run scripts/evidence/shear_stokes.ts CA POINTS [--sides]
 *
 * POINTS is the number of points round the drop; along it they are as far apart. The channel has
 * no end in x or z, unless `--sides` adds the symmetry faces at z = ±2 D, by two images each.
 */
import { Channel } from "./stokes/channel.ts";
import { neckOf, sphericalDrop, volumeOf } from "./stokes/drop.ts";
import { history } from "./stokes/motion.ts";

const RADIUS = 0.5, HALF_GAP = 5 / 7, WIDTH = 4, END = 120;
/** The neck's radius falls linearly at the end. It is extrapolated to zero from these two. */
const THIN = 0.04, THINNEST = 0.025;

const given = Deno.args.filter((arg) => arg !== "--sides").map(Number), [capillary, points] = given;
if (
  given.length !== 2 || !(capillary >= 0.1 && capillary <= 0.5 && points >= 12 && points % 2 === 0)
) {
  console.error("usage: shear_stokes.ts CA POINTS [--sides]");
  console.error("CA is from 0.1 to 0.5, and POINTS is even and at least 12");
  Deno.exit(2);
}

const images = Deno.args.includes("--sides") ? [-2, -1, 0, 1, 2].map((n) => n * WIDTH) : [0];
const shear = { channel: new Channel(HALF_GAP), tension: RADIUS / capillary, images };
const start = sphericalDrop(RADIUS, points);
let longest = { time: 0, length: 0 }, thin: { time: number; radius: number } | undefined;
let outcome = `No breakup by t = ${END}`;

console.log("time,length,neck_radius,neck_x,volume_error,rings");
for (const { time, drop } of history(start, shear, END)) {
  const neck = neckOf(drop), { length } = drop, volumeError = volumeOf(drop) / volumeOf(start) - 1;
  if (Number.isInteger(time)) {
    const figures = [length, neck?.radius, neck?.x, volumeError].map((value) => value?.toFixed(4));
    console.log([time, ...figures, drop.grid.rings].join());
  }
  if (length > longest.length) longest = { time, length };
  if (!neck || neck.radius > THIN) continue;
  thin ??= { time, radius: neck.radius };
  if (neck.radius > THINNEST) continue;
  const breakup = time + neck.radius * (time - thin.time) / (thin.radius - neck.radius);
  outcome = `Breakup at t = ${breakup.toFixed(2)} and x = ±${neck.x.toFixed(2)}, ` +
    `with ${(100 * neck.share).toFixed(1)}% of the volume beyond each neck`;
  break;
}
console.log(`# Longest at t = ${longest.time.toFixed(1)}: ${longest.length.toFixed(3)} D`);
console.log(`# ${outcome}`);
