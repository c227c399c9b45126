import { crc32 } from "node:zlib";
import { ALONE } from "../../parallel/communicator.ts";
import type { SavedState } from "../../simulation/state.ts";
import { assert, assertEquals, assertThrows } from "../../std/assert.ts";
import { InputError } from "../../std/errors.ts";
import { findDamage, readNote, readState, writeCheckpoint } from "./checkpoint_file.ts";
import { scratch } from "../testing/cases.ts";

const read = (plane: number) => Float64Array.of(plane, 1e-310, -0);
const STATE: SavedState = {
  meta: { bound: Infinity, list: [-0, NaN, 0.1, null], text: "é" },
  arrays: { odd: Int32Array.of(1, -2, 3), none: new Float64Array(0), x: Float64Array.of(1 / 3) },
  fields: {
    u: { planeLength: 3, planeCount: 2, owned: [0, 2], read },
    p: { planeLength: 3, planeCount: 4, owned: [0, 4], read: (plane) => read(plane + 10) },
  },
};

Deno.test("a checkpoint gives back every bit, and planes in any order", async () => {
  using folder = scratch();
  const path = folder.path("a");
  await writeCheckpoint(path, { rows: 7 }, STATE, ALONE);
  const { meta, arrays, fields } = readState(path);
  assertEquals([findDamage(path), readNote(path)], [undefined, { rows: 7 }]);
  assertEquals([meta, arrays], [STATE.meta, STATE.arrays]);
  assertEquals([fields.p.read(3), fields.u.read(1), fields.p.read(0)], [13, 1, 10].map(read));
});

Deno.test("a changed bit or a cut is found in every part of the file", async () => {
  using folder = scratch();
  const path = folder.path("a");
  await writeCheckpoint(path, {}, STATE, ALONE);
  const whole = Deno.readFileSync(path);
  for (let at = 0; at < whole.length; at += 7) {
    for (const bytes of [whole.subarray(0, at), whole.with(at, whole[at] ^ 1 << at % 8)]) {
      Deno.writeFileSync(path, bytes);
      assert(findDamage(path), `at byte ${at}`);
    }
  }
});

Deno.test("a later format is refused, not taken for damage", async () => {
  using folder = scratch();
  const path = folder.path("a");
  await writeCheckpoint(path, {}, STATE, ALONE);
  const bytes = Deno.readFileSync(path).with(8, 99);
  new DataView(bytes.buffer).setUint32(bytes.length - 4, crc32(bytes.subarray(0, -4)), true);
  Deno.writeFileSync(path, bytes);
  assertEquals(findDamage(path), undefined);
  assertThrows(() => readState(path), InputError, "has format 99");
});
