/** What must hold after a change of topology, for the tests and the fuzzer. */
import { combine, components } from "../../mesh/components.ts";
import { nearestZero, volumeOfBox } from "../../mesh/ends/faces.ts";
import { findCrossings } from "../../mesh/search/crossings.ts";
import { bounds, volume } from "../../mesh/measures.ts";
import { faceAreas, totalOf } from "../../front/densities.ts";
import { saturate } from "../../front/surfactant/coverage.ts";
import type { Front } from "../../front/front.ts";
import type { Box, Space, Surface } from "../../mesh/surface.ts";
import { findDefect } from "../../mesh/validity.ts";
import type { Team } from "../../parallel/team.ts";
import { assert, assertAlmostEquals, assertEquals } from "../../std/assert.ts";
import { sum } from "../../std/sum.ts";
import { changeTopology, type TopologySettings } from "../change.ts";
import { type Fronts, newFronts, type TopologyEvent } from "../fronts.ts";
import type { Scene } from "./random_scenes.ts";
import { haveCrossings, imagesIn, wallClearance } from "../surgery/surroundings.ts";
import { backgroundOf, pointBefore, windingAt, windingBefore } from "../../mesh/search/winding.ts";

function checkBody(body: Front, bodies: Front[], space: Space): void {
  assertEquals(findDefect(body), undefined);
  assertEquals(components(body).length, 1, "a body is in several pieces");
  assert(
    body.positions.every((x, n) => wallClearance(space, n % 3, x) >= 0),
    "a body is in a wall",
  );
  const others = bodies.filter((other) => other !== body);
  const near = combine([body, ...others.flatMap((other) => imagesIn(bounds(body), other, space))]);
  assertEquals(findCrossings([near]).length, 0, "faces cross");
  assertEquals(windingBefore(near, near, 0), 0, "a body lies in its own phase");
}

/** The same in a box that fronts may end on. Only the sheets across a periodic axis share a body. */
function checkInBox(bodies: Front[], box: Box): void {
  for (const body of bodies) {
    assertEquals(findDefect(body), undefined);
    assert(body.ends?.twins || components(body).length === 1, "a body is in several pieces");
    assert(
      body.positions.every((x, n) => wallClearance(box, n % 3, x) >= 0),
      "a body is in a wall",
    );
  }
  assert(!haveCrossings(bodies, box, box.periodic), "faces cross");
  for (const body of bodies) {
    const clearance = (face: number): number =>
      Math.min(...pointBefore(body, face).map((x, k) => wallClearance(box, k, x)));
    const faces = [0, 1, 2, 3, 4].map((n) => Math.floor(n * body.triangles.length / 15));
    const point = pointBefore(
      body,
      faces.reduce((best, face) => clearance(face) > clearance(best) ? face : best),
    );
    assertEquals(
      backgroundOf(bodies) + windingAt(bodies, point, box),
      0,
      "a body lies in its own phase",
    );
  }
}

/** A coverage from 0 to 1, in bands of triangles. */
function unevenCoat(surface: Surface, id: number): Float64Array {
  return faceAreas(surface).map((area, face) => area * (((face >> 5) + id) % 4) / 3);
}

/** Once the excess has spread, the coverage is from 0 to 1, and all that is gone has been booked. */
function checkSurfactant({ bodies, lostValues }: Fronts, before: number): void {
  let after = lostValues?.surfactant ?? 0;
  for (const { front, shed } of bodies.map(saturate)) {
    const areas = faceAreas(front), amounts = front.values.surfactant;
    assert(amounts.every((amount, face) => amount >= 0 && amount <= areas[face]), "coverage");
    after += totalOf(amounts) + shed;
  }
  assertAlmostEquals(after, before, 1e-12 * before, "surfactant");
}

/** Changes the topology of a scene, and throws if the fronts or their books are not in order. */
export function checkScene(
  team: Team,
  { surfaces, settings }: Scene,
  method: TopologySettings["method"],
): { fronts: Fronts; events: TopologyEvent[] } {
  const values = surfaces.map((surface, id) => ({ surfactant: unevenCoat(surface, id) }));
  const fronts = newFronts(surfaces.map((surface) => structuredClone(surface)), values);
  const events = changeTopology(team, fronts, { ...settings, method }, 0, Infinity);
  const { box } = settings.space;
  if (box) checkInBox(fronts.bodies, box);
  else for (const body of fronts.bodies) checkBody(body, fronts.bodies, settings.space);

  const ids = new Set(surfaces.keys());
  for (const { parents, children } of events) {
    for (const id of parents) assert(ids.delete(id), "an event's parent does not exist");
    for (const id of children) ids.add(id);
  }
  assertEquals(new Set(fronts.bodies.map(({ id }) => id)), ids);

  const before = sum(surfaces.map(volume)),
    change = nearestZero(sum(fronts.bodies.map(volume)) - before, box);
  const tolerance = 1e-10 * Math.abs(before) + (box ? 1e-13 * volumeOfBox(box) : 0);
  assertAlmostEquals(
    sum(events.map((event) => event.volumeChange)),
    change,
    tolerance,
    "in events",
  );
  if (method === "conservative") assertAlmostEquals(change, -fronts.lostVolume, tolerance, "lost");
  checkSurfactant(fronts, sum(values.map(({ surfactant }) => totalOf(surfactant))));
  return { fronts, events };
}
