import { assertEquals } from "../../std/assert.ts";
import { norm, subtract } from "../../std/vectors.ts";
import { combine } from "../components.ts";
import { sphere } from "../remesh/shapes.ts";
import { windingAlong } from "./winding.ts";

Deno.test("any ray counts the spheres round its start, at any size and place", () => {
  for (const [size, far] of [[1, 0], [1e-6, 0], [1, 1e5]]) {
    const centres = [[far, 0, 0], [far + size, 0.3 * size, 0]];
    const both = combine(centres.map((centre) => sphere(centre, size, 0.15 * size)));
    for (let n = 1; n <= 200; n++) {
      const wave = (k) => Math.sin(n * Math.sqrt(k));
      const from = [far + 2 * size * wave(2), size * wave(3), size * wave(5)];
      const radii = centres.map((centre) => norm(subtract(from, centre)) / size);
      if (radii.some((radius) => Math.abs(radius - 1) < 0.02)) continue;
      const ray = n % 4 === 0 ? [0, 0, -1] : [wave(7), wave(11), wave(13)];
      assertEquals(windingAlong(both, from, ray), radii.filter((radius) => radius < 1).length);
    }
  }
});
