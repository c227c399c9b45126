/** A front as named arrays, the form in which it is saved and hashed. */
import type { AxisFlags, Box, Ends } from "../mesh/surface.ts";
import { type Front, newFront } from "./front.ts";

type Numbers = Float64Array | Int32Array;

/** `ends` has four flags: the axes that the front wraps round, and whether it is a cavity. */
function endArrays(id: number, { faces, wraps, twins, isCavity }: Ends): [string, Numbers][] {
  const flags = Int32Array.from([...wraps, isCavity], Number);
  const arrays: [string, Numbers][] = [[`ends_${id}`, flags], [
    `faces_${id}`,
    Int32Array.from(faces),
  ]];
  return twins ? [...arrays, [`twins_${id}`, twins]] : arrays;
}

function endsFromArrays(id: number, arrays: Record<string, Numbers>, box: Box): Ends {
  const flags = [...arrays[`ends_${id}`]].map(Boolean), twins = arrays[`twins_${id}`] as Int32Array;
  const faces = Uint8Array.from(arrays[`faces_${id}`]), wraps = flags.slice(0, 3) as AxisFlags;
  return { box, faces, wraps, ...twins && { twins }, isCavity: flags[3] };
}

/** The positions are a copy, as steps write to them. Values are in the order of their names. */
export function frontArrays(
  { id, positions, triangles, ends, values }: Front,
): [string, Numbers][] {
  const carried = Object.keys(values).sort()
    .map((name): [string, Numbers] => [`values_${id}_${name}`, values[name]]);
  return [
    [`positions_${id}`, positions.slice()],
    [`triangles_${id}`, triangles],
    ...ends ? endArrays(id, ends) : [],
    ...carried,
  ];
}

export function frontFromArrays(id: number, arrays: Record<string, Numbers>, box?: Box): Front {
  const positions = arrays[`positions_${id}`].slice() as Float64Array;
  const triangles = arrays[`triangles_${id}`] as Int32Array, prefix = `values_${id}_`;
  const ends = `ends_${id}` in arrays ? endsFromArrays(id, arrays, box!) : undefined;
  const values = Object.keys(arrays).filter((key) => key.startsWith(prefix))
    .map((key) => [key.slice(prefix.length), arrays[key]]);
  return newFront(id, { positions, triangles, ends }, Object.fromEntries(values));
}
