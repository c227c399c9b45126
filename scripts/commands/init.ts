import { basename, dirname, join, resolve } from "node:path";
import { causeOf, exists } from "../../lib/std/files.ts";
import { parseArgs } from "../../lib/std/cli.ts";
import { InputError } from "../../lib/std/errors.ts";
import { findInvocation, quoted } from "../invocation.ts";

export const TEMPLATES: Record<string, string> = {
  bubble: "A rising bubble (the default)",
  collision: "Two drops that collide and merge",
  shear: "A drop between moving walls",
  surfactant: "A drop with surfactant that breaks in shear",
  thread: "A liquid thread that pinches off",
  swarm: "A swarm of bubbles in a periodic column",
  impact: "A drop that hits a wall, spreads and recoils",
  pool: "A drop that falls into a pool, and the jet from its crater",
  burst: "A bubble that bursts at a surface",
  drip: "A dripping nozzle",
};

const LIST = Object.entries(TEMPLATES).map(([name, what]) => `  ${name.padEnd(12)}${what}`);

export const usage = `Usage: pinchoff init [TEMPLATE] [--gated] [--out PATH]

Writes a commented case file that runs as it is, by default to TEMPLATE.toml.

${LIST.join("\n")}

  --gated     Write a folder for validate and bless, with checks: by default cases/TEMPLATE
  --out PATH  The new file, or that folder`;

function template(name: string): Promise<string> {
  return Deno.readTextFile(new URL(`../../templates/${name}`, import.meta.url));
}

/** Texts by their paths. If one is there already, none is written. */
async function writeNew(files: Record<string, string>): Promise<void> {
  const taken = Object.keys(files).find(exists);
  if (taken) {
    throw new InputError(`Cannot write ${taken}: it exists already; choose another name by --out`);
  }
  for (const [path, text] of Object.entries(files)) {
    await Deno.mkdir(dirname(path), { recursive: true })
      .then(() => Deno.writeTextFile(path, text, { createNew: true }))
      .catch((error) => Promise.reject(new InputError(`Cannot write ${path}: ${causeOf(error)}`)));
  }
}

async function writeCase(text: string, file: string): Promise<void> {
  await writeNew({ [file]: text });
  const { command, path } = findInvocation();
  console.log(`Wrote ${path(file)}. Run it by:\n  ${command} run ${path(file)}`);
}

async function writeGatedCase(text: string, folder: string): Promise<void> {
  const name = basename(resolve(folder)), cases = join(folder, "..");
  const summary = text.match(/^[^]*?\.$/m)![0].replace(/^# /gm, "");
  await writeNew({
    [join(folder, "case.toml")]: text,
    [join(folder, "checks.ts")]: await template("gated/checks.js"),
    [join(folder, "README.md")]: `# ${name}\n\n${summary}\n`,
  });
  const { command, path } = findInvocation();
  console.log(`Wrote ${path(folder)}. Add your own checks to its checks.ts.
Store its results as the golden, and gate later runs against that, by:
  ${command} bless --cases ${path(cases)} ${quoted(name)} --reason 'First results'
  ${command} validate --cases ${path(cases)}`);
}

export default async function (args: string[]): Promise<number> {
  const flags = parseArgs(args, { string: ["out"], boolean: ["gated"] });
  const { _: [name = "bubble", ...extra], out, gated } = flags;
  if (extra.length > 0) throw new InputError(`Expected one template.\n${usage}`);
  if (!Object.hasOwn(TEMPLATES, name)) {
    throw new InputError(`Unknown template "${name}". These are known:\n${LIST.join("\n")}`);
  }
  const text = await template(`${name}.toml`);
  if (gated) await writeGatedCase(text, out ?? join("cases", name));
  else await writeCase(text, out ?? `${name}.toml`);
  return 0;
}
