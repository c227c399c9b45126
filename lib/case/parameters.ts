/**
 * Named values that the rest of a case uses as `$name`, so that one key, such as a Weber number,
 * can set several. They are substituted before the case is checked.
 */
import { z } from "zod";
import { InputError } from "../std/errors.ts";
import { nearest } from "../std/nearest.ts";
import { expecting, keyName } from "./case_parts.ts";

type Value = number | string | boolean;
type Tree = Record<string, unknown>;

const NAME = /^[a-z]\w*$/i;
const USE = /\$(\w*)/g;
/** Each use can double a text's length. */
const LONGEST_TEXT = 10_000;
/** Keys that hold paths, in which a `$` is only a character. */
const PATHS = ["file", "$schema"];

export const parametersTable = z.record(
  z.string(),
  z.union([z.number(), z.string(), z.boolean()], expecting("a number, a text, true or false")),
  expecting("a table of names and values"),
).optional().describe("Values that any text of the case may use as $name");

function isTree(value: unknown): value is Tree {
  return typeof value === "object" && value !== null && !(value instanceof Date);
}

function unknownName(name: string, table: Tree): string {
  const names = Object.keys(table);
  return `there is no parameter "${name}"` +
    (names.length > 0 ? `; the nearest is "${nearest(name, names)}"` : "");
}

class Substitution {
  readonly #resolved = new Map<string, Value>();
  readonly #pending = new Set<string>();

  constructor(private readonly table: Record<string, Value>) {}

  valueOf(name: string, place: string): Value {
    if (!Object.hasOwn(this.table, name)) {
      throw new InputError(`${place}: ${unknownName(name, this.table)}`);
    }
    if (!this.#resolved.has(name)) {
      if (this.#pending.has(name)) throw new InputError(`${place}: $${name} depends on itself`);
      this.#pending.add(name);
      const given = this.table[name];
      const value = typeof given === "string" ? this.#inText(given, `parameters.${name}`) : given;
      this.#resolved.set(name, value);
    }
    return this.#resolved.get(name)!;
  }

  /** A text that is one name becomes its value. In a formula, a value stands in brackets. */
  #inText(text: string, place: string): Value {
    const alone = /^\s*\$(\w+)\s*$/.exec(text);
    if (alone) return this.valueOf(alone[1], place);
    const result = text.replace(USE, (_, name) => `(${this.valueOf(name, place)})`);
    if (result === text || result.length <= LONGEST_TEXT) return result;
    throw new InputError(`${place}: its parameters make it over ${LONGEST_TEXT} characters long`);
  }

  inTree(node: unknown, path: PropertyKey[]): unknown {
    if (typeof node === "string") return this.#inText(node, keyName(path));
    if (Array.isArray(node)) return node.map((item, index) => this.inTree(item, [...path, index]));
    if (!isTree(node)) return node;
    return Object.fromEntries(
      Object.entries(node).map(([key, item]) =>
        [key, PATHS.includes(key) ? item : this.inTree(item, [...path, key])] as const
      ),
    );
  }
}

/** The case with each `$name` replaced. A faulty table is left for the schema to describe. */
export function substituteParameters(written: unknown): unknown {
  if (!isTree(written)) return written;
  const { parameters, ...rest } = written;
  const table = parametersTable.safeParse(parameters, { jitless: true }).data;
  if (!table) return written;
  const substitution = new Substitution(table);
  for (const name of Object.keys(table)) {
    if (!NAME.test(name)) {
      throw new InputError(`parameters: "${name}" must be a letter, then letters, digits or _`);
    }
    substitution.valueOf(name, "parameters");
  }
  return { ...substitution.inTree(rest, []) as Tree, parameters };
}

/** Why `--set` may not set this key, if so: a misspelt parameter would change nothing. */
export function whyNotSettable(written: unknown, [key, name]: string[]): string | undefined {
  if (key !== "parameters" || name === undefined || !isTree(written)) return undefined;
  const table = isTree(written.parameters) ? written.parameters : {};
  return Object.hasOwn(table, name) ? undefined : unknownName(name, table);
}
