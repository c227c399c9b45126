import { assertEquals } from "../std/assert.ts";
import { scratch } from "../std/testing/scratch.ts";
import { readCsvTable } from "./csv_table.ts";

Deno.test("spaces and empty rows change nothing, and what is no number is no zero", () => {
  using folder = scratch();
  const path = folder.path("table.csv");
  Deno.writeTextFileSync(path, "time, probe, p\r\n0, 1, 2.5\r\n,,\r\n  \r\n1, b,\r\n2,c,(3)\r\n");
  assertEquals(readCsvTable(path, ["probe"]).rows, [
    { time: 0, probe: "1", p: 2.5 },
    { time: 1, probe: "b", p: NaN },
    { time: 2, probe: "c", p: NaN },
  ]);
});
