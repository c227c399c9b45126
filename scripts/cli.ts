/** The one entry point. A command is loaded only when it is asked for, to start quickly. */
import { VERSIONS } from "../lib/run/versions.ts";
import { requireDeno } from "../lib/std/deno_version.ts";
import { exitCodeOf, InputError } from "../lib/std/errors.ts";
import { nearest } from "../lib/std/nearest.ts";
import type {} from "../validation/packed.ts";

interface Command {
  /** Returns the exit code. */
  default: (args: string[]) => Promise<number>;
  usage: string;
}

const COMMANDS = new Map<string, [purpose: string, load: () => Promise<Command>]>([
  ["init", ["Write a commented case file", () => import("./commands/init.ts")]],
  ["run", ["Run one case", () => import("./commands/run.ts")]],
  ["sweep", ["Run a case over many values", () => import("./commands/sweep.ts")]],
  ["report", ["Write report.html for runs", () => import("./commands/report.ts")]],
  ["compare", ["Compare two runs, as with a golden", () => import("./commands/compare.ts")]],
  ["validate", ["Run cases and judge them", () => import("./commands/validate.ts")]],
  ["bless", ["Rewrite goldens", () => import("./commands/bless.ts")]],
  ["reconstruct", ["Change a mesh's topology", () => import("./commands/reconstruct.ts")]],
  ["bench", ["Run the benchmarks", () => import("./commands/bench.ts")]],
]);

const USAGE = [
  "Usage: pinchoff COMMAND [OPTIONS]",
  "",
  ...[...COMMANDS].map(([name, [purpose]]) => `  ${name.padEnd(13)}${purpose}`),
  "",
  "pinchoff COMMAND --help describes one command, and pinchoff --version prints the version.",
  "Exit codes: 0 passed, 1 a check or the run failed, 2 bad usage or input.",
].join("\n");

function print(text: string): number {
  console.log(text);
  return 0;
}

function isHelp(arg: string): boolean {
  return arg === "--help" || arg === "-h";
}

async function dispatch([name, ...args]: string[]): Promise<number> {
  if (name === undefined) throw new InputError(`No command was given.\n${USAGE}`);
  if (name === "help" || isHelp(name)) return args[0] ? dispatch([args[0], "-h"]) : print(USAGE);
  if (name === "--version") return print(`pinchoff ${VERSIONS.pinchoff}`);
  requireDeno();
  const load = COMMANDS.get(name)?.[1];
  if (!load) {
    const hint = nearest(name, [...COMMANDS.keys()]);
    throw new InputError(`Unknown command "${name}"; the nearest is "${hint}"`);
  }
  const command = await load();
  return args.some(isHelp) ? print(command.usage) : command.default(args);
}

/** Any other error is a fault of ours, and keeps its stack trace. */
function explain(error: unknown): number {
  const exitCode = exitCodeOf(error);
  if (!exitCode) throw error;
  console.error(`pinchoff: ${(error as Error).message}`);
  return exitCode;
}

Deno.exit(await dispatch(Deno.args).catch(explain));
