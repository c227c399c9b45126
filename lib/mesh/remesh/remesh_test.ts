import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertGreater,
  assertLess,
  assertThrows,
} from "../../std/assert.ts";
import { RunError } from "../../std/errors.ts";
import { faceOf, next, opposites } from "../connectivity.ts";
import { findCrossings } from "../search/crossings.ts";
import { area, areaVectors, bounds, genus, volume } from "../measures.ts";
import { refine, remesh, remeshTracked } from "./remesh.ts";
import { sphere } from "./shapes.ts";
import type { Surface } from "../surface.ts";
import { dumbbell, mapped, TETRAHEDRON } from "../testing/surfaces.ts";
import { Triangle } from "../search/triangle.ts";
import { findDefect } from "../validity.ts";
import { Register } from "../vector_register.ts";
import { dot, norm, normalizeAll, squaredDistance, vectorAt } from "../../std/vectors.ts";

const BALL = sphere([0, 0, 0], 1, 0.12);

function edgeLengths({ positions, triangles }: Surface): number[] {
  return [...triangles].map((v, h) => Math.sqrt(squaredDistance(positions, v, triangles[next(h)])));
}

function points({ positions }: Surface) {
  return Array.from({ length: positions.length / 3 }, (_, v) => vectorAt(positions, v));
}

function spread(values: number[]): number {
  return Math.max(...values) - Math.min(...values);
}

/** The cosine of the sharpest angle between neighbouring faces. */
function sharpest(surface: Surface): number {
  const normals = normalizeAll(areaVectors(surface));
  return [...opposites(surface)].reduce(
    (least, across, h) =>
      Math.min(least, dot(vectorAt(normals, faceOf(h)), vectorAt(normals, faceOf(across)))),
    1,
  );
}

function assertSound(result: Surface, input: Surface, edge: number): void {
  // Copied triangles have no cached connectivity to hide behind.
  const copy = { ...result, triangles: result.triangles.slice() };
  assertEquals(findDefect(copy), undefined);
  assertEquals(opposites(result), opposites(copy));
  assertEquals(genus(result), genus(input));
  assertEquals(findCrossings([result]), []);
  assertAlmostEquals(volume(result) / volume(input), 1, 1e-13);
  assert(edgeLengths(result).every((length) => length < 1.45 * edge));
}

Deno.test("a good mesh is returned as it is", () => {
  for (const edge of [1, 0.45, 0.345, 0.27, 0.1]) {
    const ball = sphere([3, 0, 0], 1, edge);
    assert(remesh(ball, edge) === ball, `edge ${edge}`);
  }
});

const AWKWARD = {
  dumbbell: dumbbell(0.04),
  tetrahedron: TETRAHEDRON,
  "thin disc": mapped(BALL, (x, y, z) => [x, y, 0.01 * z]),
};
for (const [name, input] of Object.entries(AWKWARD)) {
  Deno.test(`a ${name} keeps its shape at targets from 2 cells to a quarter`, () => {
    const before = structuredClone(input), cell = 0.35;
    for (const edge of [2 * cell, cell, cell / 2, cell / 4]) {
      const result = remesh(input, edge);
      assertSound(result, input, edge);
      assertAlmostEquals(area(result) / area(input), 1, 0.04);
    }
    assertEquals(input, before);
  });
}

Deno.test("new vertices lie on the curved surface, with no face flipped", () => {
  const result = remesh(BALL, 0.06), normals = areaVectors(result);
  assertSound(result, BALL, 0.06);
  // The middle of a face, where flat splits would put them, lies edge² / 6 below the vertices.
  assertLess(spread(points(result).map(norm)), 0.6 * 0.12 * 0.12 / 6);
  result.triangles.forEach((v, h) =>
    assertGreater(dot(vectorAt(normals, faceOf(h)), vectorAt(result.positions, v)), 0)
  );
});

Deno.test("a mesh much finer than the target is coarsened to it", () => {
  const fine = sphere([0, 0, 0], 1, 0.05), result = remesh(fine, 0.2);
  assertSound(result, fine, 0.2);
  assertGreater(Math.min(...edgeLengths(result)), 0.3 * 0.2);
  assertLess(spread(points(result).map(norm)), 0.2 * 0.2 / 6);
});

Deno.test("the result does not depend on the unit of length or on the cache", () => {
  const input = dumbbell(0.1), unit = 2 ** -15;
  const small = { positions: input.positions.map((x) => x * unit), triangles: input.triangles };
  const once = remesh(input, 0.2), twice = remesh(once, 0.12);
  assertEquals(remesh(small, 0.2 * unit).positions.map((x) => x / unit), once.positions);
  assertEquals(remesh(structuredClone(once), 0.12), twice);
});

