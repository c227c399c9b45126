import { join } from "node:path";
import { runCase } from "../../lib/run/run.ts";
import { parseCase } from "../../lib/case/case.ts";
import { assert, assertEquals, assertRejects, assertStringIncludes } from "../../lib/std/assert.ts";
import { InputError } from "../../lib/std/errors.ts";
import report from "./report.ts";

const FLUID = { density: 1, viscosity: 0.1 };
const MERGING_DROPS = {
  domain: { min: [-3, -2, -2], max: [3, 2, 2], cell: 0.25 },
  fluid: { continuous: FLUID, disperse: FLUID, surface_tension: 1, gravity: [0, 0, -1] },
  body: [-1.02, 1.02].map((x) => ({ shape: "sphere", center: [x, 0, 0], radius: 1 })),
  time: { end: 0.02 },
  output: { every: 0.01, snapshots: 0.01, fields: false },
};

Deno.test("report shows a run's shapes, plots and events, finished or not", async () => {
  const folder = await Deno.makeTempDir();
  const out = join(folder, "a & b");
  const pageOf = async (...options: string[]) => {
    assertEquals(await report([out, ...options]), 0);
    return await Deno.readTextFile(join(out, "report.html"));
  };
  try {
    const { state_hash } = await runCase(await parseCase(MERGING_DROPS), { out, threads: 1 });
    const page = await pageOf();
    for (
      const part of ["a &#38; b", state_hash, ">coalescence</td>", "cut across y", "t = 0.01<"]
    ) {
      assertStringIncludes(page, part);
    }

    await Deno.remove(join(out, "summary.json"));
    const unfinished = await pageOf("--times", "0.019", "--normal", "x");
    for (const part of ["not reached its end", "cut across x", "t = 0.02<"]) {
      assertStringIncludes(unfinished, part);
    }
    assert(!unfinished.includes("t = 0.01<"));

    await assertRejects(() => report([out, "--times", "1,,2"]), InputError, "--times");
    await assertRejects(() => report([folder]), InputError, "not a run's folder");
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});
