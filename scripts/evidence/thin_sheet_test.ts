import { assertAlmostEquals, assertEquals } from "../../lib/std/assert.ts";
import { measuredShare, peskin, predictedShare } from "./thin_sheet.ts";

Deno.test("the kernel erases a sheet of one cell, and keeps a thick one", () => {
  assertEquals(predictedShare(1, peskin), 0);
  assertAlmostEquals(predictedShare(6, peskin), 1, 1e-4);
});

Deno.test("the published reconstruction keeps of a sheet what its kernel predicts", async () => {
  assertAlmostEquals(await measuredShare(1.5), predictedShare(1.5, peskin), 0.02);
});
