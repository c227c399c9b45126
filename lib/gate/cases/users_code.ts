/** A case's checks are a user's code, which may fail in any way. None may look like success. */
import { InputError, RunError } from "../../std/errors.ts";

/** The text of an expected error, and the stack of any other, which points into the checks. */
export function explain(error: unknown): string {
  if (!(error instanceof Error)) return `The case threw ${Deno.inspect(error)}`;
  if ((error instanceof InputError || error instanceof RunError) && error.message) {
    return error.message;
  }
  return (error.stack || String(error) || "An error").split("\n").slice(0, 6).join("\n");
}

/** Makes `Deno.exit` and `process.exit` throw on this thread. Returns what undoes that. */
export function forbidExit(): () => void {
  const { exit } = Deno;
  Deno.exit = (): never => {
    throw new Error("The case tried to exit, which would leave it unjudged");
  };
  return () => Deno.exit = exit;
}

export async function withoutExit<T>(work: () => Promise<T>): Promise<T> {
  const allowExit = forbidExit();
  try {
    return await work();
  } finally {
    allowExit();
  }
}
