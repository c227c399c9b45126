/** Progress on standard error: a bar on a terminal, occasional lines elsewhere. */
import { writeAll } from "../std/files.ts";

export interface Progress {
  time: number;
  end: number;
  steps: number;
  bodies: number;
  /** The largest speed in the flow, as it was a few steps ago at most. */
  maxSpeed?: number;
  /** At the mean pace since this process took up the run. */
  secondsLeft: number;
}

const BAR_WIDTH = 16;
const BAR_MILLISECONDS = 100;
const LINE_MILLISECONDS = 15_000;
/** The first steps say little about the pace. */
const FIRST_LINE_MILLISECONDS = 2000;
const CLEAR_LINE = "\r\x1b[K";

export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor(whole % 3600 / 60)} min`;
}

export function describeProgress(progress: Progress): string {
  const { time, end, steps, bodies, maxSpeed, secondsLeft } = progress;
  const [now, last] = [time, end].map((value) => Number(value.toPrecision(4)));
  return [
    `${Math.floor(100 * time / end)}%`,
    `${formatDuration(secondsLeft)} left`,
    `t = ${now} of ${last}`,
    `step ${steps}`,
    ...maxSpeed === undefined ? [] : [`top speed ${maxSpeed.toPrecision(3)}`],
    `${bodies} ${bodies === 1 ? "body" : "bodies"}`,
  ].join(", ");
}

/** In a narrow terminal the bar gives way to the numbers, and then the label does. */
function drawBar(label: string, progress: Progress): void {
  const bar = "#".repeat(BAR_WIDTH * progress.time / progress.end).padEnd(BAR_WIDTH, "-");
  const text = describeProgress(progress), room = (Deno.consoleSize().columns || 80) - 1;
  const line = [`${label} [${bar}] ${text}`, `${label}: ${text}`].find(({ length }) =>
    length <= room
  );
  writeAll(Deno.stderr, CLEAR_LINE + (line ?? text.slice(0, room)));
}

/** Pass `update` to a run as `onProgress`, and call `close` before printing anything else. */
export function showProgress(label: string): { update(progress: Progress): void; close(): void } {
  const onTerminal = Deno.stderr.isTerminal();
  let next = performance.now() + (onTerminal ? 0 : FIRST_LINE_MILLISECONDS);
  return {
    update(progress) {
      if (performance.now() < next && progress.time < progress.end) return;
      next = performance.now() + (onTerminal ? BAR_MILLISECONDS : LINE_MILLISECONDS);
      if (onTerminal) drawBar(label, progress);
      else console.error(`${label}: ${describeProgress(progress)}`);
    },
    close() {
      if (onTerminal) writeAll(Deno.stderr, CLEAR_LINE);
    },
  };
}
