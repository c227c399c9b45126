/** The `@std/cli` name `parseArgs` on top of `node:util`, until JSR can be used. */
import { parseArgs as parseNodeArgs } from "node:util";
import { InputError } from "./errors.ts";
import { nearest } from "./nearest.ts";

interface Options<Text, Flag, List> {
  string?: readonly Text[];
  boolean?: readonly Flag[];
  /** Options with a value that may be given many times. */
  collect?: readonly List[];
}

type Args<Text extends string, Flag extends string, List extends string> =
  & { _: string[] }
  & Partial<Record<Exclude<Text, List>, string>>
  & Record<Flag, boolean>
  & Record<List, string[]>;

/** Unlike the original, it refuses an unknown option, a missing value and a value for a flag. */
export function parseArgs<
  Text extends string = never,
  Flag extends string = never,
  List extends string = never,
>(args: string[], spec: Options<Text, Flag, List>): Args<Text, Flag, List> {
  const options = Object.fromEntries([
    ...(spec.string ?? []).map((name) => [name, { type: "string" }]),
    ...(spec.boolean ?? []).map((name) => [name, { type: "boolean", default: false }]),
    ...(spec.collect ?? []).map((name) => [name, { type: "string", multiple: true, default: [] }]),
  ]);
  const known = Object.keys(options);
  for (const token of parseNodeArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind !== "option") continue;
    if (token.value === "") throw new InputError(`The value of ${token.rawName} is empty`);
    if (known.includes(token.name)) continue;
    const hint = known.length > 0 ? `; the nearest is --${nearest(token.name, known)}` : "";
    throw new InputError(`Unknown option ${token.rawName}${hint}`);
  }
  try {
    const { values, positionals } = parseNodeArgs({ args, options, allowPositionals: true });
    return { ...values, _: positionals } as Args<Text, Flag, List>;
  } catch (error) {
    throw new InputError((error as Error).message);
  }
}

const MOST_THREADS = 1024;

/** The value of `--threads`: all cores unless it is given. */
export function parseThreads(text: string | undefined): number {
  if (text === undefined) return navigator.hardwareConcurrency;
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MOST_THREADS) return Number(text);
  throw new InputError(`--threads must be a whole number from 1 to ${MOST_THREADS}, not "${text}"`);
}
