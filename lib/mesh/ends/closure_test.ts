import fc from "fast-check";
import { assertAlmostEquals, assertEquals } from "../../std/assert.ts";
import { centralMoments, centroid, genus, volume } from "../measures.ts";
import { sphere } from "../remesh/shapes.ts";
import { boxOfKinds, partIn } from "../testing/boxes.ts";
import { findDefect } from "../validity.ts";
import { Closure } from "./closure.ts";
import { withSides } from "./pieces.ts";

const BALL = sphere([0, 0, 0], 1, 0.15);

Deno.test("the eight parts that three planes cut a ball into make up its volume and its moments", () => {
  const place = fc.integer({ min: -50, max: 50 }).map((n) => n / 101);
  fc.assert(
    fc.property(place, place, place, (...cut) => {
      let size = 0, moment = 0, inertia = 0;
      for (let octant = 0; octant < 8; octant++) {
        const [min, max] = [0, 1].map((end) =>
          cut.map((x, k) => (octant >> k & 1) === end ? 4 * end - 2 : x)
        );
        const [part] = partIn(BALL, boxOfKinds(min, max)),
          own = volume(part),
          [, y, z] = centroid(part);
        assertEquals([findDefect(part), genus(part)], [undefined, 0]);
        size += own;
        moment += own * y;
        inertia += own * (centralMoments(part)[8] + z * z);
      }
      assertAlmostEquals(size, volume(BALL), 1e-12);
      assertAlmostEquals(moment, 0, 1e-12);
      assertAlmostEquals(inertia, size * centralMoments(BALL)[8], 1e-12);
    }),
    { seed: 14, numRuns: 5 },
  );
});

Deno.test("a cap wets a disc of one face, and its complement wets all the rest", () => {
  const box = boxOfKinds([-2, -2, -2], [2, 0.6, 2]), [cap] = partIn(BALL, box);
  const hollow = { ...cap, triangles: cap.triangles.toReversed() }, disc = Math.PI * (1 - 0.36);
  assertAlmostEquals(new Closure(cap).wetted(3).area, disc, 0.005 * disc);
  assertAlmostEquals(new Closure(hollow).wetted(3).area, 16 - disc, 0.005 * disc);
  assertEquals([0, 1, 2, 4, 5].map((face) => Math.round(1e9 * new Closure(cap).share(face)) + 0), [
    0,
    0,
    0,
    0,
    0,
  ]);
  assertAlmostEquals(new Closure(hollow).share(4), 1, 1e-12);
  assertAlmostEquals(volume(hollow), 16 * 2.6 - volume(cap), 1e-12);
  const [cavity] = withSides([hollow], 0);
  assertAlmostEquals(volume(cavity), -volume(cap), 1e-13);
  for (
    const [point, inside] of [[[0.1, 0.5, 0.2], 1], [[-1.5, 0.5, 0.2], 0], [[0.9, 0.59, 0], 0]]
  ) {
    assertEquals([cap, hollow, cavity].map((one) => new Closure(one).at(point) + 0), [
      inside,
      1 - inside,
      0 - inside,
    ]);
  }
});

Deno.test("an open edge that lies in no face of the box is a defect", () => {
  const [half] = partIn(BALL, boxOfKinds([0.01, -2, -2], [2, 2, 2]));
  const positions = half.positions.slice();
  positions[3 * half.ends.faces.indexOf(1)] += 1e-9;
  assertEquals(findDefect({ ...half, positions }).split(":")[0], "the surface is open");
});
