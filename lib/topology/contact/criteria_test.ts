import { findCrossings } from "../../mesh/search/crossings.ts";
import { bounds, volume } from "../../mesh/measures.ts";
import { sphere } from "../../mesh/remesh/shapes.ts";
import type { Body, Space } from "../../mesh/surface.ts";
import { dimpled, mapped } from "../../mesh/testing/surfaces.ts";
import { assertAlmostEquals, assertEquals, assertGreater } from "../../std/assert.ts";
import {
  type ContactInfo,
  type ContactRules,
  newContactMemory,
  resolveContacts,
} from "./criteria.ts";
import { detectContacts } from "../detect/detection.ts";

const SPACE: Space = { min: [-5, -5, -5], max: [5, 5, 5], periodic: [true, false, false] };
const RULES: ContactRules = {
  breakupThreshold: 0.02,
  coalescenceThreshold: 0.02,
  breakup: true,
  coalescence: true,
  drainageTime: 0,
};

/**
 * Drives two drops together, by three thresholds in each unit of time, and returns the time of
 * their merge. They first touch at time 2. Until they merge they must stay apart and whole.
 */
function collide(rules: Partial<ContactRules>): number | undefined {
  let bodies = [-1.05, 1.05].map((x, id) => ({ ...sphere([x, 0.1 * id, 0], 1, 0.2), id }));
  let memory = newContactMemory();
  for (let time = 1; time <= 6; time++) {
    bodies = bodies.map(({ id, ...drop }) => ({
      ...mapped(drop, (x, y, z) => [x + (id ? -0.03 : 0.03), y, z]),
      id,
    }));
    if (resolveContacts(bodies, { ...RULES, ...rules }, SPACE, memory, time, 0.03).length > 0) {
      return time;
    }
    memory = JSON.parse(JSON.stringify(memory));
    assertEquals(findCrossings(bodies), []);
    for (const body of bodies) assertAlmostEquals(volume(body), 4 / 3 * Math.PI, 1e-12);
  }
}

function resolveOnce(bodies: Body[], rules: Partial<ContactRules>) {
  return resolveContacts(bodies, { ...RULES, ...rules }, SPACE, newContactMemory(), 0, Infinity);
}

Deno.test("drops merge on contact, after the drainage time, or never", () => {
  assertEquals(collide({}), 2);
  assertEquals(collide({ breakup: false }), 2);
  assertEquals(collide({ drainageTime: 2.5 }), 5);
  assertEquals(collide({ coalescence: false }), undefined);
});

Deno.test("a criterion sees the time in contact and the approach speed, and decides", () => {
  const seen: ContactInfo[] = [];
  assertEquals(collide({ criterion: (contact) => seen.push(contact) === 3 }), 4);
  assertEquals(seen.map(({ duration }) => duration), [0, 1, 2]);
  assertEquals([seen[0].bodies, seen[0].kind], [[0, 1], "coalescence"]);
  for (const { approachSpeed } of seen) assertAlmostEquals(approachSpeed, 0.06, 0.001);
});

Deno.test("drainage starts afresh after the drops have parted", () => {
  const memory = newContactMemory(),
    rules = { ...RULES, coalescenceThreshold: 0.1, drainageTime: 1.5 };
  const merges = [2.06, 2.06, 2.5, 2.06, 2.06, 2.06].map((x, time) => {
    const bodies = [0, x].map((center, id) => ({ ...sphere([center, 0, 0], 1, 0.3), id }));
    return resolveContacts(bodies, rules, SPACE, memory, time, 0.5).length;
  });
  assertEquals(merges, [0, 0, 0, 0, 0, 1]);
});

Deno.test("with breakup off, a film that has crossed itself is opened again", () => {
  const film = { ...dimpled(-0.04), id: 0 }, before = volume(film);
  assertEquals(resolveOnce([film], { breakup: false }), []);
  assertEquals(findCrossings([film]), []);
  assertAlmostEquals(volume(film), before, 1e-13);
});

Deno.test("a threshold of 0 neither detects nor pushes", () => {
  const film = { ...dimpled(-0.04), id: 0 };
  assertEquals(resolveOnce([film], { breakupThreshold: 0 }), []);
  assertEquals(film.positions, dimpled(-0.04).positions);
});

Deno.test("a body is kept apart from its own periodic image", () => {
  const wide = { ...sphere([1, 0, 0], 5.05, 0.7), id: 0 };
  assertGreater(bounds(wide).max[0] - bounds(wide).min[0], 10);
  assertEquals(resolveOnce([wide], {}), []);
  const [contact] = detectContacts([wide], { breakup: 0, coalescence: 0.1 }, SPACE);
  assertEquals(contact.shift, [10, 0, 0]);
  assertGreater(contact.gap, 0);
});

Deno.test("making up the volume does not push a drop through a wall", () => {
  const low = sphere([0, 0, 0], 1, 0.2), lift = SPACE.min[1] - bounds(low).min[1];
  const bodies = [low, sphere([0, 1.9, 0], 1, 0.2)]
    .map((drop, id) => ({ ...mapped(drop, (x, y, z) => [x, y + lift, z]), id }));
  assertEquals(resolveOnce(bodies, { coalescence: false }), []);
  assertEquals(findCrossings(bodies), []);
  assertAlmostEquals(bounds(bodies[0]).min[1], SPACE.min[1], 1e-14);
  assertAlmostEquals(volume(bodies[0]), 4 / 3 * Math.PI, 1e-12);
});
