import { assertAlmostEquals, assertEquals } from "../../../lib/std/assert.ts";
import { add, dot, norm, scale, type Vec3 } from "../../../lib/std/vectors.ts";
import { Channel } from "./channel.ts";
import { dropThrough, neckOf, sphericalDrop, volumeOf } from "./drop.ts";
import { SphereGrid } from "./harmonics.ts";
import { history } from "./motion.ts";
import { wallFlow } from "./wall_flow.ts";

Deno.test("the walls' flow cancels a Stokeslet on both walls", () => {
  const h = 0.7, y0 = 0.3, distances = [0, 0.2, 1, 5], flow = wallFlow(h, distances, 0.5);
  for (const y of [-h, h]) {
    flow(y, y0).forEach((components, n) => {
      const ρ = distances[n], d = y - y0, r = Math.hypot(ρ, d);
      const free = [r * r + ρ * ρ, r * r, r * r + d * d, ρ * d, ρ * d];
      components.forEach((value, at) =>
        assertAlmostEquals(value, -free[at] / (8 * Math.PI * r ** 3), 1e-6)
      );
    });
  }
});

Deno.test("midway between the walls, a small sphere is slowed as Faxén found", () => {
  const [along, across, normal] = wallFlow(1, [0], 0)(0, 0)[0].map((value) => 6 * Math.PI * value);
  assertAlmostEquals(along, -1.004, 1e-3);
  assertAlmostEquals(across, -1.004, 1e-3);
  assertAlmostEquals(normal, -1.452, 1e-3);
});

Deno.test("the tabulated flow is reciprocal, and has no divergence", () => {
  const channel = new Channel(1, 33), axes: Vec3[] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
  const source = { position: [0, 0.44, 0] as Vec3, normal: [0.48, 0.6, 0.64] as Vec3 };
  const position: Vec3 = [0.9, 0.22, -0.5], step = 0.055;
  let divergence = 0;
  for (const normal of axes) {
    const speed = (by) =>
      channel.mobility({ position: add(position, scale(normal, by)), normal }, source);
    divergence += (speed(step) - speed(-step)) / (2 * step);
    assertAlmostEquals(speed(0), channel.mobility(source, { position, normal }), 1e-9);
  }
  assertAlmostEquals(divergence, 0, 2e-4);
});

Deno.test("a dumbbell has its volume, length and neck", () => {
  const grid = new SphereGrid(32, 12);
  const quarter = [...grid.θ.subarray(0, 16)].map((θ) => {
    const x = Math.cos(θ), radius = Math.sin(θ) * (0.1 + x * x);
    return [...grid.φ.subarray(0, 6)].map((
      φ,
    ): Vec3 => [x, radius * Math.cos(φ), radius * Math.sin(φ)]);
  });
  const drop = dropThrough(grid, quarter, new SphereGrid(48, 12)), neck = neckOf(drop)!;
  assertEquals(drop.rings.length, 24);
  assertAlmostEquals(volumeOf(drop), Math.PI * (0.04 / 3 + 0.8 / 15 + 4 / 35), 1e-12);
  assertAlmostEquals(drop.length, 2, 1e-12);
  assertAlmostEquals(neck.radius, 0.1, 1e-4);
  assertAlmostEquals(neck.share, 0.5, 1e-9);
});

Deno.test("a drop in slow shear deforms as Taylor found, with Shapira and Haber's wall factor", () => {
  const capillary = 0.02, gap = 8;
  const shear = { channel: new Channel(gap / 2, 33), tension: 1 / capillary, images: [0] };
  const { drop } = [...history(sphericalDrop(1, 12), shear, 1)].at(-1)!;
  // To first order, r = 1 − 2 D x y for a deformation D.
  let moment = 0;
  for (const { position, area } of drop.rings.flat()) {
    moment += 4 * area * (norm(position) - 1) * position[0] * position[1] / dot(position, position);
  }
  const expected = 35 / 32 * capillary * (1 + 5.6996 * 3.5 / 2 / gap ** 3);
  assertAlmostEquals(-moment / (8 * Math.PI / 15) / expected, 1, 0.005);
});
