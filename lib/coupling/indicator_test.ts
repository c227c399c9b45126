import { startTeam } from "../kernels/kernels.ts";
import { sphere } from "../mesh/remesh/shapes.ts";
import { assertAlmostEquals, assertEquals } from "../std/assert.ts";
import { solveIndicator } from "./indicator.ts";

const ball = sphere([0.03, -0.02, 0.01], 1, 0.1);
const lattice = { origin: [-1.5, -1.5, -4], cell: [0.125, 0.12, 0.05], size: [24, 25, 160] };

Deno.test("the indicator is 1 inside, 0 outside, and sums to the volume", async () => {
  const team = await startTeam();
  const values = solveIndicator(team, [sphere([0.03, -0.02, 0.01], 1, 0.05)], lattice);
  assertEquals([values[0], values[(80 * 25 + 12) * 24 + 12]], [0, 1]);
  const volume = values.reduce((sum, value) => sum + value) * 0.125 * 0.12 * 0.05;
  assertAlmostEquals(volume / (4 / 3 * Math.PI), 1, 2e-3);
});

Deno.test("any planes on any threads give the same indicator", async () => {
  const [alone, three] = [await startTeam(), await startTeam(3)];
  const whole = solveIndicator(alone, [ball], lattice);
  const part = solveIndicator(three, [ball], lattice, [85, 88]);
  three.close();
  assertEquals(part, whole.slice(85 * 600, 88 * 600));
});
