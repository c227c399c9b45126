/** The pieces that a cut and sewn surface falls into, and the volume that is due to each. */
import type { Front } from "../../front/front.ts";
import { connectedFaces, extract } from "../../mesh/components.ts";
import { periodsOf } from "../../mesh/ends/seams.ts";
import { areaVectors, volume } from "../../mesh/measures.ts";
import type { Surface } from "../../mesh/surface.ts";
import { norm, squaredDistance, type Vec3, vectorAt } from "../../std/vectors.ts";
import { sum } from "../../std/sum.ts";
import type { OpenSurface } from "./cut.ts";
import { volumeMissing } from "./family.ts";
import type { Unfolding } from "./unfolding.ts";
import { PointTree } from "../../mesh/search/point_tree.ts";

export interface Piece {
  surface: Surface;
  /** The points of its rims. */
  seam: PointTree;
  /** Its volume, with its share of what was cut out. */
  target: number;
}

/**
 * How the volume that was cut out is shared: each piece stands for the scraps nearest its rims, at
 * the thickness that its seams show, which is their area over the rims' length.
 */
function shareScraps(
  open: OpenSurface,
  fill: Surface,
  owners: Int32Array,
  count: number,
): number[] {
  const [scraps, seams, lengths] = [0, 1, 2].map(() => new Array(count).fill(0));
  const vertices = open.rims.flat().map(({ vertex }) => vertex).filter((v) => owners[v] >= 0);
  if (vertices.length === 0) return scraps;
  const tree = new PointTree(open.positions, vertices), areas = areaVectors(fill);
  for (const { center, area } of open.scraps) {
    scraps[owners[tree.nearest(center, Infinity).index]] += area;
  }
  for (let face = 0; 3 * face < fill.triangles.length; face++) {
    const owner = owners[fill.triangles[3 * face]];
    if (owner >= 0) seams[owner] += norm(vectorAt(areas, face));
  }
  for (const rim of open.rims) {
    rim.forEach(({ vertex }, n) => {
      const side = squaredDistance(open.positions, vertex, rim.at(n - 1)!.vertex);
      if (owners[vertex] >= 0) lengths[owners[vertex]] += Math.sqrt(side);
    });
  }
  return scraps.map((area, piece) => seams[piece] && area * seams[piece] / lengths[piece]);
}

/** Some vertices of a surface, with their images along the axes that it wraps round. */
function withImages(surface: Surface, vertices: number[]): PointTree {
  let points = vertices.map((vertex) => vectorAt(surface.positions, vertex));
  periodsOf(surface)?.forEach((period, axis) => {
    if (period === 0) return;
    points = points.flatMap((point) =>
      [-1, 0, 1].map((n) => point.with(axis, point[axis] + n * period) as Vec3)
    );
  });
  return new PointTree(Float64Array.from(points.flat()));
}

/** The pieces of the sewn surface, with the volumes that make up the parents'. */
export function divide(
  open: OpenSurface,
  stitches: number[],
  parents: Front[],
  unfolding?: Unfolding,
): Piece[] {
  const { positions } = open;
  const triangles = new Int32Array(open.triangles.length + stitches.length);
  triangles.set(open.triangles);
  triangles.set(stitches, open.triangles.length);
  const sewn = { positions, triangles }, owners = new Int32Array(positions.length / 3).fill(-1);
  const parts = unfolding?.fold(sewn) ??
    connectedFaces(sewn).map((faces) => extract(sewn, faces, owners));
  parts.forEach(({ sources }, piece) => sources.forEach((vertex) => owners[vertex] = piece));
  const fill = { positions, triangles: triangles.subarray(open.triangles.length) };
  const scraps = open.scraps.filter(({ center }) => unfolding?.holds(center) ?? true);
  let shares = shareScraps({ ...open, scraps }, fill, owners, parts.length);
  const rims = new Set(open.rims.flat().map(({ vertex }) => vertex));
  // Where the box cuts a seam, its new vertices are part of that.
  const seams = parts.map(({ sources }) =>
    [...sources.keys()].filter((n) => rims.has(sources[n]) || sources[n] >= owners.length)
  );
  if (unfolding && !(sum(shares) > 0)) shares = seams.map(({ length }) => length);
  const children = parts.map(({ surface }) => surface), volumes = children.map(volume);
  const missing = volumeMissing({ parents, children }, volumes) / sum(shares);
  return children.map((surface, piece) => ({
    surface,
    seam: withImages(surface, seams[piece]),
    target: volumes[piece] + missing * shares[piece],
  }));
}
