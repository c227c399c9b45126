import { ALONE } from "../parallel/communicator.ts";
import { assertEquals } from "../std/assert.ts";
import { Watch } from "./watch.ts";

Deno.test("a checkpoint falls due five minutes after the last one", async () => {
  let minutes = 0;
  performance.now = () => 60_000 * minutes;
  const watch = new Watch(ALONE), due = [];
  try {
    for (minutes of [4, 6, 10, 12]) {
      due.push((await watch.poll(false)).overdue);
      if (due.at(-1)) watch.noteCheckpoint();
    }
  } finally {
    watch.close();
    delete performance.now;
  }
  assertEquals(due, [false, true, false, true]);
});
