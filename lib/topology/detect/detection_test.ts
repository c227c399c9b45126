import fc from "fast-check";

import { FaceTree } from "../../mesh/search/near_faces.ts";
import { remesh } from "../../mesh/remesh/remesh.ts";
import { sphere } from "../../mesh/remesh/shapes.ts";
import type { Space, Surface } from "../../mesh/surface.ts";
import type { Vec3 } from "../../std/vectors.ts";
import { dimpled, dumbbell, insideOut, mapped } from "../../mesh/testing/surfaces.ts";
import { TrianglePair } from "../../mesh/search/triangle.ts";
import { assertAlmostEquals, assertEquals, assertGreater, assertLess } from "../../std/assert.ts";
import { detectContacts } from "./detection.ts";
import { FacingPairs } from "./facing_pairs.ts";

const SPACE: Space = { min: [-5, -5, -5], max: [5, 5, 5], periodic: [true, true, false] };

function detect(surfaces: Surface[], breakup: number, coalescence = breakup) {
  const bodies = surfaces.map((surface, i) => ({ ...surface, id: 10 + i }));
  return detectContacts(bodies, { breakup, coalescence }, SPACE);
}

function kinds(surfaces: Surface[], breakup: number, coalescence = breakup) {
  return detect(surfaces, breakup, coalescence).map(({ kind }) => kind);
}

/** A sphere bent and pinched at random, often through itself. */
const blob = fc.array(fc.integer({ min: -100, max: 100 }), { minLength: 6, maxLength: 6 })
  .map((numbers) => {
    const [a, b, c, d, e, f] = numbers.map((n) => n / 101 + 0.003);
    return mapped(sphere([0, 0, 0], 1, 0.4), (x, y, z) => [
      x + a * y * y + 0.3 * b,
      y * (0.7 + 0.5 * c * x) + d * x * z,
      z * (0.2 * e + 0.5 * x * x) + f * x * y,
    ]);
  });

Deno.test("the trees find what a test of all pairs finds", () => {
  let flagged = 0;
  const gaps = ({ nearest }: FacingPairs) =>
    Object.values(nearest).flat().map((faces) =>
      [...faces].sort(([f], [g]) => f - g).map(([face, { gap }]) => `${face}: ${gap}`)
    );
  const property = fc.property(blob, blob, fc.boolean(), (a, b, isSelf) => {
    const second = isSelf ? undefined : b;
    const shift: Vec3 | undefined = second && [0.3, 0, 0.5];
    const [byTree, byAll] = [0, 1].map(() =>
      new FacingPairs({ breakup: 0.1, coalescence: 0.25 }, a, second, shift)
    );
    if (second) new FaceTree(a).searchAgainst(second, shift, byTree);
    else new FaceTree(a).searchItself(byTree);
    for (let f = 0; 3 * f < a.triangles.length; f++) {
      for (let g = isSelf ? f + 1 : 0; 3 * g < (second ?? a).triangles.length; g++) {
        byAll.visit(f, g, 0);
      }
    }
    assertEquals(gaps(byTree), gaps(byAll));
    flagged += gaps(byAll).flat().length;
  });
  fc.assert(property, { seed: 2, numRuns: 16 });
  assertGreater(flagged, 1000);
});

Deno.test("the gap is the true distance, also far below the size of a triangle", () => {
  const drops = [sphere([0, 0, 0], 1, 0.4), sphere([1.7, 1.04, 0.3], 1, 0.4)];
  const pair = new TrianglePair(), count = drops[0].triangles.length / 3;
  let gap = Infinity;
  for (let n = 0; n < count * count; n++) {
    pair.first.load(drops[0], n % count);
    pair.second.load(drops[1], Math.floor(n / count));
    gap = Math.min(gap, pair.distance());
  }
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
  const near = new FacingPairs({ breakup: 0.05, coalescence: 0 }, lens);
  new FaceTree(lens).searchItself(near);
  assertGreater(near.nearest.breakup[0].size, 100);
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
