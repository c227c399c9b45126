import { join } from "node:path";
import { withoutExit } from "../../lib/gate/cases/users_code.ts";
import { bless, findOrphans } from "../../lib/gate/gate.ts";
import { physicsLines, warningLines } from "../../lib/gate/results.ts";
import { parseArgs } from "../../lib/std/cli.ts";
import { InputError } from "../../lib/std/errors.ts";
import { GATE_OPTIONS, GATE_USAGE, readGateArgs } from "./validate.ts";

export const usage = `Usage: pinchoff bless [CASE...] --reason TEXT [OPTIONS]

Runs the cases, rewrites their goldens and shows what moved. Refuses when a physics check fails.
With --resume it takes the runs of the last validate, and simulates nothing again.

  --reason TEXT  Why the goldens change; it is kept with them
${GATE_USAGE}`;

async function blessCases(words: string[]): Promise<number> {
  const args = parseArgs(words, { string: [...GATE_OPTIONS, "reason"], boolean: ["resume"] });
  if (!args.reason?.trim()) throw new InputError("bless needs --reason TEXT: why goldens change");
  const [cases, options] = await readGateArgs(args);
  for (const result of await bless(cases, options, args.reason)) {
    const { name, differences, blessed } = result;
    const moved = blessed ? differences.map(({ message }) => `\n  ${message}`).join("") : "";
    const change = moved ? `moved (new against old)${moved}` : "nothing moved";
    console.log(`${name}: ${blessed ? change : "new golden"}`);
    for (const line of physicsLines(result, "deviates")) console.log(`  deviates: ${line}`);
    for (const line of warningLines(result)) console.log(`  warning: ${line}`);
  }
  for (const [name, cause] of findOrphans(cases, options)) console.log(`${name}: ${cause}`);
  console.log(`\nWrote the goldens in ${join(options.golden, options.tier)}`);
  return 0;
}

export default function (words: string[]): Promise<number> {
  return withoutExit(() => blessCases(words));
}
