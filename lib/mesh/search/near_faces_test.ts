import fc from "fast-check";
import { assertAlmostEquals, assertEquals, assertGreater, assertLess } from "../../std/assert.ts";
import { dot, normalizeAll, vectorAt } from "../../std/vectors.ts";
import { areaVectors, countFaces } from "../measures.ts";
import { sphere } from "../remesh/shapes.ts";
import { dimpled, mapped } from "../testing/surfaces.ts";
import { Register } from "../vector_register.ts";
import { FaceTree, FINDING, lastSearchWork } from "./near_faces.ts";
import { Triangle } from "./triangle.ts";

const ANY_GAP = { reaches: [99, 99], opposed: 2, facing: -2, isSelf: false };

function alone(coordinates) {
  return { positions: Float64Array.from(coordinates), triangles: Int32Array.of(0, 1, 2) };
}

function listed(found) {
  return Array.from({ length: found.length / FINDING }, (_, n) => {
    const [kind, first, second, gap, ...place] = found.subarray(FINDING * n, FINDING * (n + 1));
    return { kind, first, second, gap, place };
  });
}

function between(first, second, query = ANY_GAP, shift = [0, 0, 0]) {
  return listed(new FaceTree(first).gapsBetween([first, second], shift, query));
}

Deno.test("distances to a face, a side and a corner, and through a face", () => {
  const floor = alone([0, 0, 0, 4, 0, 0, 0, 4, 0]);
  const distance = (...other) => between(floor, alone(other))[0].gap;
  assertAlmostEquals(distance(1, 1, 0.5, 1, 2, 3, 2, 1, 3), 0.5, 1e-15);
  assertAlmostEquals(distance(2, -1, -1, 2, -1, 1, 2, -5, 0), 1, 1e-15);
  assertAlmostEquals(distance(-3, -4, 0, -9, -4, 0, -3, -9, 0), 5, 1e-15);
  assertEquals(distance(1, 1, -1, 1, 2, 3, 2, 1, 3), 0);
});

Deno.test("a gap's middle is half of it from both triangles, and no points are closer", () => {
  const corners = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 9, maxLength: 9 });
  const point = new Register(), foot = new Register();
  const property = fc.property(corners.map(alone), corners.map(alone), (...both) => {
    const [{ gap, place }] = between(...both);
    const [first, second] = both.map((surface) => new Triangle().load(surface, 0));
    for (const triangle of [first, second]) {
      assertAlmostEquals(Math.sqrt(triangle.nearest(point.set(...place), foot)), gap / 2, 1e-9);
    }
    for (let i = 0; i <= 12; i++) {
      for (let j = 0; j <= i; j++) {
        point.copy(first.corners[0]).addScaled(first.sides[0], i / 12);
        point.addScaled(first.sides[1], j / 12);
        assertLess(gap, Math.sqrt(second.nearest(point, foot)) + 1e-12);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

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

/** Measures each pair by itself, with no limit on its distance. */
function allPairs(own, other, shift, query) {
  const [firsts, seconds] = [own, other].map((surface) => {
    const normals = normalizeAll(areaVectors(surface));
    return Array.from({ length: countFaces(surface) }, (_, face) => {
      const corners = vectorAt(surface.triangles, face), normal = vectorAt(normals, face);
      return { corners, normal, ...alone(corners.flatMap((v) => vectorAt(surface.positions, v))) };
    });
  });
  return firsts.flatMap((a, first) => {
    const tree = new FaceTree(a);
    return seconds.flatMap((b, second) => {
      const isApart = second > first && dot(a.normal, b.normal) < query.opposed &&
        !a.corners.some((v) => b.corners.includes(v));
      if (query.isSelf && !isApart) return [];
      const unlimited = { ...query, reaches: ANY_GAP.reaches, isSelf: false };
      return listed(tree.gapsBetween([a, b], shift, unlimited))
        .filter(({ kind, gap }) => gap < query.reaches[kind])
        .map((found) => ({ ...found, first, second }));
    });
  });
}

function leastGaps(pairs, isSelf) {
  const gaps = {};
  for (const { kind, first, second, gap } of pairs) {
    for (const face of [`${kind} a${first}`, `${kind} ${isSelf ? "a" : "b"}${second}`]) {
      gaps[face] = Math.min(gaps[face] ?? Infinity, gap);
    }
  }
  return gaps;
}

Deno.test("the trees find what a test of all pairs finds, whichever surface has the first", () => {
  let flagged = 0;
  const reaches = [0.25, 0.1], shift = [0.3, 0, 0.5];
  const property = fc.property(blob, blob, (a, b) => {
    const within = { reaches, opposed: -0.45, facing: 0.5, isSelf: true };
    const own = leastGaps(allPairs(a, a, [0, 0, 0], within), true);
    assertEquals(leastGaps(listed(new FaceTree(a).gapsWithin(within)), true), own);
    const across = { reaches, opposed: 0, facing: 0, isSelf: false };
    const both = leastGaps(allPairs(a, b, shift, across), false);
    for (const tree of [new FaceTree(a), new FaceTree(b)]) {
      assertEquals(leastGaps(listed(tree.gapsBetween([a, b], shift, across)), false), both);
    }
    flagged += Math.min(Object.keys(own).length, Object.keys(both).length);
  });
  fc.assert(property, { seed: 2, numRuns: 5 });
  assertGreater(flagged, 100);
});

Deno.test("work on a film grows no faster than n log n from 1e4 to 1e5 triangles", () => {
  const [coarse, fine] = [0.054, 0.017].map((edge) => {
    const film = dimpled(edge / 2, edge), count = countFaces(film);
    new FaceTree(film).gapsWithin({ reaches: [edge, edge], opposed: 0, facing: 0, isSelf: true });
    return lastSearchWork() / (count * Math.log(count));
  });
  assertLess(fine, coarse);
  assertLess(coarse, 3);
});
