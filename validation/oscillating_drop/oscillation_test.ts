import { ellipsoid } from "../../lib/mesh/remesh/shapes.ts";
import { assertAlmostEquals } from "../../lib/std/assert.ts";
import { fitOscillation, modeAmplitude } from "./oscillation.ts";

Deno.test("the fit finds a damped cosine under an offset, and nearly so under a harmonic", () => {
  const times = Array.from({ length: 97 }, (_, row) => 1 + 0.05 * row);
  for (const [harmonic, tolerance] of [[0, 1e-7], [0.02, 0.003]]) {
    const waves = times.map((time) => Math.exp(-0.3 * (time - 1)) * Math.cos(2.5 * time + 1));
    const values = waves.map((wave) => 0.4 + wave + harmonic * wave * wave);
    const { frequency, damping } = fitOscillation(times, values);
    assertAlmostEquals(frequency, 2.5, tolerance);
    assertAlmostEquals(damping, 0.3, tolerance);
  }
});

Deno.test("the amplitude of a spheroid is its stretch, with its sign", () => {
  for (const stretch of [0.01, -0.01]) {
    const waist = 1 / Math.sqrt(1 + stretch);
    const spheroid = ellipsoid([0, 0, 0], [1 + stretch, waist, waist], 0.2);
    assertAlmostEquals(modeAmplitude(spheroid), stretch, 1e-4);
  }
});
