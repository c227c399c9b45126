// deno-lint-ignore-file no-explicit-any -- vtk.js has no types for its marching cubes.
/** Marching cubes to a connected mesh, beside vtk.js's. */
import { marchingCubes } from "../../lib/topology/marching_cubes/marching_cubes.ts";
import { table } from "./table.ts";

const POINTS = 256;
const ROUNDS = 3;

/** A lumpy ball that fills most of the box; positive inside. */
function lumpyBall(): Float64Array {
  const values = new Float64Array(POINTS ** 3), place = (index: number): number => index / 128 - 1;
  for (let at = 0; at < values.length; at++) {
    const x = place(at % POINTS), y = place((at >> 8) % POINTS), z = place(at >> 16);
    values[at] = 0.6 - x * x - y * y - z * z + 0.1 * Math.sin(9 * x) * Math.sin(8 * y + 7 * z);
  }
  return values;
}

/** The triangles that `work` makes, and its least time in milliseconds. */
function fastest(work: () => number): [number, number] {
  let [triangles, least] = [0, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    const began = performance.now();
    triangles = work();
    least = Math.min(least, performance.now() - began);
  }
  return [triangles, least];
}

async function timeVtk(values: Float64Array): Promise<[number, number]> {
  const [data, image, cubes]: any[] = await Promise.all([
    import("@kitware/vtk.js/Common/Core/DataArray.js"),
    import("@kitware/vtk.js/Common/DataModel/ImageData.js"),
    import("@kitware/vtk.js/Filters/General/ImageMarchingCubes.js"),
  ]);
  const input = image.default.newInstance();
  input.setDimensions(POINTS, POINTS, POINTS);
  input.getPointData().setScalars(data.default.newInstance({ values }));
  return fastest(() => {
    const filter = cubes.default.newInstance({ contourValue: 0, mergePoints: true });
    filter.setInputData(input);
    return filter.getOutputData().getNumberOfPolys();
  });
}

export async function benchCubes(): Promise<string> {
  const values = lumpyBall(), plane = POINTS * POINTS;
  const planes = (start: number, end: number): Float64Array =>
    values.subarray(start * plane, end * plane);
  const ours = fastest(() =>
    marchingCubes({ origin: [0, 0, 0], cell: 1, size: [POINTS, POINTS, POINTS], planes })
      .triangles.length / 3
  );
  const theirs = await timeVtk(values);
  return table("Marching cubes on 256³", ["Code", "Triangles", "ms", "Times ours"], [
    ["Pinchoff", ...ours, 1],
    ["vtk.js, with merged points", ...theirs, theirs[1] / ours[1]],
  ]);
}
