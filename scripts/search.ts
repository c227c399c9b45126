/**
 * Runs seeded random cases, and checks on each what must hold of any flow (see docs/search.md).
 *
 *     deno task search [COUNT] [FIRST_SEED] [--box] [--finer]
 */
import { stringify } from "smol-toml";
import type { CaseInput } from "../lib/case/case.ts";
import { boxScenario } from "../lib/simulation/testing/box_cases.ts";
import {
  examine,
  failsInSilence,
  type Finding,
  holds,
  PROPERTIES,
} from "../lib/simulation/testing/properties.ts";
import { caseOf, randomScenario } from "../lib/simulation/testing/random_cases.ts";

const isOnBox = Deno.args.includes("--box"), scenarioOf = isOnBox ? boxScenario : randomScenario;
const [count = isOnBox ? 100 : 300, first = 0] = Deno.args.filter((word) =>
  word !== "--box" && word !== "--finer"
)
  .map(Number);
if (!Number.isInteger(count) || !Number.isInteger(first) || count < 1 || first < 0) {
  console.error("usage: search.ts [COUNT] [FIRST_SEED] [--box] [--finer]");
  Deno.exit(2);
}

function percent(share: number): string {
  return `${(100 * share).toFixed(2)}%`;
}

function describe({ property, value, detail }: Finding): string {
  const isShare = property !== "finishes" && property !== "warnings";
  return `${property}: ${detail}${isShare ? ` ${percent(value)}` : ""}`;
}

/** The options of `pinchoff run` that turn a case into its variant. */
function overrides(input: CaseInput, variant: CaseInput): string {
  const inline = (value: unknown): string => JSON.stringify(value).replace(/"(\w+)":/g, "$1=");
  return Object.entries(variant)
    .filter(([key, value]) => JSON.stringify(value) !== JSON.stringify(Reflect.get(input, key)))
    .map(([key, value]) => `--set '${key}=${inline(value)}'`).join(" ");
}

const all: (Finding & { seed: number })[] = [];
let [failures, foretold] = [0, 0];
for (let seed = first; seed < first + count; seed++) {
  const drawn = await scenarioOf(seed);
  const scenario = Deno.args.includes("--finer") ? { ...drawn, cell: drawn.cell / 2 } : drawn;
  const input = caseOf(scenario);
  const findings = await examine(scenario), failed = findings.filter((one) => !holds(one));
  all.push(...findings.map((finding) => ({ ...finding, seed })));
  if (failed.length === 0) continue;
  const isSilent = failed.some(failsInSilence);
  if (isSilent) failures++;
  else foretold++;
  console.log(`# Seed ${seed}: ${scenario.name}`);
  for (const finding of failed) {
    const { warning } = finding;
    console.log(`# Fails ${describe(finding)}${warning ? `, but warns of ${warning}` : ""}`);
    if (finding.variant && isSilent) console.log(`#   with ${overrides(input, finding.variant)}`);
  }
  if (isSilent) console.log(stringify(input));
}

/** A row of the table: how often some findings fail, and their spread. */
function summarize(findings: typeof all): Record<string, number | string> {
  const found = findings.toSorted((a, b) => b.value - a.value);
  const spread = found[0]?.value > 0 && {
    median: percent(found[found.length >> 1].value),
    worst: percent(found[0].value),
    "at seed": found[0].seed,
  };
  return { cases: found.length, failures: found.filter((one) => !holds(one)).length, ...spread };
}

const rows = PROPERTIES.flatMap((name) => {
  const found = all.filter(({ property }) => property === name);
  const warned = found.filter(({ warning }) => warning);
  const silent = [name, summarize(found.filter(({ warning }) => !warning))];
  return warned.length > 0 ? [silent, [`${name}, warned`, summarize(warned)]] : [silent];
});
console.table(Object.fromEntries(rows));
console.log(
  `${count} cases: ${failures} fail in silence, and ${foretold} more fail only as they warn`,
);
Deno.exit(failures > 0 ? 1 : 0);
