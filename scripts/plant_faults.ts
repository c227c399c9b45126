/**
 * `deno task faults [NAME...] [--golden DIR] [--list]`: plants each fault whose name holds a NAME,
 * or all, in a copy of the code, and runs the gate on it.
 */
import { cpSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "../lib/std/cli.ts";
import { exitCodeOf, InputError, RunError } from "../lib/std/errors.ts";
import { table } from "./bench/table.ts";
import { type Fault, FAULTS } from "./faults.ts";

const ROOT = join(import.meta.dirname!, "..");
const COPIED = ["deno.json", "deno.lock", "mod.ts", "lib", "scripts", "validation"];

async function task(cwd: string, ...args: string[]): Promise<{ code: number; text: string }> {
  const command = new Deno.Command(Deno.execPath(), { args: ["task", "--quiet", ...args], cwd });
  const { code, stdout, stderr } = await command.output(), decoder = new TextDecoder();
  return { code, text: decoder.decode(stdout) + decoder.decode(stderr) };
}

function choose(names: string[]): Fault[] {
  const matches = (fault: Fault, name: string): boolean =>
    fault.name.toLowerCase().includes(name.toLowerCase());
  const unknown = names.find((name) => !FAULTS.some((fault) => matches(fault, name)));
  if (unknown) throw new InputError(`No fault's name holds "${unknown}"; --list names them`);
  return FAULTS.filter((fault) => names.length === 0 || names.some((name) => matches(fault, name)));
}

/** A stale golden fails with or without a fault, and so would prove nothing. */
async function requireCurrent(faults: Fault[], golden: string): Promise<void> {
  const targets = new Set(faults.map(({ target }) => target));
  const options = ["--freshness", "--threads", "1", "--golden", golden];
  const { code, text } = await task(ROOT, "validate", ...targets, ...options);
  if (code !== 0) throw new RunError(`The goldens must be current. Bless first:\n${text}`);
}

/** The two verdicts of `validate`. */
async function tryFault({ target, file, edits }: Fault, golden: string): Promise<string[]> {
  const copy = Deno.makeTempDirSync();
  try {
    for (const name of COPIED) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
    const source = Deno.readTextFileSync(join(copy, file));
    const faulty = edits.reduce((text, [old, planted]) => text.replace(old, planted), source);
    Deno.writeTextFileSync(join(copy, file), faulty);
    if (file.includes("assembly") && (await task(copy, "kernels")).code !== 0) {
      throw new RunError(`The faulty ${file} does not compile`);
    }
    const options = ["--threads", "1", "--out", "results", "--golden", golden];
    const { text } = await task(copy, "validate", target, ...options);
    const summary = await Deno.readTextFile(join(copy, "results/summary.json")).catch(() => {
      throw new RunError(`With the faulty ${file}, the gate gave no verdict:\n${text}`);
    });
    const [result] = JSON.parse(summary).cases;
    return [result.error ? "the run fails" : result.physics, result.golden];
  } finally {
    Deno.removeSync(copy, { recursive: true });
  }
}

async function plantFaults(words: string[]): Promise<number> {
  const args = parseArgs(words, { string: ["golden"], boolean: ["list"] });
  const faults = choose(args._), golden = resolve(args.golden ?? join(ROOT, "golden"));
  if (args.list) {
    for (const { name, target } of faults) console.log(`${name} (${target})`);
    return 0;
  }
  await requireCurrent(faults, golden);
  const rows: string[][] = [];
  for (const fault of faults) {
    const verdicts = await tryFault(fault, golden);
    console.error(`${fault.name}: ${verdicts.includes("fail") ? "found" : "MISSED"}`);
    rows.push([fault.name, `\`${fault.target}\``, ...verdicts]);
  }
  console.log(table("Planted faults", ["Fault", "Case", "Physics", "Golden"], rows));
  return rows.every((row) => row.includes("fail")) ? 0 : 1;
}

Deno.exitCode = await plantFaults(Deno.args).catch((error) => {
  if (!exitCodeOf(error)) throw error;
  console.error(error.message);
  return exitCodeOf(error)!;
});
