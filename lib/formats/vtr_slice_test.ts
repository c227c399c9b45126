import { join } from "node:path";
import type { Fields } from "../flow/sampling.ts";
import { assertAlmostEquals, assertThrows } from "../std/assert.ts";
import { InputError } from "../std/errors.ts";
import { writeAtomically } from "../std/files.ts";
import { encodePvtr, encodeVtr } from "./vtr.ts";
import { readFieldSlice } from "./vtr_slice.ts";

const FACES = [[0, 1, 3, 4], [-2, -1, 1], [0, 0.5, 1, 2, 5]];
const linear = ([x, y, z]: number[]) => x + 10 * y + 100 * z;

function planesOf(start: number, end: number): Fields {
  const [xs, ys, zs] = FACES.map((along) => along.slice(1).map((face, i) => (face + along[i]) / 2));
  const centres = zs.slice(start, end).flatMap((z) => ys.flatMap((y) => xs.map((x) => [x, y, z])));
  return {
    faces: FACES.map((along) => Float64Array.from(along)) as Fields["faces"],
    planes: [start, end],
    velocity: Float64Array.from(centres.flat()),
    pressure: Float64Array.from(centres, linear),
    indicator: new Float64Array(centres.length),
  };
}

Deno.test("a slice of a linear field is exact across each axis, from one file or from pieces", () => {
  const folder = Deno.makeTempDirSync(), at = (name: string) => join(folder, name);
  try {
    const pieces = [planesOf(0, 2), planesOf(2, 4)].map((fields, rank) => {
      writeAtomically(at(`${rank}.vtr`), encodeVtr(fields));
      return { file: `${rank}.vtr`, planes: fields.planes };
    });
    writeAtomically(at("all.pvtr"), [encodePvtr(planesOf(0, 2), pieces)]);
    writeAtomically(at("all.vtr"), encodeVtr(planesOf(0, 4)));
    for (const name of ["all.vtr", "all.pvtr"]) {
      // The last level lies beyond the last centre, whose values it gets.
      for (const [axis, level, seen] of [[0, 2.5], [1, -1], [2, 1.1], [2, 4.9, 3.5]]) {
        const { centres: [us, vs], velocity, pressure } = readFieldSlice(at(name), axis, level);
        vs.flatMap((v) => us.map((u) => [u, v].toSpliced(axis, 0, seen ?? level)))
          .forEach((point, cell) => {
            assertAlmostEquals(pressure[cell], linear(point), 1e-12);
            point.forEach((value, k) => assertAlmostEquals(velocity[3 * cell + k], value, 1e-12));
          });
      }
    }
    Deno.truncateSync(at("all.vtr"), Deno.statSync(at("all.vtr")).size - 100);
    assertThrows(() => readFieldSlice(at("all.vtr"), 0, 1), InputError, "damaged");
    assertThrows(() => readFieldSlice(at("none.vtr"), 0, 1), InputError, "Cannot read");
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
});
