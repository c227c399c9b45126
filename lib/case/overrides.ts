/** `--set KEY=VALUE`: changes to a case as it was written, before it is checked. */
import { parse } from "smol-toml";
import { InputError } from "../std/errors.ts";
import { whyNotSettable } from "./parameters.ts";

type Tree = Record<string, unknown>;

/** A TOML value, or else a text, so that a unit or a name needs no quotes. */
function readValue(text: string): unknown {
  try {
    return parse(`value = ${text}`).value;
  } catch {
    const list = text.match(/^\[([^()[\]{}"']*)\]$/);
    return list ? list[1].split(",").map((item) => readValue(item.trim())) : text;
  }
}

function isTree(value: unknown): value is Tree {
  return typeof value === "object" && value !== null;
}

/** Sets a key such as `time.end`, `body[0].radius` or `body.0.radius`, in place. */
export function applyOverride(root: unknown, override: string): void {
  const refuse = (cause: string): InputError => new InputError(`--set ${override}: ${cause}`);
  const [, key, value] = override.match(/^([^=]*)=(.*)$/s) ?? [];
  const path = key?.trim().replace(/\[(\d+)\]/g, ".$1").split(".");
  if (!path?.every((part) => /^[a-z\d][\w-]*$/i.test(part))) {
    throw refuse("expected KEY=VALUE, such as time.end=2 or body[0].radius=0.1");
  }
  if (/^\s*".*\\/.test(value) && readValue(value) === value) {
    throw refuse("in double quotes a backslash starts an escape; write / between folders");
  }
  const objection = whyNotSettable(root, path);
  if (objection) throw refuse(objection);
  let node = root;
  for (const [depth, part] of path.entries()) {
    const parent = path.slice(0, depth).join(".") || "the case";
    if (!isTree(node)) throw refuse(`${parent} is not a list or a table; set it as a whole`);
    if (Array.isArray(node) && !(/^\d+$/.test(part) && Number(part) < node.length)) {
      throw refuse(`${parent} is a list of ${node.length}; number its items from 0: ${parent}[0]`);
    }
    if (depth === path.length - 1) node[part] = readValue(value.trim());
    else if (!Object.hasOwn(node, part)) node[part] = /^\d/.test(path[depth + 1]) ? undefined : {};
    node = node[part];
  }
}
