import project from "../../deno.json" with { type: "json" };

/** What made a result. */
export const VERSIONS: Record<"pinchoff" | "deno" | "v8" | "platform", string> = {
  pinchoff: project.version,
  deno: Deno.version.deno,
  v8: Deno.version.v8,
  platform: Deno.build.target,
};
