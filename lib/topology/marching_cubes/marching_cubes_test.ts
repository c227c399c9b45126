import { components } from "../../mesh/components.ts";
import { findCrossings } from "../../mesh/search/crossings.ts";
import { volume } from "../../mesh/measures.ts";
import type { Vec3 } from "../../std/vectors.ts";
import { findDefect } from "../../mesh/validity.ts";
import { ALONE } from "../../parallel/communicator.ts";
import { assert, assertAlmostEquals, assertEquals, assertGreater } from "../../std/assert.ts";
import { classOf } from "./cube_classes.ts";
import { Groups } from "../../std/union_find.ts";
import { type Field, marchingCubes } from "./marching_cubes.ts";
import { randomNumbers } from "../testing/random_scenes.ts";

function sample(size: Vec3, f: (i: number, j: number, k: number) => number): Field {
  const [nx, ny, nz] = size, values = new Float64Array(nx * ny * nz);
  for (let k = 0, n = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) for (let i = 0; i < nx; i++) values[n++] = f(i, j, k);
  }
  return {
    origin: [0, 0, 0],
    cell: 1,
    size,
    planes: (start, end) => values.subarray(start * nx * ny, end * nx * ny),
  };
}

/** The given values with one layer of outside points round them. */
function padded([nx, ny, nz]: Vec3, value: (index: number) => number): Field {
  return sample(
    [nx + 2, ny + 2, nz + 2],
    (i, j, k) =>
      i % (nx + 1) && j % (ny + 1) && k % (nz + 1)
        ? value(((k - 1) * ny + j - 1) * nx + i - 1)
        : -0.5,
  );
}

Deno.test("the 256 patterns fall into the 15 classes in the known numbers", () => {
  const counts = new Array(15).fill(0);
  for (let pattern = 0; pattern < 256; pattern++) counts[classOf(pattern)]++;
  assertEquals(counts, [2, 16, 24, 24, 8, 48, 48, 16, 6, 8, 6, 12, 24, 2, 12]);
});

Deno.test("a sphere has its volume, and the paper's shares of classes 1, 2, 5, 8 and 9", () => {
  const surface = marchingCubes(
    sample([64, 62, 61], (i, j, k) => 28 - Math.hypot(i - 31.3, j - 30.2, k - 30.4)),
  );
  assertEquals(findDefect(surface), undefined);
  assertAlmostEquals(volume(surface) / (4 / 3 * Math.PI * 28 ** 3), 1, 1e-3);
  const total = surface.cubeClasses.reduce((sum, count) => sum + count);
  const paper = [0, 27.2, 34.0, 0, 0, 16.7, 0, 0, 16.9, 5.2, 0, 0, 0, 0, 0];
  paper.forEach((share, kind) =>
    assertAlmostEquals(100 * surface.cubeClasses[kind] / total, share, share && 2)
  );
});

Deno.test("every sign pattern of two cubes that share a face is closed, with tied saddles", () => {
  const row = padded([4096 * 4, 2, 2], (index) => {
    const i = index % (4096 * 4), corner = i % 4 + 3 * Math.floor(index / (4096 * 4));
    return i % 4 < 3 && i >> 2 >> corner & 1 ? 0.5 : -0.5;
  });
  assertEquals(findDefect(marchingCubes(row)), undefined);
});

Deno.test("noise, and fields of only 0, 0.5 and 1, give sound surfaces that do not cross", () => {
  const random = randomNumbers(1);
  const draws = [
    () => Math.floor(3 * random()) / 2 - 0.5,
    () => random() - 0.5,
    () => (random() - 0.5) * random() ** 6,
  ];
  for (const draw of draws) {
    const surface = marchingCubes(padded([12, 12, 12], draw));
    assertEquals(findDefect(surface), undefined);
    assertEquals(findCrossings([surface]).length, 0);
  }
});

/** Pieces and Euler number of a unit cube's trilinear field, from n³ samples joined by edges. */
function sampledTopology(corners: number[], level: number, n: number): number[] {
  const mix = (low: number, high: number, i: number) => low + (high - low) * i / (n - 1);
  const values = padded([n, n, n], (index) => {
    const i = index % n, j = Math.floor(index / n) % n;
    const square = (c: number) =>
      mix(mix(corners[c], corners[c + 1], i), mix(corners[c + 2], corners[c + 3], i), j);
    return mix(square(0), square(4), Math.floor(index / (n * n))) - level;
  }).planes(0, n + 2);
  const x = 1, y = n + 2, z = y * y, groups = new Groups(values.length);
  for (let p = 0; p < values.length; p++) {
    for (const step of [x, y, z]) {
      if (values[p] > 0 && values[p + step] > 0) groups.join(p, p + step);
    }
  }
  const edge = (p: number, a: number) => +(values[p] > 0 && values[p + a] > 0);
  const face = (p: number, a: number, b: number) => edge(p, a) & edge(p + b, a);
  let pieces = 0, euler = 0;
  for (let p = 0; p < values.length; p++) {
    if (values[p] <= 0) continue;
    pieces += +(groups.find(p) === p);
    euler += 1 - edge(p, x) - edge(p, y) - edge(p, z) + face(p, x, y) + face(p, y, z) +
      face(p, z, x) - (face(p, x, y) & face(p + z, x, y));
  }
  return [pieces, euler];
}

Deno.test("an ambiguous cube has the topology of its finely sampled trilinear field", () => {
  const random = randomNumbers(2);
  let compared = 0, tunnels = 0;
  for (let trial = 0; trial < 6000; trial++) {
    const corners = Array.from({ length: 8 }, () => (random() - 0.5) * (0.2 + random()))
      .map((value) => value + 0.02 * Math.sign(value));
    const surface = marchingCubes(padded([2, 2, 2], (corner) => corners[corner]));
    const inner = surface.positions.filter((_, n, all) =>
      n % 3 === 0 && all.subarray(n, n + 3).every((place) => place % 1 !== 0)
    );
    const hasTunnel = inner.length > 1;
    const ambiguous = [4, 6, 7, 10, 12, 13].some((kind) => surface.cubeClasses[kind] > 0);
    if (!hasTunnel && !(ambiguous && trial < 300)) continue;
    const [low, exact, high] = [-0.003, 0, 0.003].map((level) =>
      sampledTopology(corners, level, 24)
    );
    // Too near a change of topology, the samples cannot tell.
    if (String(low) !== String(exact) || String(high) !== String(exact)) continue;
    const euler = surface.positions.length / 3 - surface.triangles.length / 6;
    assertEquals([components(surface).length, euler / 2], exact, `for ${corners}`);
    compared++;
    tunnels += +hasTunnel;
  }
  assertGreater(compared, 100);
  assertGreater(tunnels, 15);
});

Deno.test("chunks and ranks change no bit, also with more ranks than layers", () => {
  const random = randomNumbers(3), field = padded([33, 4, 5], () => random() - 0.5);
  const whole = marchingCubes(field);
  assertEquals(marchingCubes(field, ALONE, 1), whole);
  for (const size of [2, 3, 9]) {
    // The ranks take turns. What each sends is kept, so the last has them all.
    const sent: Uint8Array[][] = [[], [], []];
    const results = Array.from({ length: size }, (_, rank) => {
      let call = 0;
      const gather = (bytes: Uint8Array) => sent[call] = [...sent[call++], bytes];
      return marchingCubes(field, { ...ALONE, rank, size, gather }, 400);
    });
    assert(results[0].triangles.length < whole.triangles.length);
    assertEquals(results.at(-1), whole);
  }
});
