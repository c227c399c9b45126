/** What became of a run's drops, in one word. */
import { max, min, sum } from "d3-array";
import { axesSpanned, copiesOf, isPool } from "../../run/body_sizes.ts";
import type { RunData } from "../../run/read_run.ts";
import type { Row } from "../../simulation/diagnostics.ts";

/** A body counts as a drop above this share of the whole volume or, in a swarm, of the largest. */
const LEAST_SHARE = { whole: 1e-3, largest: 1e-2 };

export const MEASURED_OUTCOMES = [
  "merged",
  "separated",
  "intact",
  "broke up",
  "burst",
  "deposited",
  "rebounded",
] as const;
export const OUTCOMES = [...MEASURED_OUTCOMES, "gone", "no bodies"] as const;

export interface Outcome {
  kind: typeof OUTCOMES[number];
  /** At the end, without pools. */
  drops: number;
  /** Merged, but with the energy to make the first drops' surfaces again. */
  isOpen: boolean;
}

/** What a body has been through since the start. */
interface Past {
  /** The first bodies from which it has its fluid. */
  origins: number[];
  /** The kinds of event. One that joined it to its own image, or parted them, is such as "image breakup". */
  events: Set<string>;
}

/** A body at its last row. */
interface Drop extends Past {
  row: Row;
  /** The first rows of its origins. */
  parents: Row[];
}

/** A fragment hands no past on. */
function tracePasts(
  { events }: RunData,
  isFragment: (id: number) => boolean,
): (id: number) => Past {
  const pasts = new Map<number, Past>();
  const pastOf = (id: number): Past => pasts.get(id) ?? { origins: [id], events: new Set() };
  for (const { kind, parents, children } of events) {
    const before = parents.filter((id) => !isFragment(id)).map(pastOf);
    const isWithImage = parents.length === 1 &&
      (kind === "coalescence" || kind === "breakup" && children.length === 1);
    const past = {
      origins: [...new Set(before.flatMap(({ origins }) => origins))],
      events: new Set([
        ...before.flatMap(({ events }) => [...events]),
        isWithImage ? `image ${kind}` : kind,
      ]),
    };
    for (const id of children) pasts.set(id, past);
  }
  return pastOf;
}

function canSeparate({ series, case: { fluid } }: RunData, drops: Drop[]): boolean {
  const [first, last] = [series[0], series.at(-1)!];
  // The mean velocity of a piece that ends on a mirror is no flight.
  const flies = drops.every(({ row }) => copiesOf(row) === 1);
  const speed = flies ? Math.hypot(last.velocity_x, last.velocity_y, last.velocity_z) : 0;
  const ofFlight = fluid.disperse.density * last.volume * speed * speed / 2;
  const free = last.surface_energy + last.kinetic_energy - ofFlight;
  return first.surface_energy > 0 && free > first.surface_energy;
}

const sizeOf = ({ volume }: Row): number => Math.abs(volume);

/** Grows with each mirror image or periodic image that a body is joined to. */
function joinsOf(run: RunData, body: Row): number {
  return copiesOf(body) << axesSpanned(run.case, body).length;
}

/** More than satellites must have left a merged drop: half the volume of its smallest parent. */
function hasSeparated(
  drop: Drop,
  drops: Drop[],
  run: RunData,
): boolean {
  const { parents } = drop;
  const half = (min(parents, sizeOf) ?? 0) / 2;
  if (drop.origins.length === 1) {
    // It has met its own image, and has left it if it is joined to no more images than at first.
    return sizeOf(drop.row) > half &&
      parents.some((first) => joinsOf(run, drop.row) <= joinsOf(run, first));
  }
  const kin = drops.filter(({ origins }) => origins.some((id) => drop.origins.includes(id)));
  return sum(kin, ({ row }) => sizeOf(row)) - max(kin, ({ row }) => sizeOf(row))! > half;
}

/** `drops` are the bodies at the end, and `departed` those that have left the box. */
function kindOf(run: RunData, drops: Drop[], departed: Drop[]): Outcome["kind"] {
  if (run.bodies.length === 0) return "no bodies";
  const holdsCavity = (drop: Drop): boolean => drop.parents.some(({ volume }) => volume < 0);
  if (drops.some((drop) => drop.events.has("burst") && holdsCavity(drop))) return "burst";
  const merged = drops.filter(({ origins, events }) =>
    origins.length > 1 || events.has("image coalescence")
  );
  if (merged.length > 0) {
    return merged.some((drop) => hasSeparated(drop, drops, run)) ? "separated" : "merged";
  }
  if (drops.length === 0) return "gone";
  const origins = [...drops, ...departed].flatMap((drop) => drop.origins);
  // A thread's first drop is its own neighbour, and a film opens without parting.
  const hasOpened = (drop: Drop): boolean =>
    drop.parents.some((first) =>
      drop.events.has("image breakup") && joinsOf(run, drop.row) < joinsOf(run, first) ||
      drop.events.has("rupture") && isPool(run.case, first)
    );
  if (new Set(origins).size < origins.length || drops.some(hasOpened)) return "broke up";
  const landed = drops.filter((drop) =>
    drop.events.has("wetting") && !drop.parents.some((first) => first.wetted_area)
  );
  if (landed.length === 0) return "intact";
  return landed.some(({ row }) => row.wetted_area) ? "deposited" : "rebounded";
}

/** The rows of pools and of bodies that are no fragments. Cavities count if the run starts with some and no drops. */
function countedRows({ series, bodies, case: setup }: RunData): Row[] {
  const free = bodies.filter((row) => !isPool(setup, row));
  const first = free.filter(({ time }) => time === series[0].time);
  const size = first.length > 0 && first.every(({ volume }) => volume < 0)
    ? sizeOf
    : (row: Row) => row.volume;
  const totals = [...Map.groupBy(free, ({ time }) => time).values()].map((rows) => sum(rows, size));
  const least = Math.min(
    LEAST_SHARE.whole * (max(totals) ?? 0),
    LEAST_SHARE.largest * (max(free, size) ?? 0),
  );
  return bodies.filter((row) => isPool(setup, row) || size(row) > Math.max(least, 0));
}

export function outcomeOf(run: RunData): Outcome {
  const { series, bodies, events } = run, counted = countedRows(run);
  const [seen, large] = [bodies, counted].map((rows) => new Set(rows.map(({ id }) => id)));
  const pastOf = tracePasts(run, (id) => seen.has(id) && !large.has(id));
  const firstRows = new Map(bodies.toReversed().map((row) => [row.id, row]));
  const last = [...new Map(counted.map((row) => [row.id, row])).values()]
    .map((row): Drop => {
      const past = pastOf(row.id);
      return {
        row,
        ...past,
        parents: past.origins.map((id) => firstRows.get(id)).filter((first) => first !== undefined),
      };
    });
  const removed = new Set(
    events.filter(({ kind }) => kind === "removed").flatMap(({ parents }) => parents),
  );
  const present = last.filter(({ row }) => row.time === series.at(-1)!.time);
  const kind = kindOf(run, present, last.filter(({ row }) => removed.has(row.id)));
  const drops = present.filter(({ row }) => !isPool(run.case, row));
  const isOpen = kind === "merged" && drops.length === present.length && canSeparate(run, drops);
  return { kind, drops: drops.length, isOpen };
}

export function describeOutcome({ kind, drops, isOpen }: Outcome): string {
  return kind + (drops > 1 ? `, ${drops} drops` : "") + (isOpen ? ", but may yet separate" : "");
}
