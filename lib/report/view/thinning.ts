/** Fewer triangles for display, by vertex clustering (Rossignac and Borrel 1993). */
import { opposites } from "../../mesh/connectivity.ts";
import { area, bounds, vertexNormals } from "../../mesh/measures.ts";
import type { FrameBody } from "../content.ts";

/** A surface passes through about this many cubes for each cube face's worth of its area. */
const CUBES_PER_AREA = 1.5;
/** Even the smallest drop keeps about this many triangles, so that it stays round. */
const FEWEST_TRIANGLES = 320;

/** About `budget` triangles in all, or the bodies themselves if they have no more than that. */
export function thinOut(bodies: FrameBody[], budget: number): FrameBody[] {
  if (bodies.reduce((sum, body) => sum + body.triangles.length / 3, 0) <= budget) return bodies;
  const areas = bodies.map(area);
  const totalArea = areas.reduce((sum, value) => sum + value, 0);
  return bodies.map((body, i) => {
    const share = Math.max(budget * areas[i] / totalArea, FEWEST_TRIANGLES);
    if (body.triangles.length / 3 <= share) return body;
    return mergeClusters(body, cluster(body, Math.sqrt(2 * CUBES_PER_AREA * areas[i] / share)));
  });
}

/** Groups the vertices of each cube, but keeps the two sides of a film apart. */
function cluster(body: FrameBody, cube: number): number[][] {
  const normals = vertexNormals(body);
  const { min } = bounds(body);
  const areAlike = (a: number, b: number) =>
    [0, 1, 2].reduce((dot, k) => dot + normals[3 * a + k] * normals[3 * b + k], 0) > 0;
  const cubes = new Map<string, number[][]>();
  for (let vertex = 0; vertex < normals.length / 3; vertex++) {
    const key = min.map((low, k) => Math.floor((body.positions[3 * vertex + k] - low) / cube));
    const groups = cubes.get(key.join()) ?? [];
    const group = groups.find(([first]) => areAlike(first, vertex));
    if (group) group.push(vertex);
    else cubes.set(key.join(), [...groups, [vertex]]);
  }
  return [...cubes.values()].flat();
}

function mergeClusters(body: FrameBody, clusters: number[][]): FrameBody {
  const clusterOf = new Int32Array(body.positions.length / 3);
  clusters.forEach((members, i) => members.forEach((vertex) => clusterOf[vertex] = i));
  const triangles: number[] = [];
  for (let t = 0; t < body.triangles.length; t += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => clusterOf[body.triangles[t + k]]);
    if (a !== b && b !== c && c !== a) triangles.push(a, b, c);
  }
  const mean = (members: number[], value: (vertex: number) => number) =>
    members.reduce((sum, vertex) => sum + value(vertex), 0) / members.length;
  // A front that ends on the box still does.
  const across = opposites(body),
    boundary = new Set(body.triangles.filter((_, h) => across[h] < 0));
  const positions = clusters.flatMap((all) => {
    const onBoundary = all.filter((vertex) => boundary.has(vertex));
    const members = onBoundary.length > 0 ? onBoundary : all;
    return [0, 1, 2].map((k) => mean(members, (vertex) => body.positions[3 * vertex + k]));
  });
  return {
    id: body.id,
    positions: Float64Array.from(positions),
    triangles: Int32Array.from(triangles),
    speed: clusters.map((members) => mean(members, (vertex) => body.speed?.[vertex] ?? 0)),
    ...body.coverage &&
      { coverage: clusters.map((members) => mean(members, (vertex) => body.coverage![vertex])) },
  };
}
