/** Adds up the time that each stage takes. Nothing in a run's state depends on it. */
export class Stopwatch {
  readonly seconds: Record<string, number> = {};

  time<T>(stage: string, work: () => T): T {
    const start = performance.now();
    const result = work();
    this.seconds[stage] = (this.seconds[stage] ?? 0) + (performance.now() - start) / 1000;
    return result;
  }
}
