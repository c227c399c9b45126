import { Buffer } from "node:buffer";
import { singleGrid } from "../grid/layout.ts";
import { startTeam } from "../kernels/kernels.ts";
import { assertEquals, assertLess } from "../std/assert.ts";
import { refitFlow } from "./refit.ts";
import { axis, march, newFlow, start, worstError } from "./testing/flows.ts";

const axesWith = (zones) => [0, 1, 2].map(() => axis(1, 64, "periodic", "periodic", zones));
const STREAM = [0.3, -0.2, 0.1];

Deno.test("a refit keeps a stream, and needs no room beyond the larger flow's", async () => {
  const team = await startTeam(), { heap } = team, heapStart = heap.top;
  let flow = newFlow(team, axesWith([[30, 32]]), 1e-4);
  start(flow, STREAM.map((speed) => () => speed));
  let largest = heap.top;
  // The second grid has over eight times the cells, so its state moves down over itself.
  for (const zones of [[], [[4, 56]], [[10, 14]]]) {
    flow = refitFlow(flow, singleGrid(axesWith(zones)), heapStart);
    largest = Math.max(largest, heap.top);
    assertEquals(heap.peak, largest);
    STREAM.forEach((speed, along) => assertLess(worstError(flow, along, () => speed), 1e-7));
  }
  team.close();
});

Deno.test("threads that take over each other's planes of a large grid give the same bits", async () => {
  const results = [];
  for (const threads of [1, 2, 5]) {
    const team = await startTeam(threads), flow = newFlow(team, axesWith([]), 1e-3);
    start(flow, [(_, y) => y * (1 - y), (x, _, z) => x * z * (1 - z), () => 0]);
    march(flow, 2, 0.01);
    const { grid, fields: { velocity } } = flow;
    results.push(Buffer.from(grid.planeBytes(velocity, 0, 64)).toString("base64"));
    team.close();
  }
  assertEquals(new Set(results).size, 1);
});
