import { causeOf } from "../../lib/std/files.ts";
import { parseArgs } from "../../lib/std/cli.ts";
import { InputError } from "../../lib/std/errors.ts";

export const TEMPLATES: Record<string, string> = {
  bubble: "A rising bubble (the default)",
  collision: "Two drops that collide and merge",
  shear: "A drop between moving walls",
  thread: "A liquid thread that pinches off",
  swarm: "A swarm of bubbles in a periodic column",
};

const LIST = Object.entries(TEMPLATES).map(([name, what]) => `  ${name.padEnd(12)}${what}`);

export const usage = `Usage: pinchoff init [TEMPLATE] [--out FILE]

Writes a commented case file that runs as it is, by default to TEMPLATE.toml.

${LIST.join("\n")}`;

export default async function (args: string[]): Promise<number> {
  const { _: [name = "bubble", ...extra], out } = parseArgs(args, { string: ["out"] });
  if (extra.length > 0) throw new InputError(`Expected one template.\n${usage}`);
  if (!Object.hasOwn(TEMPLATES, name)) {
    throw new InputError(`Unknown template "${name}". These are known:\n${LIST.join("\n")}`);
  }
  const path = out ?? `${name}.toml`;
  const text = await Deno.readTextFile(new URL(`../../templates/${name}.toml`, import.meta.url));
  await Deno.writeTextFile(path, text, { createNew: true }).catch((error) => {
    const cause = error instanceof Deno.errors.AlreadyExists
      ? "it exists already; choose another name by --out"
      : causeOf(error);
    throw new InputError(`Cannot write ${path}: ${cause}`);
  });
  console.log(`Wrote ${path}. Run it by: pinchoff run ${/\s/.test(path) ? `"${path}"` : path}`);
  return 0;
}
