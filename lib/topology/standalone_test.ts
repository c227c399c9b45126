import { combine } from "../mesh/components.ts";
import { volume } from "../mesh/measures.ts";
import { sphere } from "../mesh/remesh/shapes.ts";
import { assertAlmostEquals, assertEquals, assertRejects, assertThrows } from "../std/assert.ts";
import { InputError } from "../std/errors.ts";
import { twoDrops } from "./testing/event_scenes.ts";
import { detect, reconstruct } from "./standalone.ts";

const BALL = sphere([0.1, 0.2, 0.3], 1, 0.1);

Deno.test("the published method shrinks a sphere as a separate implementation of it does", async () => {
  for (const [cell, expected] of [[1 / 4, -1.755e-1], [1 / 8, -4.5e-2]]) {
    const { rawVolume, bodies } = await reconstruct(BALL, { cell, method: "published" });
    assertAlmostEquals((rawVolume / volume(BALL) - 1) / expected, 1, 0.1);
    assertAlmostEquals(volume(bodies[0]) / rawVolume, 1, 1e-6);
  }
});

Deno.test("the conservative method keeps each body's volume when it rebuilds them all", async () => {
  const balls = [BALL, sphere([3, 0, 0], 0.7, 0.2)];
  const { bodies, events } = await reconstruct(combine(balls), { cell: 0.2 });
  assertEquals(events.map(({ kind }) => kind), ["rebuilt", "rebuilt"]);
  balls.forEach((ball, n) => assertAlmostEquals(volume(bodies[n]) / volume(ball), 1, 1e-10));
});

Deno.test("plain arrays are detected and merged, and are not changed", async () => {
  const { positions, triangles } = combine(twoDrops(3, 0.2));
  const plain = { positions: [...positions], triangles: [...triangles] };
  assertEquals(detect(plain, 0.1), []);
  assertEquals(detect(plain, 0.4).map(({ bodies, kind }) => [bodies, kind]), [[
    [0, 1],
    "coalescence",
  ]]);
  assertEquals((await reconstruct(plain, { cell: 1, threshold: 0.4 })).bodies.length, 1);
  assertEquals(plain, { positions: [...positions], triangles: [...triangles] });
});

Deno.test("cubes that share a face, or overlap with their sides in one plane, become one body", async () => {
  const quads = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [
    1,
    3,
    7,
    5,
  ]];
  const cube = (x: number) => ({
    positions: Float64Array.from({ length: 24 }, (_, n) => (n / 3 >> n % 3 & 1) + (n % 3 ? 0 : x)),
    triangles: Int32Array.from(quads.flatMap(([a, b, c, d]) => [a, b, c, a, c, d])),
  });
  for (const x of [1, 0.7]) {
    const { bodies } = await reconstruct(combine([cube(0), cube(x)]), {
      cell: 0.08,
      threshold: 0.05,
    });
    assertEquals(bodies.length, 1);
    assertAlmostEquals(volume(bodies[0]), 2, 1e-10);
  }
});

Deno.test("bad input is refused with its cause", async () => {
  const refusals: [object, object, string][] = [
    [{}, { cell: 0 }, "cell must be a positive length"],
    [{}, { cell: 1e-5 }, "too small"],
    [{}, { threshold: NaN }, "threshold"],
    [{}, { method: "best" }, "method"],
    [{ positions: undefined }, {}, "positions"],
    [{ triangles: [0, 1, 2.5] }, {}, "triangles[2]"],
    [{ triangles: BALL.triangles.slice(3) }, {}, "open"],
    [{ triangles: BALL.triangles.toReversed() }, {}, "inside out"],
  ];
  for (const [surface, options, cause] of refusals) {
    await assertRejects(
      () => reconstruct({ ...BALL, ...surface }, { cell: 0.3, ...options }),
      InputError,
      cause,
    );
  }
  assertThrows(() => detect(BALL, -1), InputError, "threshold");
});
