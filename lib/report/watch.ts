/** Keeps a page fresh while the runs that it shows go on. */
import { join } from "node:path";
import { NAMES } from "../run/run_folder.ts";
import { InputError } from "../std/errors.ts";
import { exists } from "../std/files.ts";

const SHORTEST_PAUSE = 1000;
/** The pause is this many times what the page took to write, to leave the cores to the runs. */
const PAUSE_FACTOR = 4;
const SIGNALS = Deno.build.os === "windows" ? ["SIGINT"] as const : ["SIGINT", "SIGTERM"] as const;

/** Runs in a page that is being watched. It waits while the reader is at work in the page. */
export const RELOAD_SCRIPT = `
let touched = -Infinity;
for (const type of ["pointerdown", "wheel", "keydown"]) {
  addEventListener(type, () => touched = performance.now(), { capture: true, passive: true });
}
setInterval(() => performance.now() - touched > 15000 && !document.hidden && location.reload(), 5000);
`;

export interface Watched {
  /** Differs whenever there is something new to show. */
  state(): string;
  isOver(): boolean;
  /** A live page reloads itself. */
  write(isLive: boolean): Promise<void>;
}

export function stateOfRun(folder: string): string {
  return [NAMES.series, NAMES.front, NAMES.fields, NAMES.summary].map((name) => {
    try {
      return Deno.statSync(join(folder, name)).size;
    } catch {
      return "";
    }
  }).join();
}

export function hasEnded(folder: string): boolean {
  return exists(join(folder, NAMES.summary));
}

function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", wake);
      resolve();
    };
    const timer = setTimeout(wake, signal.aborted ? 0 : milliseconds);
    signal.addEventListener("abort", wake);
  });
}

/** Until the runs end, or Ctrl-C is pressed. The last page is a still one. */
export async function watch({ state, isOver, write }: Watched): Promise<void> {
  const stop = new AbortController(), abort = (): void => stop.abort();
  for (const name of SIGNALS) Deno.addSignalListener(name, abort);
  let [shown, complaint] = [undefined as string | undefined, ""];
  try {
    while (!stop.signal.aborted) {
      const began = performance.now();
      try {
        if (isOver()) break;
        const now = state();
        if (now !== shown) await write(true);
        shown = now;
      } catch (error) {
        // A run may not have begun yet, or be in the middle of a row.
        if (!(error instanceof InputError)) throw error;
        if (error.message !== complaint) console.error(`Waiting: ${complaint = error.message}`);
      }
      await pause(
        Math.max(SHORTEST_PAUSE, PAUSE_FACTOR * (performance.now() - began)),
        stop.signal,
      );
    }
  } finally {
    for (const name of SIGNALS) Deno.removeSignalListener(name, abort);
  }
  await write(false);
}
