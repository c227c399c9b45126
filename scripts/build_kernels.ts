/** Compiles each `lib/kernels/assembly/<name>_module.ts` to `lib/kernels/<name>.wasm`, and writes the bindings. */
import asc from "assemblyscript/asc";
import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { writeCalls, writeLayouts } from "./kernels/bindings.ts";

const KERNELS = join(import.meta.dirname!, "../lib/kernels");
const SUFFIX = "_module.ts";
const OPTIONS = [
  "-O3",
  "--runtime",
  "stub",
  "--noAssert",
  "--disableWarning",
  "201",
  "--use",
  "abort=",
  "--enable",
  "simd",
];
const SHARED_MEMORY = [
  ...["--enable", "threads", "--importMemory", "--sharedMemory", "--noExportMemory"],
  ...["--initialMemory", "1", "--maximumMemory", "65536"],
];

/** The sources are valid TypeScript, which has no decorators on functions and marks types. */
function toAssemblyScript(source: string): string {
  return source.replace(/^\/\/ @inline$/gm, "@inline").replace(/\btype (?=\w+(,| })|\{)/g, "");
}

function readSource(file: string, directory: string): string | null {
  try {
    return toAssemblyScript(Deno.readTextFileSync(resolve(directory, file)));
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return null;
    throw error;
  }
}

async function build(name: string): Promise<void> {
  const { error, stderr } = await asc.main([
    `assembly/${name}${SUFFIX}`,
    ...["--baseDir", KERNELS, "--outFile", `${name}.wasm`],
    ...OPTIONS,
    ...(name === "kernels" ? [...SHARED_MEMORY, "--debug"] : []),
  ], { readFile: readSource });
  if (error) throw new Error(`Cannot compile ${name}: ${error.message}\n${stderr}`);
}

const modules = [...Deno.readDirSync(join(KERNELS, "assembly"))]
  .filter((entry) => entry.name.endsWith(SUFFIX))
  .map((entry) => entry.name.slice(0, -SUFFIX.length));
for (const name of Deno.args.length > 0 ? Deno.args : modules) await build(name);

const read = (name: string): string => Deno.readTextFileSync(join(KERNELS, `assembly/${name}.ts`));
const names = readdirSync(join(KERNELS, "assembly"), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".ts") && !name.startsWith("search")).map((name) =>
    name.slice(0, -".ts".length)
  );
Deno.writeTextFileSync(
  join(KERNELS, "generated/calls.ts"),
  writeCalls(read("kernels_module"), read),
);
Deno.writeTextFileSync(join(KERNELS, "generated/layouts.ts"), writeLayouts(names.sort().map(read)));
