import { FaceTree } from "../../mesh/search/near_faces.ts";
import { remesh } from "../../mesh/remesh/remesh.ts";
import { sphere } from "../../mesh/remesh/shapes.ts";
import type { Space, Surface } from "../../mesh/surface.ts";

import { dimpled, dumbbell, insideOut, mapped } from "../../mesh/testing/surfaces.ts";

import { assertAlmostEquals, assertEquals, assertGreater, assertLess } from "../../std/assert.ts";
import { detectContacts } from "./detection.ts";
import { gapQuery, pairsIn } from "./facing_pairs.ts";

const SPACE: Space = { min: [-5, -5, -5], max: [5, 5, 5], periodic: [true, true, false] };

function detect(surfaces: Surface[], breakup: number, coalescence = breakup) {
  const bodies = surfaces.map((surface, i) => ({ ...surface, id: 10 + i }));
  return detectContacts(bodies, { breakup, coalescence }, SPACE);
}

function kinds(surfaces: Surface[], breakup: number, coalescence = breakup) {
  return detect(surfaces, breakup, coalescence).map(({ kind }) => kind);
}

Deno.test("the gap is the true distance, also far below the size of a triangle", () => {
  const drops = [sphere([0, 0, 0], 1, 0.4), sphere([1.7, 1.04, 0.3], 1, 0.4)];
  const anyGap = { reaches: [9, 9], opposed: 2, facing: -2, isSelf: false };
  const all = pairsIn(new FaceTree(drops[0]).gapsBetween(drops, [0, 0, 0], anyGap));
  const gap = Math.min(...Object.values(all).flat().map((pair) => pair.gap));
  assertGreater(gap, 0);
  assertLess(gap, 0.4 / 10);
  assertEquals(detect(drops, 0.999 * gap), []);
  const contacts = detect(drops, 1.001 * gap);
  assertEquals(contacts.map((c) => [c.bodies, c.kind, c.gap]), [[[10, 11], "coalescence", gap]]);
});

Deno.test("necks and films are contacts when they are thinner than their own threshold", () => {
  const neck = remesh(dumbbell(0.05), 0.12);
  assertEquals(kinds([neck], 0.1), ["breakup"]);
  assertAlmostEquals(detect([neck], 0.1)[0].place[0], 0, 0.2);
  assertEquals(kinds([neck], 0.05, 0.1), []);
  assertEquals(kinds([insideOut(neck)], 0, 0.1), ["coalescence"]);
  assertEquals(kinds([dimpled(0.02)], 0.022), ["breakup"]);
  assertEquals(kinds([dimpled(0.02)], 0.018), []);
});

Deno.test("neighbours across a sharp rim are not a neck", () => {
  const lens = mapped(sphere([0, 0, 0], 1, 0.08), (x, y, z) => [x, y, 0.2 * z * Math.abs(z)]);
  const near = new FaceTree(lens).gapsWithin(gapQuery({ breakup: 0.05, coalescence: 0 }, true));
  assertGreater(pairsIn(near).breakup.length, 100);
  assertEquals(detect([lens], 0.05), []);
});

Deno.test("fronts that have crossed are a contact with gap 0, of the kind that closed", () => {
  const crossed = (...surfaces: Surface[]) => detect(surfaces, 0.01).map((c) => [c.kind, c.gap]);
  const drop = sphere([0, 0, 0], 1, 0.15);
  assertEquals(crossed(drop, sphere([1.8, 0.1, 0], 1, 0.15)), [["coalescence", 0]]);
  assertEquals(crossed(drop, insideOut(sphere([0.55, 0, 0], 0.5, 0.15))), [["breakup", 0]]);
  for (const depth of [0.02, 0.05, 0.08]) {
    assertEquals(crossed(dimpled(-depth)), [["breakup", 0]]);
    assertEquals(crossed(insideOut(dimpled(-depth))), [["coalescence", 0]]);
  }
});

Deno.test("drops meet across a periodic corner, however far they have travelled", () => {
  const drops = [sphere([-4.28, -4.28, 0], 1, 0.2), sphere([34.28, 4.28, 0], 1, 0.2)];
  const contacts = detect(drops, 0.1);
  assertEquals(contacts.map(({ shift }) => shift), [[-40, -10, 0]]);
  assertAlmostEquals(contacts[0].place[0], -5, 0.15);
});
