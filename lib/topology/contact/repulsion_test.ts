import { contactLoad } from "../../coupling/contact_load.ts";
import { netForce } from "../../coupling/pressures.ts";
import { volume } from "../../mesh/measures.ts";
import { sphere } from "../../mesh/remesh/shapes.ts";
import type { Space } from "../../mesh/surface.ts";
import { dimpled, insideOut, mapped } from "../../mesh/testing/surfaces.ts";
import { assertAlmostEquals, assertEquals, assertGreater, assertLess } from "../../std/assert.ts";
import { detectZones } from "../detect/detection.ts";
import { findRepulsions } from "./repulsion.ts";

const SPACE: Space = { min: [-5, -5, -5], max: [5, 5, 5], periodic: [true, false, false] };
const RANGE = 0.1, THRESHOLDS = { breakup: RANGE, coalescence: RANGE };

function repel(...surfaces) {
  const bodies = surfaces.map((surface, id) => ({ ...surface, id }));
  return findRepulsions(bodies, detectZones(bodies, THRESHOLDS, SPACE), THRESHOLDS, SPACE, RANGE);
}

/** Derjaguin's 2π R ∫ Π dh, for a gap that is half of the range. */
const derjaguin = (radius: number): number => 2 * Math.PI * radius * RANGE / 24;

Deno.test("a wall presses a sphere with Derjaguin's force, and a periodic face does not", () => {
  const at = (center) => sphere(center, 1, 0.06);
  const [pressed, far, across] = repel(at([0, 0, 3.95]), at([0, 0, 0]), at([3.95, 0, 0]));
  assertEquals([far, across, pressed.force.slice(0, 2)], [undefined, undefined, [0, 0]]);
  assertAlmostEquals(pressed.force[2] / derjaguin(1), -1, 0.04);
});

Deno.test("unequal spheres press each other equally, and their loads give that force", () => {
  const surfaces = [sphere([0, 0, 0], 1, 0.06), sphere([0.93, 1.24, 0], 0.5, 0.04)];
  const [large, small] = repel(...surfaces);
  [0.6, 0.8, 0].forEach((along, axis) => {
    assertAlmostEquals(large.force[axis] + small.force[axis], 0, 1e-16);
    assertAlmostEquals(small.force[axis] / derjaguin(1 / 3), along, 0.01 + along / 10);
  });
  const uneven = mapped(surfaces[1], (x, y, z) => [x + 0.3 * y * y, y + z * z * z, z]);
  const load = contactLoad(uneven, { ...small, tension: 2, balanced: true, weight: [0, 0, -3] });
  netForce(uneven, load.pressures).forEach((force, axis) =>
    assertAlmostEquals(force, small.force[axis] + load.weight[axis] * volume(uneven), 1e-12)
  );
});

Deno.test("a sheet of the disperse phase is pressed open, within a body or round a cavity", () => {
  const [sheet] = repel(dimpled(RANGE / 2));
  assertAlmostEquals(Math.min(...sheet.pressures), -1 / 4, 0.03);
  assertEquals(Math.max(...sheet.pressures), 0);
  assertLess(Math.hypot(...sheet.force), 1e-15);
  const [, cavity] = repel(sphere([0, 0, 0], 1, 0.1), insideOut(sphere([0.45, 0, 0], 0.5, 0.1)));
  assertGreater(-cavity.force[0], 0.8 * derjaguin(1));
});
