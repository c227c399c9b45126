/** A case as a flat list of keys, and the keys in which several cases differ. */
import type { Case } from "../../case/case.ts";
import { keyName } from "../../case/case_parts.ts";
import { formatCell } from "../markup.ts";
import { fitUnit, formatIn, type Quantity } from "../units.ts";

export type Value = number | string | boolean;

const KEY_QUANTITIES: [RegExp, Quantity][] = [
  [/^domain\.cell$|\.(radius|scale|slip_length)$/, "length"],
  [/\.(min|max|center|radii|at|from|to)\[\d]$/, "length"],
  [/\.(end|max_step|every|snapshots|checkpoints|drainage_time|until)$/, "time"],
  [/\.velocity\[\d]$/, "velocity"],
  [/\.(gravity|acceleration)\[\d]$/, "acceleration"],
  [/^fluid\.\w+\.density$/, "density"],
  [/^fluid\.\w+\.viscosity$/, "viscosity"],
  [/^fluid\.surface_tension$/, "tension"],
  [/\.pressure$/, "pressure"],
];

export function quantityOfKey(key: string): Quantity | undefined {
  if (key.startsWith("parameters.")) return undefined;
  return KEY_QUANTITIES.find(([pattern]) => pattern.test(key))?.[1];
}

/** By keys such as `body[0].center[2]`. */
export function flatten(setup: Case): Map<string, Value> {
  const flat = new Map<string, Value>();
  const visit = (node: unknown, path: PropertyKey[]): void => {
    if (typeof node !== "object" || node === null) flat.set(keyName(path), node as Value);
    else {
      for (const [key, part] of Object.entries(node)) {
        visit(part, [...path, Array.isArray(node) ? Number(key) : key]);
      }
    }
  };
  visit(setup, []);
  flat.delete("units");
  return flat;
}

export function formatDegrees(radians: number): string {
  return `${formatCell(radians * 180 / Math.PI, 5)}°`;
}

/** A key's value with its unit, if the case has units. */
export function formatValue(hasUnits: boolean, key: string, value?: Value): string {
  if (typeof value !== "number") return String(value ?? "not set");
  if (/^boundary\..*contact_angle/.test(key)) return formatDegrees(value);
  const quantity = hasUnits && value !== 0 && quantityOfKey(key);
  return quantity ? formatIn(value, fitUnit(quantity, value), 5) : formatCell(value);
}

export function differingKeys(cases: Case[]): string[] {
  const flat = cases.map(flatten);
  const keys = new Set(flat.flatMap((values) => [...values.keys()]));
  return [...keys].filter((key) => flat.some((values) => values.get(key) !== flat[0].get(key)));
}

export function shortName(key: string): string {
  return key.replace(/^parameters\./, "");
}
