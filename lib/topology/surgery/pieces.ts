/** The pieces that a cut and sewn surface falls into, and the volume that is due to each. */
import { components, connectedFaces } from "../../mesh/components.ts";
import { areaVectors, volume } from "../../mesh/measures.ts";
import type { Surface } from "../../mesh/surface.ts";
import { norm, squaredDistance, vectorAt } from "../../std/vectors.ts";
import { sum } from "../../std/sum.ts";
import type { OpenSurface } from "./cut.ts";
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
  const vertices = open.rims.flat().map(({ vertex }) => vertex);
  const tree = new PointTree(open.positions, vertices), areas = areaVectors(fill);
  for (const { center, area } of open.scraps) {
    scraps[owners[tree.nearest(center, Infinity).index]] += area;
  }
  for (let face = 0; 3 * face < fill.triangles.length; face++) {
    seams[owners[fill.triangles[3 * face]]] += norm(vectorAt(areas, face));
  }
  for (const rim of open.rims) {
    rim.forEach(({ vertex }, n) => {
      const side = squaredDistance(open.positions, vertex, rim.at(n - 1)!.vertex);
      lengths[owners[vertex]] += Math.sqrt(side);
    });
  }
  return scraps.map((area, piece) => seams[piece] && area * seams[piece] / lengths[piece]);
}

/** The pieces of the sewn surface, with the volumes that make up `total`. */
export function divide(open: OpenSurface, stitches: number[], total: number): Piece[] {
  const { positions } = open;
  const triangles = new Int32Array(open.triangles.length + stitches.length);
  triangles.set(open.triangles);
  triangles.set(stitches, open.triangles.length);
  const sewn = { positions, triangles }, surfaces = components(sewn);
  const owners = new Int32Array(positions.length / 3);
  connectedFaces(sewn).forEach((faces, piece) => {
    for (const face of faces) {
      for (const vertex of vectorAt(triangles, face)) owners[vertex] = piece;
    }
  });
  const fill = { positions, triangles: triangles.subarray(open.triangles.length) };
  const shares = shareScraps(open, fill, owners, surfaces.length), volumes = surfaces.map(volume);
  const missing = (total - sum(volumes)) / sum(shares);
  const rimVertices = open.rims.flat().map(({ vertex }) => vertex);
  return surfaces.map((surface, piece) => ({
    surface,
    seam: new PointTree(positions, rimVertices.filter((vertex) => owners[vertex] === piece)),
    target: volumes[piece] + missing * shares[piece],
  }));
}
