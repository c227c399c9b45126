/**
 * Gathers a browser script and all that it imports, from this project and from the installed npm
 * packages. A bundler would need a native binary and the right to run it; the browser can do the
 * linking itself, given the sources and an import map.
 */
import { createRequire, stripTypeScriptTypes } from "node:module";
import { pathToFileURL } from "node:url";

/** A static import or re-export, at the start of a line or after a comment, and its specifier. */
const IMPORT =
  /(?<=^|\*\/ )(import\s*|(?:import|export)\s[\w\s{},*$]*?\bfrom\s*)["']([^"']+)["']/gm;
const RELATIVE_REQUIRE = /\brequire\(["'](\.[^"']+)["']\)/g;

/** The source of each module, by the name under which the others import it. */
export async function linkModules(entry: URL): Promise<Record<string, string>> {
  const urls = [entry.href];
  const modules: Record<string, string> = {};
  for (const [index, url] of urls.entries()) {
    const source = await readAsModule(url);
    modules[`module${index}`] = source.replace(IMPORT, (_, clause, specifier) => {
      const target = resolve(specifier, url);
      if (!urls.includes(target)) urls.push(target);
      return `${clause}"module${urls.indexOf(target)}"`;
    });
  }
  return modules;
}

function resolve(specifier: string, importer: string): string {
  if (specifier.startsWith("@kitware/")) return import.meta.resolve(specifier);
  if (/^\..*\.[jt]s$/.test(specifier)) return new URL(specifier, importer).href;
  const require = createRequire(importer);
  // A package that has an ES module beside its CommonJS one names it in its manifest.
  const esm = !specifier.startsWith(".") && require(`${specifier}/package.json`).module;
  return pathToFileURL(require.resolve(esm ? `${specifier}/${esm}` : specifier)).href;
}

async function readAsModule(url: string): Promise<string> {
  const text = await Deno.readTextFile(new URL(url));
  const source = (url.endsWith(".ts") ? stripTypeScriptTypes(text, { mode: "strip" }) : text)
    .replace(/^\/\/# sourceMappingURL=.*/m, "");
  return /(^|\*\/ )(import|export)\b/m.test(source) ? source : fromCommonJs(source);
}

function fromCommonJs(source: string): string {
  const imports: string[] = [];
  const body = source.replace(RELATIVE_REQUIRE, (_, specifier) => {
    const name = `required${imports.length}`;
    imports.push(`import ${name} from "${specifier}";`);
    return name;
  });
  const prologue = "const module = { exports: {} }, exports = module.exports;";
  return [...imports, prologue, body, "export default module.exports;"].join("\n");
}
