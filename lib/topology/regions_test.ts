import { rebind } from "../mesh/ends/faces.ts";
import { area, centroid, genus, vertexNormals, volume } from "../mesh/measures.ts";
import { remesh } from "../mesh/remesh/remesh.ts";
import { boxOfKinds } from "../mesh/testing/boxes.ts";
import { findDefect } from "../mesh/validity.ts";
import { assertAlmostEquals, assertEquals, assertLess } from "../std/assert.ts";
import { squaredDistance } from "../std/vectors.ts";
import { regionSurfaces } from "./regions.ts";

const WALL = { kind: "wall", cosines: { advancing: 0, receding: 0 } };
const mesh = (isInside, kinds) => {
  const box = boxOfKinds([0, 0, 0], [8, 9, 7], kinds);
  return regionSurfaces(isInside, box, box, 0.8);
};

Deno.test("a pool is flat and holds its volume, between any kinds of face and on a lattice plane", () => {
  for (const sides of ["mirror", "periodic", WALL]) {
    for (const depth of [3.3, 9 * 4 / 11]) {
      const [pool, ...more] = mesh(([, y]) => y < depth, [sides, "mirror", sides]);
      assertEquals([findDefect(pool), more, genus(pool)], [undefined, [], +(sides === "periodic")]);
      assertAlmostEquals(volume(pool), 56 * depth, 1e-11);
      assertAlmostEquals(area(pool), 56, 1e-11);
      centroid(pool).forEach((x, axis) => assertAlmostEquals(x, [4, depth / 2, 3.5][axis], 1e-11));
    }
  }
});

Deno.test("the two sheets of a layer in a periodic box are one surface, wherever the layer lies", () => {
  for (const middle of [4, 0.3]) {
    const isInside = ([, y]) => Math.abs(y - middle - 9 * Math.round((y - middle) / 9)) < 1.1;
    const layers = mesh(isInside, ["periodic", "periodic", "periodic"]);
    assertEquals(layers.length, 1);
    assertAlmostEquals(volume(layers[0]), 56 * 2.2, 1e-10);
  }
});

Deno.test("a surface that wraps round all three axes halves the box", () => {
  const turn = (x, length) => Math.cos(2 * Math.PI * x / length);
  const [surface] = mesh(([x, y, z]) => turn(x, 8) + turn(y, 9) + turn(z, 7) > 0, [
    "periodic",
    "periodic",
    "periodic",
  ]);
  assertEquals([findDefect(surface), genus(surface)], [undefined, 3]);
  assertAlmostEquals(volume(surface) / (8 * 9 * 7), 1 / 2, 1e-3);
});

Deno.test("the normals of a cap are the sphere's, on a wall and on mirrors", () => {
  const [cap] = mesh(([x, y, z]) => Math.hypot(x, y + 3, z) < 6, ["mirror", WALL, "mirror"]);
  const normals = vertexNormals(cap);
  assertAlmostEquals(volume(cap), Math.PI * 9 * 5 / 4, 2e-3);
  cap.positions.forEach((x, at) =>
    assertAlmostEquals(normals[at], (x + (at % 3 === 1 ? 3 : 0)) / 6, 5e-3)
  );
});

Deno.test("remeshing keeps the volume of a thread that is stirred, and its ends in their faces", () => {
  for (const along of ["periodic", "mirror", WALL]) {
    let [thread] = mesh(([, y, z]) => Math.hypot(y, z - 3.5) < 2.5, [along, "mirror", "mirror"]);
    for (let step = 0; step < 25; step++) {
      const drift = along === "periodic" ? 0.7 : 0, turn = 2 * Math.PI / 8;
      const positions = thread.positions.map((x, at, all) =>
        at % 3 === 0
          ? x + drift + 0.1 * Math.sin(turn * x)
          : at % 3 === 1
          ? x * (1 + 0.02 * Math.cos(turn * all[at - 1]))
          : x
      );
      const moved = { ...thread, positions };
      rebind(moved);
      thread = remesh(moved, 0.8);
      assertEquals(findDefect(thread), undefined);
      assertAlmostEquals(volume(thread), volume(moved), 1e-11);
    }
    const { positions, triangles } = thread;
    for (let h = 0; h < triangles.length; h++) {
      assertLess(squaredDistance(positions, triangles[h], triangles[h - h % 3 + (h + 1) % 3]), 1.3);
    }
  }
});
