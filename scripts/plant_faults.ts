/** `deno task faults [TEXT]`: plants each fault in a copy of the code, and runs the gate on it. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { table } from "./bench/table.ts";
import { type Fault, FAULTS } from "./faults.ts";

const ROOT = join(import.meta.dirname!, "..");
const COPIED = ["deno.json", "deno.lock", "mod.ts", "golden", "lib", "scripts", "validation"];

async function task(cwd: string, ...args: string[]): Promise<number> {
  const command = new Deno.Command(Deno.execPath(), { args: ["task", ...args], cwd });
  return (await command.output()).code;
}

/** The exit code of `validate`, and its two verdicts. */
async function tryFault({ target, file, edits }: Fault): Promise<[number, string, string]> {
  const copy = Deno.makeTempDirSync();
  try {
    for (const name of COPIED) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
    const source = Deno.readTextFileSync(join(copy, file));
    const faulty = edits.reduce((text, [old, planted]) => text.replace(old, planted), source);
    Deno.writeTextFileSync(join(copy, file), faulty);
    if (file.includes("assembly") && await task(copy, "kernels", "kernels") !== 0) {
      throw new Error(`The faulty ${file} does not compile`);
    }
    const code = await task(copy, "validate", target, "--threads", "1", "--out", "results");
    const [result] = JSON.parse(Deno.readTextFileSync(join(copy, "results/summary.json"))).cases;
    return [code, result.error ? "the run fails" : result.physics, result.golden];
  } finally {
    Deno.removeSync(copy, { recursive: true });
  }
}

const rows: string[][] = [];
let missed = 0;
for (const fault of FAULTS.filter(({ name }) => name.includes(Deno.args[0] ?? ""))) {
  const [code, physics, golden] = await tryFault(fault);
  console.error(`${fault.name}: ${code === 1 ? "found" : "MISSED"}`);
  if (code !== 1) missed++;
  rows.push([fault.name, `\`${fault.target}\``, physics, golden]);
}
console.log(table("Planted faults", ["Fault", "Case", "Physics", "Golden"], rows));
Deno.exit(missed > 0 ? 1 : 0);
