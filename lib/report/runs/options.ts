/** The options that choose what a strip shows, for `report` and for `deno task picture`. */
import type { RunData } from "../../run/read_run.ts";
import { InputError } from "../../std/errors.ts";
import type { Axis, RunView } from "../content.ts";

const MOST_TIMES = 100;

export const STRIP_OPTIONS =
  `  --times T,T,...   Show the snapshots nearest to these times (default: six, evenly spread)
  --normal x|y|z    Look along this axis and cut across it (default: one across gravity)`;

export function parseStripOptions(
  { times, normal }: { times?: string; normal?: string },
  run: RunData,
): Pick<RunView, "keyTimes" | "normal"> {
  const keyTimes = times?.split(",").map((word) => ({ time: word.trim() ? Number(word) : NaN }));
  if (keyTimes && (keyTimes.length > MOST_TIMES || !keyTimes.every(({ time }) => isFinite(time)))) {
    throw new InputError(`--times takes up to ${MOST_TIMES} numbers and commas, not "${times}"`);
  }
  if (normal === undefined) return { keyTimes, normal: bestNormal(run) };
  if (normal === "x" || normal === "y" || normal === "z") return { keyTimes, normal };
  throw new InputError(`--normal must be x, y or z, not "${normal}"`);
}

/** A line of sight across gravity or, without that, across the box's longest side. */
function bestNormal({ case: { fluid, domain: { min, max } } }: RunData): Axis {
  const pulls = fluid.gravity.map(Math.abs), sides = max.map((high, k) => high - min[k]);
  const [x, y, z] = pulls.some((pull) => pull > 0) ? pulls : sides;
  return z > x && z > y ? "y" : "z";
}
