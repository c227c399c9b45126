/** A task for tests, in a module that a worker can import. */
import { RunError } from "../../std/errors.ts";
import { declareTask } from "../tasks.ts";

export const NEGATE = declareTask(import.meta.url, negate);

/** The pause, in milliseconds, leaves the other threads time to take their share. */
function negate({ values, pause }: { values: Float64Array; pause: number }) {
  if (values.some(Number.isNaN)) throw new RunError("not a number");
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
  return { values: values.map((x) => -x), isWorker: "WorkerGlobalScope" in globalThis };
}