Deno.test("frozen vertices keep their bits and their triangles, and are reported", () => {
  const frozen = Uint8Array.from(points(BALL), ([x]) => x > 0 ? 1 : 0);
  const frozenFaces = ({ triangles }: Surface, origin: (v: number) => number) =>
    Array.from({ length: triangles.length / 3 }, (_, f) => vectorAt(triangles, f).map(origin))
      .filter((face) => face.every((v) => frozen[v])).map(String);
  for (const edge of [0.06, 0.3]) {
    const { surface, origins } = remeshTracked(BALL, edge, { frozen });
    assertSound(surface, BALL, Math.max(edge, 0.12));
    assertEquals(
      points(surface).filter((_, v) => frozen[origins[v]]).sort(),
      points(BALL).filter((_, v) => frozen[v]).sort(),
    );
    const kept = new Set(frozenFaces(surface, (v) => origins[v]));
    assert(frozenFaces(BALL, (v) => v).every((face) => kept.has(face)));
  }
});

Deno.test("travel bounds the distance from the old surface", () => {
  const input = sphere([0, 0, 0], 1, 0.4), { surface, travel } = remeshTracked(input, 0.2);
  const triangle = new Triangle(), point = new Register(), foot = new Register();
  const distances = points(surface).map((place) =>
    Math.sqrt(Math.min(...Array.from(
      { length: input.triangles.length / 3 },
      (_, face) => triangle.load(input, face).nearest(point.set(...place), foot),
    )))
  );
  assertGreater(Math.max(...distances), 0);
  assertLess(Math.max(...distances), travel);
});

Deno.test("wrinkles are smoothed out, and the smooth side keeps its bits", () => {
  const wrinkled = mapped(BALL, (x, y, z) => {
    const radius = 1 + (y < -0.7 ? 0.05 * Math.sin(21 * x) * Math.cos(17 * z) : 0);
    return [radius * x, radius * y, radius * z];
  });
  const result = remesh(wrinkled, 0.12);
  assertSound(result, wrinkled, 0.12);
  assertLess(sharpest(wrinkled), 0.5);
  assertGreater(sharpest(result), 0.8);
  const top = (surface: Surface) => points(surface).filter(([, y]) => y > 0).sort();
  assertEquals(top(result), top(wrinkled));
});

Deno.test("a sheet squeezed to a tenth of the edge keeps its width", () => {
  const edge = 0.25, stretch = 1.04;
  let sheet = sphere([0, 0, 0], 0.35, edge), width = 0.35;
  const start = sheet;
  while (2 * volume(sheet) / area(sheet) > edge / 10) {
    sheet = remesh(mapped(sheet, (x, y, z) => [x * stretch, y * stretch, z / stretch ** 2]), edge);
    width *= stretch;
  }
  assertSound(sheet, start, edge);
  assertAlmostEquals(bounds(sheet).max[0] / width, 1, 0.05);
});

Deno.test("a thread drawn out to a tenth of the edge stays open", () => {
  const edge = 0.25, stretch = 1.08;
  let thread = sphere([0, 0, 0], 0.1, edge), radius = 0.1;
  const start = thread;
  for (; 2 * radius > edge / 10; radius /= Math.sqrt(stretch)) {
    const thinner = 1 / Math.sqrt(stretch);
    thread = remesh(mapped(thread, (x, y, z) => [x * stretch, y * thinner, z * thinner]), edge);
  }
  assertSound(thread, start, edge);
  const middle = points(thread).filter(([x]) => Math.abs(x) < 1);
  const mean = middle.reduce((sum, [, y, z]) => sum + Math.hypot(y, z), 0) / middle.length;
  // Of the polygons with the area of the circle, the triangle has the farthest corners.
  assertGreater(mean, radius);
  assertLess(mean, radius * Math.sqrt(4 * Math.PI / (3 * Math.sqrt(3))));
});

Deno.test("a front that has blown up is refused at once", () => {
  for (const far of [1e9, NaN]) {
    const blown = { ...BALL, positions: BALL.positions.with(0, far) };
    assertThrows(() => remesh(blown, 0.12), RunError, "cannot remesh a front of area");
  }
});

Deno.test("refine shortens edges and leaves the shape alone", () => {
  const result = refine(TETRAHEDRON, 0.3);
  assertSound(result, TETRAHEDRON, 0.3 / 1.45);
  assertAlmostEquals(area(result), area(TETRAHEDRON), 1e-12);
  assert(refine(result, 0.3) === result);
});

Deno.test("a mesh that outgrows its room, many times over, is as sound as any", () => {
  const coarse = sphere([0, 0, 0], 1, 0.5), fine = remesh(coarse, 0.03);
  assertGreater(fine.triangles.length, 100 * coarse.triangles.length);
  assertSound(fine, coarse, 0.03);
  assertEquals(remesh(coarse, 0.03), fine);
});
