import { dirname } from "node:path";
import { exists, writeAtomically } from "../../lib/std/files.ts";
import { readMesh } from "../../lib/formats/meshes/read_mesh.ts";
import { encodeMesh, formatToWrite } from "../../lib/formats/meshes/write_mesh.ts";
import { components } from "../../lib/mesh/components.ts";
import { area, volume } from "../../lib/mesh/measures.ts";
import type { Surface } from "../../lib/mesh/surface.ts";
import { parseArgs } from "../../lib/std/cli.ts";
import { InputError } from "../../lib/std/errors.ts";
import { reconstruct } from "../../lib/topology/standalone.ts";

export const usage =
  `Usage: pinchoff reconstruct MESH --cell H [--method M] [--threshold D] --out FILE [--json]

Runs the topology step alone on a closed mesh: STL, OBJ, PLY or VTK. Lengths are in the mesh's units.

  --cell H        The marching-cubes cell, such as 0.01 or 1/32
  --method M      conservative (the default) or published
  --threshold D   Rebuild only where fronts are nearer than D (default: rebuild every body)
  --out FILE      A new file, in the format that its extension names
  --json          Print the figures before and after as JSON`;

type Totals = Record<"bodies" | "triangles" | "volume" | "area", number>;

export default async function (args: string[]): Promise<number> {
  const { _: meshes, json, out, method = "conservative", ...lengths } = parseArgs(args, {
    string: ["cell", "method", "threshold", "out"],
    boolean: ["json"],
  });
  if (meshes.length !== 1) throw new InputError(`Expected one mesh file.\n${usage}`);
  if (lengths.cell === undefined) throw new InputError(`--cell is missing.\n${usage}`);
  if (out === undefined) throw new InputError(`--out is missing.\n${usage}`);
  if (method !== "conservative" && method !== "published") {
    throw new InputError(`--method must be conservative or published, not "${method}"`);
  }
  const cell = parseLength(lengths.cell, "--cell");
  const threshold = lengths.threshold === undefined
    ? undefined
    : parseLength(lengths.threshold, "--threshold");
  const format = formatToWrite(out);
  checkIsFree(out);

  const surface = await readMesh(meshes[0]);
  const before = totals(components(surface));
  const { bodies, events } = await reconstruct(surface, { cell, method, threshold });
  if (bodies.length === 0) {
    throw new InputError(`Nothing is left of ${meshes[0]}: --cell ${cell} is too coarse for it`);
  }
  const chunks = await encodeMesh(bodies, format);
  checkIsFree(out);
  writeAtomically(out, chunks);

  const after = totals(bodies);
  const kinds = events.map(({ kind }) => kind);
  console.log(
    json ? JSON.stringify({ before, after, events: kinds }) : describe(before, after, kinds),
  );
  return 0;
}

function parseLength(text: string, option: string): number {
  const [numerator, denominator = 1, ...rest] = text.split("/").map(Number);
  const length = numerator / denominator;
  if (rest.length === 0 && length > 0 && length < Infinity) return length;
  throw new InputError(`${option} must be a length above 0, such as 0.01 or 1/32, not "${text}"`);
}

function checkIsFree(out: string): void {
  if (exists(out)) throw new InputError(`${out} exists already; choose another name by --out`);
  if (!exists(dirname(out))) throw new InputError(`There is no folder ${dirname(out)} for --out`);
}

function totals(bodies: Surface[]): Totals {
  const sum = (measure: (body: Surface) => number) =>
    bodies.reduce((total, body) => total + measure(body), 0);
  const triangles = sum((body) => body.triangles.length / 3);
  return { bodies: bodies.length, triangles, volume: sum(volume), area: sum(area) };
}

function describe(before: Totals, after: Totals, events: string[]): string {
  const line = (name: string, ...cells: (string | number)[]) =>
    name.padEnd(10) + cells.map((cell) => String(cell).padStart(16)).join("");
  const rows = (Object.keys(before) as (keyof Totals)[]).map((key) =>
    line(key, ...[before, after].map((side) => Number(side[key].toPrecision(8))))
  );
  const counts = [...Map.groupBy(events, String)].map(([kind, all]) => `${all.length} ${kind}`);
  return [line("", "before", "after"), ...rows, `Events: ${counts.join(", ") || "none"}`].join(
    "\n",
  );
}
