/** Fronts for a region that is known point by point, and that may reach the faces of the box. */
import { piecesOf } from "../mesh/ends/pieces.ts";
import { areaVectors, type Bounds, volume } from "../mesh/measures.ts";
import { remesh } from "../mesh/remesh/remesh.ts";
import type { Box, Surface } from "../mesh/surface.ts";
import { restoreVolume } from "../mesh/volume.ts";
import { add, norm, scale, type Vec3, vectorAt } from "../std/vectors.ts";
import { boundaryBetween, fitted, heightAt, type Region } from "./marching_cubes/fitting.ts";
import { marchingCubes } from "./marching_cubes/marching_cubes.ts";
import { BoxLattice } from "./marching_cubes/on_box.ts";
import { clampToWalls, isSound } from "./surgery/surroundings.ts";

/** A vertex keeps this share of a cube's edge from its ends, so that no triangle is a mere point. */
const CUT_MARGIN = 0.05;
const ROUGH_BISECTIONS = 12;
/** How often a mesh is fitted, and how many vertices in all. */
const FITS = { least: 2, most: 12, vertices: 1e5 };
/** In edges: how far along its normal a vertex looks for the surface. */
const SEARCH = 0.4;
/** In edges. A triangle that is farther from the surface lies at a crease, and one nearer on a plane. */
const SAG = { most: 0.1, least: 1e-6 };

function marchRegion(isInside: Region, lattice: BoxLattice): Surface {
  const { size, size: [nx, ny], wraps, counts } = lattice;
  const pointAt = (indices: number[]): Vec3 =>
    lattice.pointAt(
      indices.map((index, axis) => wraps[axis] ? index % counts[axis] : index) as Vec3,
    );
  const planes = (start: number, end: number): Float64Array =>
    Float64Array.from(
      { length: nx * ny * (end - start) },
      (_, at) =>
        isInside(pointAt([at % nx, Math.floor(at / nx) % ny, start + Math.floor(at / (nx * ny))]))
          ? 1
          : -1,
    );
  const raw = marchingCubes({ origin: [0, 0, 0], cell: 1, size, planes });
  for (let vertex = 0; 3 * vertex < raw.positions.length; vertex++) {
    const indices = vectorAt(raw.positions, vertex);
    const [axis, other] = [0, 1, 2].filter((axis) => !Number.isInteger(indices[axis]));
    if (other !== undefined) continue;
    const below = Math.floor(indices[axis]), start = pointAt(indices.with(axis, below));
    const way = [0, 0, 0].with(axis, lattice.cell[axis]) as Vec3, phase = isInside(start);
    const share = boundaryBetween(
      (point) => isInside(point) === phase,
      start,
      way,
      ROUGH_BISECTIONS,
    );
    raw.positions[3 * vertex + axis] = below +
      Math.max(CUT_MARGIN, Math.min(1 - CUT_MARGIN, share));
  }
  return lattice.placed(raw);
}

/** The volume between the triangles and the surface: on a paraboloid, the mean sag is 3/4 of that at the centre. */
function volumeMissed(surface: Surface, isInside: Region, edge: number): number {
  const { positions, triangles } = surface, areas = areaVectors(surface);
  let missed = 0;
  for (let face = 0; 3 * face < triangles.length; face++) {
    const corners = vectorAt(triangles, face).map((vertex) => vectorAt(positions, vertex));
    const size = norm(vectorAt(areas, face)), normal = scale(vectorAt(areas, face), 1 / size);
    const sag = heightAt(isInside, scale(corners.reduce(add), 1 / 3), normal, SAG.most * edge, 20);
    if (Math.abs(sag) > SAG.least * edge) missed += 3 / 4 * sag * size;
  }
  return missed;
}

/** A copy with its vertices just outside the surface, so that it holds the region's volume. */
function fittedWhole(surface: Surface, isInside: Region, box: Box, edge: number): Surface {
  const result = clampToWalls(fitted(surface, () => isInside, SEARCH * edge), box);
  const missed = volumeMissed(result, isInside, edge);
  if (missed !== 0) restoreVolume(result, volume(result) + missed);
  return clampToWalls(result, box);
}

/** The best sound mesh. It is fitted until remeshing leaves it alone, lest the first step move a drop off its sphere. */
function polished(raw: Surface, isInside: Region, box: Box, edge: number): Surface {
  const fits: Surface[] = [],
    most = Math.max(FITS.least, Math.min(FITS.most, 3 * FITS.vertices / raw.positions.length));
  for (let last = raw; fits.length < most;) {
    const even = remesh(last, edge, { movesRims: true });
    if (even === last && fits.length > 0) break;
    fits.unshift(last = fittedWhole(even, isInside, box, edge));
  }
  return fits.find(isSound) ?? raw;
}

/** The fronts round a region, with edges of about `edge`. It has one phase all round `bounds`. */
export function regionSurfaces(
  isInside: Region,
  bounds: Bounds,
  box: Box,
  edge: number,
): Surface[] {
  const lattice = new BoxLattice(box, bounds, edge, 1);
  return piecesOf(marchRegion(isInside, lattice), box, lattice.wraps)
    .map(({ surface }) => polished(surface, isInside, box, edge));
}
