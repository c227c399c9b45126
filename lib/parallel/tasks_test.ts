import fc from "fast-check";
import { startTeam } from "../kernels/kernels.ts";
import { assertEquals, assertGreater, assertThrows } from "../std/assert.ts";
import { RunError } from "../std/errors.ts";
import { newBoard } from "./board.ts";
import { Dealer } from "./dealer.ts";
import { Heap } from "./heap.ts";
import { Parcel, unpack } from "./parcel.ts";
import { TaskQueue } from "./task_queue.ts";
import { NEGATE } from "./testing/tasks.ts";

const values = (n: number) => Float64Array.from({ length: n }, (_, i) => i / 3);

Deno.test("a parcel keeps every bit, and what is one object stays one", () => {
  const part = values(9).subarray(2, 5);
  const sent = { odd: [-0, NaN, Infinity, undefined], part, again: part, bytes: Uint8Array.of(7) };
  const got = unpack(new Parcel(sent).write());
  assertEquals(got, sent);
  assertEquals(got.part === got.again, true);
  assertThrows(() => new Parcel(new Float32Array(1)), TypeError, "Float32Array");
});

Deno.test("threads share tasks, and give their outputs in order, or their error", async () => {
  const team = await startTeam(3), weights = [1, 9, 3, 3, 7, 2].map((n) => 1000 * n);
  const inputs = weights.map((weight) => ({ values: values(weight), pause: 20 }));
  let byWorkers = 0;
  for (let round = 0; round < 200 && byWorkers < 3; round++) {
    const outputs = team.shareOut(NEGATE, inputs, weights);
    assertEquals(outputs.map((one) => one.values), inputs.map((one) => one.values.map((x) => -x)));
    byWorkers += outputs.filter(({ isWorker }) => isWorker).length;
  }
  assertGreater(byWorkers, 2);
  const failing = inputs.with(4, { values: Float64Array.of(NaN), pause: 0 });
  assertThrows(() => team.shareOut(NEGATE, failing, weights), RunError, "not a number");
  team.close();
});

Deno.test("every task is done, whatever the weights, and a batch that fails leaves the team whole", async () => {
  const team = await startTeam(3), weight = fc.oneof(fc.constant(0), fc.nat(3000), fc.nat(1e6));
  const property = fc.property(fc.array(weight, { maxLength: 40 }), (weights) => {
    const inputs = weights.map((_, n) => ({ values: Float64Array.of(n + 1), pause: 0 }));
    const outputs = team.shareOut(NEGATE, inputs, weights);
    assertEquals(outputs.map((one) => one.values[0]), weights.map((_, n) => -n - 1));
  });
  const unfit = Array(4).fill({ values: new Float32Array(1), pause: 0 });
  assertThrows(() => team.shareOut(NEGATE, unfit, Array(4).fill(1000)), TypeError, "Float32Array");
  fc.assert(property, { seed: 1, numRuns: 300 });
  team.close();
});

Deno.test("the dealer copies only the tasks that would keep the workers busy", () => {
  const queue = new TaskQueue(newBoard(2).signals), post = queue.post.bind(queue);
  let copies = 0;
  queue.post = (task, input) => (copies++, post(task, input));
  const inputs = Array.from({ length: 50 }, (_, n) => ({ values: values(n), pause: 0 }));
  const dealer = new Dealer(queue, NEGATE, inputs, Array(50).fill(1));
  dealer.deal(1);
  assertEquals(copies, 3);
  assertEquals(dealer.collect().map(({ output }) => output.values.length), [...inputs.keys()]);
});

Deno.test("a block of the heap is zero, be it used before, new, or both", () => {
  const heap = new Heap();
  heap.scoped(() => heap.bytes(heap.reserve(100), 100).fill(255));
  for (const bytes of [3, 200, 1e6]) {
    assertEquals(heap.bytes(heap.allocate(bytes), bytes).some(Boolean), false);
  }
});
