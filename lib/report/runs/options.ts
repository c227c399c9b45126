/** The options that choose what a run's pictures show, for `report` and `deno task picture`. */
import type { Case } from "../../case/case.ts";
import { evaluateQuantity } from "../../case/formula.ts";
import { InputError } from "../../std/errors.ts";
import type { Axis, FieldName, RunView } from "../content.ts";

const MOST_TIMES = 100;
const FIELDS: FieldName[] = ["velocity", "pressure"];

export const PICTURE_OPTIONS =
  `  --times T,T,...     Show the snapshots nearest to these times (default: six, evenly spread)
  --normal x|y|z      Look along this axis and cut across it (default: one across gravity)`;

export type PictureOptions = Pick<RunView, "keyTimes" | "normal" | "fields">;

async function parseTimes(text: string): Promise<RunView["keyTimes"]> {
  const words = text.split(",");
  if (words.length > MOST_TIMES) throw new InputError(`--times takes up to ${MOST_TIMES} times`);
  return await Promise.all(words.map(async (word) => {
    const time = await evaluateQuantity(word, "time").catch((error) => {
      throw error instanceof InputError ? new InputError(`--times: ${error.message}`) : error;
    });
    if (Number.isFinite(time)) return { time };
    throw new InputError(`--times: "${word}" is not a number`);
  }));
}

function parseFields(text: string): FieldName[] {
  const names = text === "none" ? [] : text.split(",").map((name) => name.trim());
  const known = FIELDS.filter((field) => names.includes(field));
  if (known.length === new Set(names).size) return known;
  throw new InputError(`--fields takes ${FIELDS.join(", ")}, both or none, not "${text}"`);
}

export async function parsePictureOptions(
  { times, normal, fields }: { times?: string; normal?: string; fields?: string },
): Promise<PictureOptions> {
  if (normal !== undefined && normal !== "x" && normal !== "y" && normal !== "z") {
    throw new InputError(`--normal must be x, y or z, not "${normal}"`);
  }
  return {
    normal,
    keyTimes: times === undefined ? undefined : await parseTimes(times),
    fields: fields === undefined ? undefined : parseFields(fields),
  };
}

/** A line of sight across gravity or, without that, across the box's longest side. */
export function bestNormal({ fluid, domain: { min, max } }: Case): Axis {
  const pulls = fluid.gravity.map(Math.abs), sides = max.map((high, k) => high - min[k]);
  const [x, y, z] = pulls.some((pull) => pull > 0) ? pulls : sides;
  return z > x && z > y ? "y" : "z";
}

/** By default, both fields are sliced if the run stores them. */
export function viewOf(source: string, setup: Case, options: PictureOptions): RunView {
  const { keyTimes, normal = bestNormal(setup), fields } = options;
  return { source, keyTimes, normal, fields: fields ?? (setup.output.fields ? FIELDS : []) };
}
