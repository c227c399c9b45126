/** Runs that branch, runs that stop, and changes to the solver that act only at a contact. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { assert, assertEquals, assertLess, assertStringIncludes } from "../../lib/std/assert.ts";
import { listNames } from "../../lib/std/files.ts";
import { testWith } from "../testing/gate.ts";

/** Two drops that touch at about t = 0.5. */
const PAIR = `
domain = { min = [-3, -1.5, -1.5], max = [3, 1.5, 1.5], cell = 0.3 }
body = [
  { shape = "sphere", center = [-1.3, 0, 0], radius = 0.8, velocity = [1, 0, 0] },
  { shape = "sphere", center = [1.3, 0.1, 0], radius = 0.8, velocity = [-1, 0, 0] },
]
time = { end = 0.8, max_step = 0.05 }
output = { every = 0.1, snapshots = 0.2, fields = false }
[fluid]
continuous = { density = 1, viscosity = 0.01 }
disperse = { density = 100, viscosity = 1 }
surface_tension = 1`;

const RUNS = {
  usual: "{}",
  wide: '{ set: ["topology.threshold=1", "topology.method=published", "topology.cell=1"] }',
  short: '{ set: ["time.end=0.63"] }',
  stopped: '{ stop: (_, events) => events.some(({ kind }) => kind === "coalescence") }',
};

function checksOf(names) {
  return `export default {
  runs: { quick: { ${names.map((name) => `${name}: ${RUNS[name]}`)} } },
  check: (judge) => judge.check("Nothing", 1, { below: 2, source: "" }),
};`;
}

function caseOf(name, runs) {
  return { [`${name}/case.toml`]: PAIR, [`${name}/checks.ts`]: checksOf(runs) };
}

const NAMES = Object.keys(RUNS);
const FAMILY = Object.assign(caseOf("all", NAMES), ...NAMES.map((name) => caseOf(name, [name])));

testWith("runs that share a history branch from it, to the same bits", FAMILY, async (gate) => {
  const { text } = await gate.bless();
  assertStringIncludes(text, "all, the shared start of usual, wide, short, stopped");
  const forks = text.match(/(?<=Resuming from .*step_0*)[1-9]\d*/g).map(Number);
  assertEquals(forks.length, NAMES.length);
  assert(forks.every((step) => step >= 2));
  const summary = (folder) => JSON.parse(gate.read(`out/${folder}/summary.json`));
  const files = (folder) =>
    [
      ...listNames(gate.path(`out/${folder}`)).filter((name) =>
        /\.(csv|pvd)$|^run.json/.test(name)
      ),
      ...listNames(gate.path(`out/${folder}/snapshots`)).map((name) => `snapshots/${name}`),
    ].map((name) => [name, gate.read(`out/${folder}/${name}`)]);
  for (const name of NAMES) {
    assertEquals(summary(`all/${name}`).state_hash, summary(name).state_hash, name);
    assertEquals(files(`all/${name}`), files(name), name);
  }
  assertEquals(new Set(NAMES.map((name) => summary(name).state_hash)).size >= 3, true);

  const merge = Number(gate.read("out/stopped/events.csv").split("\n")[1].split(",")[0]);
  assertLess(summary("stopped").time, Math.min(0.8, merge + 0.1));
  assert(!(await gate.validate("all", "--resume")).text.includes("took"));
  assertEquals((await gate.validate("all", "--freshness")).code, 0);
  await gate.validate("all", "--threads", "2");
  assertEquals(gate.verdicts(), ["all pass identical"]);

  gate.write("cases/usual/case.toml", `topology = { threshold = 0.4 }${PAIR}`);
  const { text: changed } = await gate.validate("usual", "--freshness");
  assertStringIncludes(changed, "threshold was 0.5 and is now 0.4");
});

testWith("a solver that no longer changes topology is noticed", {
  ...caseOf("pair", ["stopped"]),
  ...caseOf("unblessed", ["usual"]),
}, async (gate) => {
  await gate.bless("pair");
  const root = join(import.meta.dirname, "../..");
  for (const name of ["deno.json", "deno.lock", "lib", "scripts"]) {
    cpSync(join(root, name), gate.path(`copy/${name}`), { recursive: true });
  }
  const file = "copy/lib/topology/change.ts", source = gate.read(file);
  gate.write(file, source.replace(/export function changeTopology\([^{]*\{/, "$& return [];"));
  assert(gate.read(file) !== source);
  gate.write(
    "copy/both.ts",
    `import validate from "./scripts/commands/validate.ts";
    await validate([...Deno.args, "--freshness"]);
    await validate([...Deno.args, "pair", "--resume"]);`,
  );
  const args = ["run", "-A", "both.ts", "--cases", gate.path("cases"), "--out", gate.path("out")];
  const output = await new Deno.Command(Deno.execPath(), { args, cwd: gate.path("copy") }).output();
  const text = new TextDecoder().decode(output.stdout).replace(/\s+/g, " ");
  assertStringIncludes(text, "pair stale detection or reconstruction has changed");
  assertStringIncludes(text, "unblessed stale it has no golden yet");
  assertStringIncludes(text, "another version of the solver: detection or reconstruction");
});

testWith("a run's warnings are shown with its verdicts", caseOf("pair", ["wide"]), async (gate) => {
  const { text } = await gate.validate();
  const [{ message }] = JSON.parse(gate.read("out/pair/summary.json")).warnings;
  assertStringIncludes(text, `pair, warning: ${message}`);
  assertStringIncludes(JSON.parse(gate.read("out/summary.json")).cases[0].warnings[0], message);
  assertStringIncludes(gate.read("out/report.html"), message.split(/['"]/)[0]);
});
