import { dirname, join, relative } from "node:path";
import { assertEquals } from "./std/assert.ts";

/** From the top down. A folder may import from itself and from those before it. */
const LAYERS = `
  std parallel kernels/assembly kernels kernels/generated grid flow
  mesh mesh/search mesh/remesh front coupling
  topology/detect topology/contact topology/marching_cubes topology/surgery topology
  case simulation formats run report sweep gate
`.trim().split(/\s+/);
const MOST_FILES = 16;

/** A sub-folder that is not listed is part of its parent's layer. */
function layerOf(file) {
  for (let folder = dirname(file); folder !== "."; folder = dirname(folder)) {
    if (LAYERS.includes(folder)) return LAYERS.indexOf(folder);
  }
}

function importsOf(file, text) {
  return [...text.matchAll(/(?:from |import\(?) ?"(\.[^"]*\.ts)"/g)]
    .map(([, path]) => join(dirname(file), path));
}

/** `sources` has the text of each file, by its path from this folder. */
function breaches(sources) {
  return Object.entries(sources).flatMap(([file, text]) => {
    if (layerOf(file) === undefined) return [`${file} is in no layer`];
    return importsOf(file, text)
      .filter((other) => other.includes("testing/") || !(layerOf(other) <= layerOf(file)))
      .map((other) => `${file} imports ${other}`);
  });
}

function cycles(sources) {
  const done = new Set(), found = [];
  const visit = (file, path) => {
    if (path.includes(file)) found.push([...path.slice(path.indexOf(file)), file].join(" > "));
    if (path.includes(file) || done.has(file)) return;
    for (const next of importsOf(file, sources[file] ?? "")) visit(next, [...path, file]);
    done.add(file);
  };
  for (const file of Object.keys(sources)) visit(file, []);
  return found;
}

function sourcesIn(folder) {
  return [...Deno.readDirSync(folder)].flatMap(({ name, isDirectory }) => {
    const path = join(folder, name);
    if (isDirectory) return ["testing", "fixtures"].includes(name) ? [] : sourcesIn(path);
    const isSource = name.endsWith(".ts") && !name.endsWith("_test.ts");
    return isSource ? [[relative(import.meta.dirname, path), Deno.readTextFileSync(path)]] : [];
  });
}

const SOURCES = Object.fromEntries(sourcesIn(import.meta.dirname));

Deno.test("a folder imports only from those above it", () => {
  assertEquals(breaches(SOURCES), []);
});

Deno.test("no files import each other", () => {
  assertEquals(cycles(SOURCES), []);
});

Deno.test("no folder has grown past one job", () => {
  const folders = Object.entries(Object.groupBy(Object.keys(SOURCES), dirname));
  assertEquals(folders.filter(([, files]) => files.length > MOST_FILES).map(([name]) => name), []);
});

Deno.test("an import from below, a stray folder and a cycle are each found", () => {
  const sources = {
    "grid/a.ts": 'import type { B } from "../flow/b.ts";',
    "flow/b.ts": 'export { a } from "../grid/a.ts";',
    "stray/c.ts": "",
  };
  assertEquals(breaches(sources), ["grid/a.ts imports flow/b.ts", "stray/c.ts is in no layer"]);
  assertEquals(cycles(sources), ["grid/a.ts > flow/b.ts > grid/a.ts"]);
});
