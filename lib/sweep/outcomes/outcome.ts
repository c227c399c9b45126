/** What became of a run's drops, in one word. */
import { max, min, sum } from "d3-array";
import type { RunData } from "../../run/read_run.ts";
import type { Row } from "../../simulation/diagnostics.ts";

/** A body counts as a drop above this share of the whole volume or, in a swarm, of the largest. */
const LEAST_SHARE = { whole: 1e-3, largest: 1e-2 };

export const MEASURED_OUTCOMES = ["merged", "separated", "intact", "broke up"] as const;
export const OUTCOMES = [...MEASURED_OUTCOMES, "gone", "no bodies"] as const;

export interface Outcome {
  kind: typeof OUTCOMES[number];
  /** At the end. */
  drops: number;
  /** Merged, but with the energy to make the first drops' surfaces again. */
  isOpen: boolean;
}

/** For each body, the drops from which it has its fluid. A fragment hands none on. */
function tracedOrigins({ events }: RunData, isFragment: (id: number) => boolean) {
  const origins = new Map<number, number[]>();
  const originsOf = (id: number): number[] => origins.get(id) ?? [id];
  for (const { parents, children } of events) {
    const all = new Set(parents.filter((id) => !isFragment(id)).flatMap(originsOf));
    for (const id of children) origins.set(id, [...all].sort((a, b) => a - b));
  }
  return originsOf;
}

function canSeparate({ series, case: { fluid } }: RunData): boolean {
  const [first, last] = [series[0], series.at(-1)!];
  const speed = Math.hypot(last.velocity_x, last.velocity_y, last.velocity_z);
  const ofFlight = fluid.disperse.density * last.volume * speed * speed / 2;
  const free = last.surface_energy + last.kinetic_energy - ofFlight;
  return first.surface_energy > 0 && free > first.surface_energy;
}

/** A drop at the end. */
interface Drop {
  volume: number;
  origins: number[];
}

/** More than satellites must have left a merged drop: half the volume of its smallest parent. */
function hasSeparated(drop: Drop, drops: Drop[], firstVolumes: Map<number, number>): boolean {
  const kin = drops.filter(({ origins }) => origins.some((id) => drop.origins.includes(id)));
  const shed = sum(kin, ({ volume }) => volume) - max(kin, ({ volume }) => volume)!;
  return shed > (min(drop.origins, (id) => firstVolumes.get(id)) ?? 0) / 2;
}

function kindOf(drops: Drop[], bodies: Row[]): Outcome["kind"] {
  const merged = drops.filter(({ origins }) => origins.length > 1);
  if (merged.length > 0) {
    const firstVolumes = new Map(bodies.toReversed().map(({ id, volume }) => [id, volume]));
    return merged.some((drop) => hasSeparated(drop, drops, firstVolumes)) ? "separated" : "merged";
  }
  const origins = drops.flatMap((drop) => drop.origins);
  if (new Set(origins).size < origins.length) return "broke up";
  return drops.length > 0 ? "intact" : bodies.length > 0 ? "gone" : "no bodies";
}

export function outcomeOf(run: RunData): Outcome {
  const { series, bodies } = run;
  const least = Math.min(
    LEAST_SHARE.whole * max(series, ({ volume }) => volume)!,
    LEAST_SHARE.largest * (max(bodies, ({ volume }) => volume) ?? 0),
  );
  const counted = bodies.filter(({ volume }) => volume > least);
  const [seen, large] = [bodies, counted].map((rows) => new Set(rows.map(({ id }) => id)));
  const originsOf = tracedOrigins(run, (id) => seen.has(id) && !large.has(id));
  const drops = counted.filter(({ time }) => time === series.at(-1)!.time)
    .map(({ id, volume }) => ({ volume, origins: originsOf(id) }));
  const kind = kindOf(drops, bodies);
  return { kind, drops: drops.length, isOpen: kind === "merged" && canSeparate(run) };
}

export function describeOutcome({ kind, drops, isOpen }: Outcome): string {
  return kind + (drops > 1 ? `, ${drops} drops` : "") + (isOpen ? ", but may yet separate" : "");
}
