/** A front as named arrays, the form in which it is saved and hashed. */
import { type Front, newFront } from "./front.ts";

type Numbers = Float64Array | Int32Array;

/** The positions are a copy, as steps write to them. Values are in the order of their names. */
export function frontArrays({ id, positions, triangles, values }: Front): [string, Numbers][] {
  const carried = Object.keys(values).sort()
    .map((name): [string, Numbers] => [`values_${id}_${name}`, values[name]]);
  return [[`positions_${id}`, positions.slice()], [`triangles_${id}`, triangles], ...carried];
}

export function frontFromArrays(id: number, arrays: Record<string, Numbers>): Front {
  const positions = arrays[`positions_${id}`].slice() as Float64Array;
  const triangles = arrays[`triangles_${id}`] as Int32Array, prefix = `values_${id}_`;
  const values = Object.keys(arrays).filter((key) => key.startsWith(prefix))
    .map((key) => [key.slice(prefix.length), arrays[key]]);
  return newFront(id, { positions, triangles }, Object.fromEntries(values));
}
