/** Our files, as VTK's own readers see them. */
import { vertexCurvatures } from "../front/ripples.ts";
import { sphere } from "../mesh/remesh/shapes.ts";
import { assertEquals } from "../std/assert.ts";
import { writeAtomically } from "../std/files.ts";
import type { Fields } from "../flow/sampling.ts";
import { scratch } from "../std/testing/scratch.ts";
import { lacksVtk, readWithVtk } from "./testing/vtk.ts";
import { decodeVtp, encodeVtp } from "./vtp.ts";
import { encodePvtr, encodeVtr } from "./vtr.ts";

const BODIES = [{ id: 7, ...sphere([0, 0, 0], 1, 0.05) }, { id: 2, ...sphere([3, 0, 0], 1, 1) }];
const VELOCITIES = BODIES.map(({ positions }) => positions.map((_, i) => [3, 1e-310, 4][i % 3]));

/** Planes of a stretched grid of 2 x 1 x 3 cells, whose values count up. */
function fieldsOf(start: number, end: number): Fields {
  const count = (width: number, scale: number) =>
    new Float64Array(2 * width * (end - start)).map((_, i) => scale * (2 * width * start + i));
  return {
    faces: [Float64Array.of(0, 1, 3), Float64Array.of(-1, 1), Float64Array.of(0, 0.1, 0.3, 0.7)],
    planes: [start, end],
    velocity: count(3, 1),
    pressure: count(1, 1e-310),
    indicator: count(1, 0.125),
  };
}

Deno.test("fronts read back exactly", async () => {
  const decode = (text: string) => decodeVtp(new TextEncoder().encode(text));
  const expected = BODIES.map((body, index) => ({
    ...body,
    velocity: VELOCITIES[index],
    speed: new Float64Array(body.positions.length / 3).fill(5),
  }));
  assertEquals(await decode(await encodeVtp(BODIES, VELOCITIES)), expected);
  assertEquals(await decode(await encodeVtp([], [])), []);
});

Deno.test("VTK reads fronts, no fronts, and 1e-310", { ignore: lacksVtk() }, async () => {
  using folder = scratch();
  const paths = ["two.vtp", "none.vtp", "tiny.vtp"].map((name) => folder.path(name));
  const curvature = BODIES.map(vertexCurvatures);
  const tiny = BODIES[1].positions.map(() => 1e-310);
  Deno.writeTextFileSync(paths[0], await encodeVtp(BODIES, VELOCITIES, { curvature }));
  Deno.writeTextFileSync(paths[1], await encodeVtp([], []));
  Deno.writeTextFileSync(paths[2], await encodeVtp([BODIES[1]], [tiny]));
  const [two, none, denormal] = readWithVtk(paths);
  assertEquals(two.cells, (BODIES[0].triangles.length + BODIES[1].triangles.length) / 3);
  assertEquals(two.arrays.points, BODIES.flatMap((body) => [...body.positions]));
  assertEquals(two.arrays.velocity, VELOCITIES.flatMap((velocity) => [...velocity]));
  assertEquals(two.arrays.curvature, curvature.flatMap((values) => [...values]));
  assertEquals([...new Set(two.arrays.body_id)], [7, 2]);
  assertEquals([none.cells, denormal.arrays.velocity], [0, [...tiny]]);
});

Deno.test("VTK reads fields, whole and in pieces, as one grid", { ignore: lacksVtk() }, () => {
  using folder = scratch();
  const [whole, ...parts] = [fieldsOf(0, 3), fieldsOf(0, 1), fieldsOf(1, 3)];
  const pieces = parts.map(({ planes }, rank) => ({ planes, file: `${rank}.vtr` }));
  parts.forEach((part, rank) => writeAtomically(folder.path(`${rank}.vtr`), encodeVtr(part)));
  writeAtomically(folder.path("whole.vtr"), encodeVtr(whole));
  writeAtomically(folder.path("joined.pvtr"), [encodePvtr(parts[0], pieces)]);
  const { faces: [x, y, z], velocity, pressure, indicator } = whole;
  const arrays = Object.entries({ x, y, z, velocity, pressure, indicator })
    .map(([name, values]) => [name, [...values]]);
  const expected = { cells: 6, arrays: Object.fromEntries(arrays) };
  assertEquals(readWithVtk([folder.path("whole.vtr"), folder.path("joined.pvtr")]), [
    expected,
    expected,
  ]);
});
