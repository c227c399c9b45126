/**
 * What the `published` reconstruction keeps of a plane sheet, measured and predicted. Lengths are in
 * marching-cubes cells.
 *
 *     deno run --allow-read scripts/evidence/thin_sheet.ts
 */
import { areaVectors } from "../../lib/mesh/measures.ts";
import { sphere } from "../../lib/mesh/remesh/shapes.ts";
import type { Surface } from "../../lib/mesh/surface.ts";
import { sum } from "../../lib/std/sum.ts";
import { add, scale, vectorAt } from "../../lib/std/vectors.ts";
import { reconstruct } from "../../lib/topology/standalone.ts";
import { table } from "../bench/table.ts";

const THICKNESSES = [0.5, 1, 1.1, 1.2, 1.3, 1.5, 2, 3];
/** The volume is measured in a square of this side, far from the rim of the disc. */
const WINDOW = 32, RADIUS = 28;
/** Across the window, the sheet takes every place between the grid's planes twice. */
const SLOPE = 2 / WINDOW;

function disc(thickness: number): Surface {
  const { positions, triangles } = sphere([0, 0, 0], RADIUS, 1);
  for (let at = 0; at < positions.length; at += 3) {
    const side = Math.max(-1, Math.min(1, 4 * positions[at + 2] / RADIUS));
    positions[at + 2] = SLOPE * positions[at] + side * thickness / 2;
  }
  return { positions, triangles };
}

/** ∫ z n_z dA, with z taken from the middle of the sheet. */
function volumeInWindow(surface: Surface): number {
  const { positions, triangles } = surface, areas = areaVectors(surface);
  return sum(Array.from({ length: triangles.length / 3 }, (_, face) => {
    const corners = vectorAt(triangles, face).map((vertex) => vectorAt(positions, vertex));
    const [x, y, z] = scale(corners.reduce(add), 1 / 3);
    return Math.max(Math.abs(x), Math.abs(y)) < WINDOW / 2
      ? (z - SLOPE * x) * areas[3 * face + 2]
      : 0;
  }));
}

export async function measuredShare(thickness: number): Promise<number> {
  const { bodies } = await reconstruct(disc(thickness), { cell: 1, method: "published" });
  return sum(bodies.map(volumeInWindow)) / (thickness * WINDOW * WINDOW);
}

export function peskin(r: number): number {
  return Math.abs(r) < 2 ? (1 + Math.cos(Math.PI * r / 2)) / 4 : 0;
}

/** The weight on a face, if the gradient is spread to the centres and then averaged. */
function peskinAtCentres(r: number): number {
  return (peskin(r - 0.5) + peskin(r + 0.5)) / 2;
}

/**
 * The paper's steps in one dimension, averaged over the sheet's place on the grid. The indicator in
 * a cell is the sum of the jumps spread to the faces below it, and a vertex has the mean of two cells.
 */
export function predictedShare(thickness: number, weight: (r: number) => number): number {
  const places = 200;
  let kept = 0;
  for (let n = 0; n < places; n++) {
    const bottom = (n + 0.5) / places;
    for (let face = -3, cell = 0, previous = -0.5; face < thickness + 4; face++) {
      const jump = weight(face - bottom) - weight(face - bottom - thickness);
      const vertex = cell + jump / 2 - 0.5;
      // The part of the edge where the line between its ends is positive.
      kept += (Math.max(vertex, 0) + Math.max(previous, 0)) /
        (Math.abs(vertex) + Math.abs(previous));
      cell += jump;
      previous = vertex;
    }
  }
  return kept / (places * thickness);
}

if (import.meta.main) {
  const rows: Record<string, number[]> = {
    "Measured": [],
    "Predicted": THICKNESSES.map((thickness) => predictedShare(thickness, peskin)),
    "Predicted, spread to centres": THICKNESSES.map((thickness) =>
      predictedShare(thickness, peskinAtCentres)
    ),
  };
  for (const thickness of THICKNESSES) rows.Measured.push(await measuredShare(thickness));
  console.log(table(
    "Per cent of a sheet's volume that is kept",
    ["Thickness / cell", ...THICKNESSES.map(String)],
    Object.entries(rows).map((
      [name, shares],
    ) => [name, ...shares.map((share) => Math.round(100 * share))]),
  ));
}
