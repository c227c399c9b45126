import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type GateCase, selectCases } from "../../lib/gate/cases/cases.ts";
import { withoutExit } from "../../lib/gate/cases/users_code.ts";
import { checkFreshness, type Freshness } from "../../lib/gate/freshness.ts";
import { findOrphans, type GateOptions, validate } from "../../lib/gate/gate.ts";
import { RESULTS } from "../../lib/gate/output_folder.ts";
import { describeResult, describeTotals, hasFailed } from "../../lib/gate/results.ts";
import { parseArgs, parseThreads } from "../../lib/std/cli.ts";
import { InputError } from "../../lib/std/errors.ts";

export const GATE_OPTIONS = ["tier", "cases", "golden", "out", "threads"] as const;

export const GATE_USAGE = `  --tier TIER    quick (the default) or paper
  --cases DIR    A folder of your own cases, in place of the built-in ones
  --golden DIR   The folder that holds <tier>/<case>/; with --cases, DIR/golden by default
  --out DIR      Where runs and results go; out/validate-<tier> by default
  --threads N    All cores by default
  --resume       Keep the finished runs in --out, and go on with the others`;

export const usage = `Usage: pinchoff validate [CASE...] [OPTIONS]

Runs the cases, or all of the tier, and judges each against the physics and against its golden.

  --list         Only print the names of the cases
  --freshness    Only say if each golden is current, stale or broken, from the first few steps
${GATE_USAGE}`;

type GateArgs = Partial<Record<typeof GATE_OPTIONS[number], string>> & {
  _: string[];
  resume: boolean;
};

function builtIn(folder: string): string {
  return fileURLToPath(new URL(`../../${folder}`, import.meta.url));
}

export async function readGateArgs(args: GateArgs): Promise<[GateCase[], GateOptions]> {
  const { tier = "quick", resume, cases } = args;
  if (tier !== "quick" && tier !== "paper") {
    throw new InputError(`--tier must be quick or paper, not "${tier}"`);
  }
  const golden = args.golden ?? (cases ? join(cases, "golden") : builtIn("golden"));
  const out = args.out ?? join("out", `validate-${tier}`);
  const threads = parseThreads(args.threads), isWholeTier = args._.length === 0;
  const options: GateOptions = { tier, golden, out, threads, resume, isWholeTier };
  return [await selectCases(cases ?? builtIn("validation"), tier, args._), options];
}

async function tellFreshness(cases: GateCase[], options: GateOptions): Promise<number> {
  let exitCode = 0;
  const tell = (name: string, { verdict, causes }: Freshness): void => {
    console.log([`${name.padEnd(24)} ${verdict}`, ...causes].join("\n  "));
    if (verdict !== "current") exitCode = 1;
  };
  for (const gateCase of cases) tell(gateCase.name, await checkFreshness(gateCase, options));
  for (const [name, cause] of findOrphans(cases, options)) {
    tell(name, { verdict: "broken", causes: [cause] });
  }
  return exitCode;
}

async function validateCases(words: string[]): Promise<number> {
  const args = parseArgs(words, { string: GATE_OPTIONS, boolean: ["resume", "list", "freshness"] });
  const [cases, options] = await readGateArgs(args);
  if (args.list) {
    for (const { name } of cases) console.log(name);
    return 0;
  }
  if (args.freshness) return tellFreshness(cases, options);
  const results = await validate(cases, options);
  for (const result of results) console.log(describeResult(result));
  console.log(`\n${describeTotals(results)}\nReport: ${join(options.out, RESULTS.report)}`);
  return results.some(hasFailed) ? 1 : 0;
}

export default function (words: string[]): Promise<number> {
  return withoutExit(() => validateCases(words));
}
