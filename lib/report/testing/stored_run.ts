/** Run folders made by hand, with known contents and no solver. */
import { join } from "node:path";
import { parseCase } from "../../case/case.ts";
import { unitsOf } from "../../case/given_units.ts";
import type { Fields } from "../../flow/sampling.ts";
import { encodePvd } from "../../formats/pvd.ts";
import { encodeVtp } from "../../formats/vtp.ts";
import { encodeVtr } from "../../formats/vtr.ts";
import { sphere } from "../../mesh/remesh/shapes.ts";
import { stringify } from "../../std/csv.ts";
import { writeAtomically, writeJson } from "../../std/files.ts";
import type { Vec3 } from "../../std/vectors.ts";

export interface Ball {
  id: number;
  center: Vec3;
  radius: number;
  /** Columns of `bodies.csv` to replace. */
  columns?: Record<string, number>;
}

export interface Story {
  /** Keys that replace those of a box from -4 to 4 with cells of 0.5. */
  setup?: object;
  /** The bodies at each row. The rows are evenly spread to `time.end`. */
  rows: Ball[][];
  /** Columns to add to a row of the series, or to replace. */
  series?(time: number): Record<string, number>;
  events?: [time: number, kind: string, parents: number[], children: number[]][];
  /** The velocity's components and the pressure. */
  field?(x: number, y: number, z: number): number[];
  tables?: Record<string, Record<string, number | string>[]>;
  warnings?: { kind: string; time: number; message: string }[];
}

const FLUID = { density: 1, viscosity: 0.1 };

export function ball(id: number, x = 0, radius = 1): Ball {
  return { id, center: [x, 0, 0], radius };
}

export async function inTempFolder(test: (folder: string) => Promise<void> | void): Promise<void> {
  const folder = await Deno.makeTempDir();
  try {
    await test(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

export function sampleFields(faces: number[][], field: NonNullable<Story["field"]>): Fields {
  const [xs, ys, zs] = faces.map((along) => along.slice(1).map((face, i) => (face + along[i]) / 2));
  const cells = zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => field(x, y, z))));
  return {
    faces: faces.map((along) => Float64Array.from(along)) as Fields["faces"],
    planes: [0, zs.length],
    velocity: Float64Array.from(cells.flatMap((cell) => cell.slice(0, 3))),
    pressure: Float64Array.from(cells, (cell) => cell[3]),
    indicator: new Float64Array(cells.length),
  };
}

const xyz = (name: string, values: number[]) =>
  Object.fromEntries(values.map((value, k) => [`${name}_${"xyz"[k]}`, value]));

function bodyRow(time: number, { id, center, radius, columns }: Ball) {
  const [area, width] = [4 * Math.PI * radius ** 2, 2 * radius];
  return {
    ...{ time, id, volume: area * radius / 3, area, genus: 0, ...xyz("centroid", center) },
    ...{ ...xyz("velocity", [0, 0, 0]), ...xyz("extent", [width, width, width]) },
    deformation: time * (id + 1) / 100,
    ...{ wetted_area: 0, copies: 1, ...columns },
  };
}

export async function storeRun(folder: string, story: Story): Promise<string> {
  const setup = await parseCase({
    domain: { min: [-4, -4, -4], max: [4, 4, 4], cell: 0.5 },
    fluid: { continuous: FLUID, disperse: FLUID, surface_tension: 1 },
    body: [{ shape: "sphere", center: [0, 0, 0], radius: 1 }],
    time: { end: story.rows.length - 1 },
    output: { fields: story.field !== undefined },
    ...story.setup,
  });
  const { min, max } = setup.domain;
  const times = story.rows.map((_, row) => setup.time.end * row / (story.rows.length - 1));
  const bodies = story.rows.map((balls, row) => balls.map((one) => bodyRow(times[row], one)));
  const series = bodies.map((rows, step) => {
    const [volume, area] = (["volume", "area"] as const)
      .map((column) => rows.reduce((sum, row) => sum + row[column], 0));
    return {
      ...{ time: times[step], step, bodies: rows.length, volume, area },
      ...{ ...xyz("centroid", [0, 0, 0]), ...xyz("velocity", [0, 0, 0]), max_speed: 1 },
      ...{ kinetic_energy: 0, surface_energy: area, ...story.series?.(times[step]) },
    };
  });
  const events = (story.events ?? []).map(([time, kind, parents, children]) => (
    { time, kind, parents: parents.join(" "), children: children.join(" "), volume_change: 0 }
  ));
  const all = { "series.csv": series, "bodies.csv": bodies.flat(), "events.csv": events };
  const tables = Object.entries<Record<string, unknown>[]>({ ...all, ...story.tables });
  Deno.mkdirSync(folder, { recursive: true });
  const write = (name: string, ...parts: (string | Uint8Array)[]) =>
    writeAtomically(join(folder, name), parts);
  for (const [name, rows] of tables) {
    write(name, stringify(rows, { columns: Object.keys(rows[0] ?? { time: 0 }) }));
  }
  for (const [row, balls] of story.rows.entries()) {
    const fronts = balls.map(({ id, center, radius }) => (
      { id, ...sphere(center, Math.abs(radius), Math.abs(radius) / 3) }
    ));
    write(`${row}.vtp`, await encodeVtp(fronts, fronts.map((one) => one.positions.map(() => row))));
  }
  write("front.pvd", encodePvd(times.map((time, row) => ({ time, file: `${row}.vtp` }))));
  if (story.field) {
    const along = (k: number) => [0, 1, 2, 3, 4].map((i) => min[k] + i * (max[k] - min[k]) / 4);
    write("all.vtr", ...encodeVtr(sampleFields([0, 1, 2].map(along), story.field)));
    write("fields.pvd", encodePvd(times.map((time) => ({ time, file: "all.vtr" }))));
  }
  const both = { format: 1, case: setup, units: unitsOf(setup), warnings: story.warnings ?? [] };
  const end = { time: setup.time.end, solve_seconds: 1, state_hash: "0", versions: {} };
  writeJson(join(folder, "run.json"), { ...both, tables: tables.map(([name]) => name) });
  writeJson(join(folder, "summary.json"), { ...both, ...end });
  return folder;
}
