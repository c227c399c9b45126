// deno-lint-ignore-file no-explicit-any -- vtk.js has no types for its writers.
/** Fronts as VTK polygon files, through vtk.js, which is loaded on first use. */
import type { Body } from "../mesh/surface.ts";

/** A front as a snapshot holds it. */
export interface MovingBody extends Body {
  /** x, y, z at each vertex. */
  velocity: Float64Array;
  /** The size of the velocity at each vertex. */
  speed: Float64Array;
  /** The sum of the principal curvatures at each vertex, if the file has it. */
  curvature?: Float64Array;
  /** At each vertex, where they vary: the surfactant as a share of saturation, and the tension. */
  coverage?: Float64Array;
  surface_tension?: Float64Array;
}

const SCALARS = ["curvature", "coverage", "surface_tension"];
const COMPRESSION_BLOCK = 1 << 16;

async function create(module: Promise<any>, values?: object): Promise<any> {
  return (await module).default.newInstance(values);
}

function dataArray(name: string, values: ArrayLike<number>, width: number): Promise<any> {
  const module = import("@kitware/vtk.js/Common/Core/DataArray.js");
  return create(module, { name, values, numberOfComponents: width, empty: true });
}

/** All bodies in one numbering. A polygon is its vertex count and then its vertices. */
function flatten(bodies: readonly Body[], velocities?: Float64Array[]) {
  const vertices = bodies.reduce((sum, body) => sum + body.positions.length / 3, 0);
  const triangles = bodies.reduce((sum, body) => sum + body.triangles.length / 3, 0);
  const flat = {
    points: new Float64Array(3 * vertices),
    velocity: new Float64Array(3 * vertices),
    ids: new Int32Array(vertices),
    polygons: new Uint32Array(4 * triangles),
  };
  let [first, entry] = [0, 0];
  for (const [index, body] of bodies.entries()) {
    flat.points.set(body.positions, 3 * first);
    flat.velocity.set(velocities?.[index] ?? [], 3 * first);
    flat.ids.fill(body.id, first, first + body.positions.length / 3);
    body.triangles.forEach((vertex, corner) => {
      if (corner % 3 === 0) flat.polygons[entry++] = 3;
      flat.polygons[entry++] = first + vertex;
    });
    first += body.positions.length / 3;
  }
  return flat;
}

/** The text of a `.vtp` file with the point array `body_id`, and those that are given for each body. */
export async function encodeVtp(
  bodies: readonly Body[],
  velocities?: Float64Array[],
  scalars: Record<string, Float64Array[]> = {},
): Promise<string> {
  const { points, velocity, ids, polygons } = flatten(bodies, velocities);
  const data = await create(import("@kitware/vtk.js/Common/DataModel/PolyData.js"));
  data.getPoints().setData(points, 3);
  // The default name holds a counter, which would make equal runs give different bytes.
  data.getPoints().setName("points");
  data.getPolys().setData(polygons);
  data.getPointData().setScalars(await dataArray("body_id", ids, 1));
  if (velocities) data.getPointData().setVectors(await dataArray("velocity", velocity, 3));
  for (const [name, parts] of Object.entries(scalars)) {
    const values = Float64Array.from(parts.flatMap((part) => [...part]));
    data.getPointData().addArray(await dataArray(name, values, 1));
  }
  const module = import("@kitware/vtk.js/IO/XML/XMLPolyDataWriter.js");
  return (await create(module, { blockSize: COMPRESSION_BLOCK })).write(data);
}

/** The bodies in a file that `encodeVtp` wrote. */
export async function decodeVtp(bytes: Uint8Array): Promise<MovingBody[]> {
  const reader = await create(import("@kitware/vtk.js/IO/XML/XMLPolyDataReader.js"));
  reader.parseAsArrayBuffer(bytes.slice().buffer);
  const data = reader.getOutputData(0);
  const pointArray = (name: string) => data.getPointData().getArrayByName(name)?.getData();
  const points: Float64Array = data.getPoints().getData();
  const polygons: Uint32Array = data.getPolys().getData();
  const ids: Int32Array = pointArray("body_id") ?? [];
  const velocities: Float64Array = pointArray("velocity") ?? new Float64Array(points.length);
  const scalars = SCALARS.filter(pointArray);
  const bodies: MovingBody[] = [];
  for (let first = 0, end = 0, entry = 0; first < ids.length; first = end) {
    while (ids[end] === ids[first]) end++;
    const firstEntry = entry;
    while (polygons[entry + 1] < end) entry += 4;
    const corners = polygons.subarray(firstEntry, entry).filter((_, index) => index % 4 !== 0);
    const velocity = velocities.slice(3 * first, 3 * end);
    bodies.push({
      id: ids[first],
      positions: points.slice(3 * first, 3 * end),
      triangles: Int32Array.from(corners, (vertex) => vertex - first),
      velocity,
      speed: new Float64Array(end - first).map((_, vertex) =>
        Math.hypot(velocity[3 * vertex], velocity[3 * vertex + 1], velocity[3 * vertex + 2])
      ),
      ...Object.fromEntries(scalars.map((name) => [name, pointArray(name).slice(first, end)])),
    });
  }
  return bodies;
}
