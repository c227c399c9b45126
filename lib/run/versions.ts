/** `deno pack` turns the sources into JavaScript, and `deno.json` into `package.json`. */
const manifest = import.meta.url.endsWith(".js") ? "package.json" : "deno.json";
const project = JSON.parse(Deno.readTextFileSync(new URL(`../../${manifest}`, import.meta.url)));

/** What made a result. */
export const VERSIONS: Record<"pinchoff" | "deno" | "v8" | "platform", string> = {
  pinchoff: project.version,
  deno: Deno.version.deno,
  v8: Deno.version.v8,
  platform: Deno.build.target,
};
