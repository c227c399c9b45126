import { InputError } from "./errors.ts";

/** Earlier ones lack `stripTypeScriptTypes`, or the locks on files. */
const OLDEST = "2.8.3";

export function requireDeno(version: string = Deno.version.deno): void {
  if (version.localeCompare(OLDEST, "en", { numeric: true }) >= 0) return;
  throw new InputError(
    `Pinchoff needs Deno ${OLDEST} or later, and this is ${version}. ` +
      "Run `deno upgrade`, or `npm install -g deno`.",
  );
}
