type Method = (...args: unknown[]) => unknown;

/** Adds up the time that each stage takes. Nothing in a run's state depends on it. */
export class Stopwatch {
  readonly seconds: Record<string, number> = {};
  /** What the stages within the current one have taken, which does not count for it. */
  private within = 0;

  /** From now on, each of these methods of `target` counts for the stage that is named beside it. */
  watch<T extends object>(target: T, stages: Partial<Record<keyof T, string>>): T {
    for (const [name, stage] of Object.entries(stages) as [string, string][]) {
      const method = (Reflect.get(target, name) as Method).bind(target);
      Reflect.set(target, name, (...args: unknown[]) => this.time(stage, () => method(...args)));
    }
    return target;
  }

  time<T>(stage: string, work: () => T): T {
    const start = performance.now(), outer = this.within;
    this.within = 0;
    const result = work(), taken = (performance.now() - start) / 1000;
    this.seconds[stage] = (this.seconds[stage] ?? 0) + taken - this.within;
    this.within = outer + taken;
    return result;
  }
}
