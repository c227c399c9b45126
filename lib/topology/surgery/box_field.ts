/** The paper's field for marching cubes, for bodies that end on the box or are about to. */
import { solveIndicator } from "../../coupling/indicator.ts";
import { combine } from "../../mesh/components.ts";
import { Closure } from "../../mesh/ends/closure.ts";
import { axisOf, FACES } from "../../mesh/ends/faces.ts";
import { glued, withEnds, wrapsOfAny } from "../../mesh/ends/seams.ts";
import { bounds, volume } from "../../mesh/measures.ts";
import { refine } from "../../mesh/remesh/remesh.ts";
import { backgroundOf } from "../../mesh/search/winding.ts";
import type { Box, Surface } from "../../mesh/surface.ts";
import type { Team } from "../../parallel/team.ts";
import { sum } from "../../std/sum.ts";
import type { Vec3 } from "../../std/vectors.ts";
import type { Field } from "../marching_cubes/marching_cubes.ts";
import { BoxLattice } from "../marching_cubes/on_box.ts";
import { averageToVertices, MARGIN } from "./indicator_field.ts";

/** The least size of the field on a face whose phase is given. */
const HELD = 0.1;

/** Even a closed surface gets ends, so that its images are spread with it. */
function onLattice(surface: Surface, { box, wraps, cell }: BoxLattice): Surface {
  const fine = refine(surface, Math.min(...cell)),
    faces = new Uint8Array(fine.positions.length / 3);
  return withEnds(glued(fine), { box, faces, isCavity: volume(surface) < 0, ...fine.ends, wraps });
}

/** Gives the points in one face of the box the phase that is there now, in the planes from `start` on. */
function holdFace(
  values: Float64Array,
  start: number,
  lattice: BoxLattice,
  face: number,
  phaseAt: (b: number, c: number) => number,
): void {
  const a = axisOf(face),
    b = (a + 1) % 3,
    c = (a + 2) % 3,
    { size, size: [nx, ny], wraps } = lattice;
  const placeAt = (axis: number, index: number): number =>
    lattice.placeAt(axis, wraps[axis] ? index % (size[axis] - 1) : index);
  const indices = [0, 0, 0].with(a, lattice.layerIn(face)!);
  for (indices[b] = 0; indices[b] < size[b]; indices[b]++) {
    for (indices[c] = 0; indices[c] < size[c]; indices[c]++) {
      const at = indices[0] + nx * (indices[1] + ny * (indices[2] - start));
      if (at < 0 || at >= values.length) continue;
      const isDisperse = phaseAt(placeAt(b, indices[b]), placeAt(c, indices[c])) > 0;
      values[at] = isDisperse ? Math.max(values[at], HELD) : Math.min(values[at], -HELD);
    }
  }
}

/**
 * I − 1/2 of the surfaces and their images, at the lattice's points and in their units. On the faces
 * that are not `free`, the phases stay as they are.
 */
export function boxField(
  team: Team,
  surfaces: Surface[],
  cell: number,
  box: Box,
  free: number,
): { field: Field; lattice: BoxLattice } {
  const lattice = new BoxLattice(
    box,
    bounds(combine(surfaces)),
    cell,
    MARGIN,
    wrapsOfAny(surfaces),
  );
  const { size } = lattice, background = backgroundOf(surfaces);
  const ended = surfaces.map((surface) => onLattice(surface, lattice));
  const closures = ended.map((surface) => new Closure(surface));
  const cells = {
    origin: lattice.pointAt([-1, -1, -1]),
    cell: lattice.cell,
    size: size.map((points) => points + 1) as Vec3,
  };
  const held = FACES.filter((face) => !(free >> face & 1) && lattice.layerIn(face) !== undefined);
  const planes = (start: number, end: number): Float64Array => {
    const indicator = solveIndicator(team, ended, cells, [start, end + 1]);
    const values = averageToVertices(indicator, [size[0], size[1], end - start], background - 0.5);
    for (const face of held) {
      holdFace(
        values,
        start,
        lattice,
        face,
        (b, c) =>
          background +
          sum(
            closures.map((closure, n) => closure.wetted(face).at(b, c) - +ended[n].ends!.isCavity),
          ),
      );
    }
    return values;
  };
  return { field: { origin: [0, 0, 0], cell: 1, size, planes }, lattice };
}
