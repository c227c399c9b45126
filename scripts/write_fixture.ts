/**
 * Writes the small run that every later release must be able to resume. A release that changes the
 * format adds a folder of a new name, and keeps the old ones.
 *
 *     deno run -A scripts/write_fixture.ts NAME
 */
import { join } from "node:path";
import { runCase } from "../lib/run/run.ts";
import { caseOf, MERGING } from "../lib/run/testing/cases.ts";

const SMALL = ["domain.cell=0.5", "domain.grid=uniform", "domain.min[0]=-2.5", "domain.max[0]=2.5"];

const out = join(import.meta.dirname!, "../lib/run/fixtures", Deno.args[0]);
await runCase(await caseOf(MERGING, ...SMALL, "time.end=0.1"), { out });
for (const name of [".lock", "summary.json"]) Deno.removeSync(join(out, name));
