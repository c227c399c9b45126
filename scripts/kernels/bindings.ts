/** Writes the TypeScript side of the kernels from their sources: calls, structs and constants. */

interface Member {
  name: string;
  type: string;
}

const HEADER = "// Written by `deno task kernels` from ../assembly. Do not edit.\n";
const FIELDS = ["AnyField", "Doubles", "Floats"];
/** AssemblyScript aligns each member to its own size. */
const SIZES: Record<string, number> = { bool: 1, i32: 4, f32: 4, usize: 4, f64: 8 };
const SETTERS: Record<string, string> = {
  i32: "setInt32",
  usize: "setUint32",
  f32: "setFloat32",
  f64: "setFloat64",
};
const COMMENT = String.raw`(/\*\*(?:(?!\*/)[^])*\*/\n)?`;

function membersOf(text: string): Member[] {
  const bare = text.replace(/\/\*[^]*?\*\//g, "");
  return [...bare.matchAll(/(\w+): (\w+)/g)].map(([, name, type]) => ({ name, type }));
}

function typeLiteral(members: Member[]): string {
  if (members.length === 0) return "Record<string, never>";
  const typeOf = (type: string): string =>
    FIELDS.includes(type) ? type : type === "bool" ? "boolean" : "number";
  return `{ ${members.map(({ name, type }) => `${name}: ${typeOf(type)}`).join("; ")} }`;
}

function call(name: string, source: string): string {
  const found = source.match(new RegExp(`${COMMENT}export function ${name}\\(([^)]*)\\)`));
  if (!found) throw new Error(`Cannot find the kernel "${name}"`);
  const [start, end, ...members] = membersOf(found[2]);
  if (start?.name !== "start" || end?.name !== "end") {
    throw new Error(`The kernel "${name}" must take start and end first`);
  }
  const onGrid = ["block", "patch"].includes(members[0]?.name), named = members.slice(+onGrid);
  const order = JSON.stringify(named.map((member) => member.name));
  const binder = onGrid ? "gridKernel" : "teamKernel";
  return `${found[1] ?? ""}export const ${name} = ${binder}<${
    typeLiteral(named)
  }>("${name}", ${order});\n`;
}

function struct(name: string, members: Member[]): string {
  let end = 0;
  const places = members.map(({ name: member, type }) => {
    const kind = FIELDS.includes(type) ? "usize" : type, size = SIZES[kind];
    if (!size) throw new Error(`${name}.${member}: a struct cannot hold a ${type}`);
    const offset = Math.ceil(end / size) * size;
    end = offset + size;
    const value = FIELDS.includes(type) ? `record.${member}.address` : `record.${member}`;
    const write = type === "bool"
      ? `view.setUint8(at + ${offset}, +${value});`
      : `view.${SETTERS[kind]}(at + ${offset}, ${value}, true);`;
    return { offset: `${member}: ${offset}`, write };
  });
  const offsets = places.map(({ offset }) => offset).join(", ");
  const writes = places.map(({ write }) => write).join("\n");
  return `export const ${name} = struct<${typeLiteral(members)}>(${end}, { ${offsets} },
    (view, at, record) => {\n${writes}\n});\n`;
}

function withImports(body: string): string {
  const isUsed = (name: string): boolean => new RegExp(`\\b${name}\\b[<;\\s]`).test(body);
  const names = ["AnyField", "Doubles", "Floats", "gridKernel", "struct", "teamKernel"];
  const list = names.filter(isUsed).map((name) => FIELDS.includes(name) ? `type ${name}` : name);
  return `${HEADER}import { ${list.join(", ")} } from "../binding.ts";\n\n${body}`;
}

/** A function with named arguments for each kernel that the module exports. */
export function writeCalls(module: string, read: (name: string) => string): string {
  const calls = [...module.matchAll(/export \{([^}]*)\} from "\.\/([\w/]+)"/g)]
    .flatMap(([, names, file]) => names.match(/\w+/g)!.map((name) => call(name, read(file))));
  return withImports(calls.join("\n"));
}

/** The layout of each `@unmanaged` class that is not `@final`, and each exported size or offset. */
export function writeLayouts(sources: string[]): string {
  const all = sources.join("\n");
  const constants = [...all.matchAll(/^export const ([A-Z_]+): (?:usize|i32) = (\d+);/gm)]
    .map(([, name, value]) => `export const ${name} = ${value};\n`);
  const structs = [...all.matchAll(/@unmanaged\nexport class (\w+) \{([^}]*)\}/g)]
    .map(([, name, body]) => struct(name, membersOf(body)));
  return withImports([constants.join(""), ...structs].join("\n"));
}
