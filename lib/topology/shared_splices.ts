/**
 * Splices of different bodies, on a crew's threads at once. Each is made as if no other body were
 * there. Others only ever veto a result, so it is the same to the bit unless one would have.
 * A splice that is made by itself has the whole crew for its searches.
 */
import type { Front } from "../front/front.ts";
import { countFaces } from "../mesh/measures.ts";
import type { Surface } from "../mesh/surface.ts";
import { indexOfLarge } from "../parallel/share_out.ts";
import { type Crew, declareTask } from "../parallel/tasks.ts";
import { sum } from "../std/sum.ts";
import type { Contact } from "./detect/detection.ts";
import type { TopologySettings } from "./surgery/settings.ts";
import { type Splice, splice } from "./surgery/splice.ts";
import { findDisturbed } from "./surgery/surroundings.ts";

export interface Operation {
  parents: Front[];
  contact: Contact;
}

interface Made {
  /** Without its parents, which need not be sent back. */
  result: Splice;
  /** The children of each try that other bodies could have vetoed. */
  tried: Surface[][];
}

/** Of the triangles of all splices in a batch. One with more is made by itself. */
const LARGE_SHARE = 3 / 4;

const SPLICE_ALONE = declareTask(import.meta.url, spliceAlone);

function weightOf({ parents }: Operation): number {
  return sum(parents.map(countFaces));
}

function withParents(result: Splice, parents: Front[]): Splice {
  return "family" in result ? { ...result, family: { ...result.family, parents } } : result;
}

function spliceAlone(
  { parents, contact, settings }: Operation & { settings: TopologySettings },
): Made {
  const tried: Surface[][] = [];
  const result = splice(parents, contact, settings, (children) => (tried.push(children), false));
  return { result: withParents(result, []), tried };
}

/** The first operation on each body. */
function independent(operations: Operation[]): Operation[] {
  const seen = new Set<number>();
  return operations.filter(({ contact: { bodies } }) => {
    const isFirst = !bodies.some((id) => seen.has(id));
    for (const id of bodies) seen.add(id);
    return isFirst;
  });
}

export class SharedSplices {
  readonly #made = new Map<Contact, Made>();

  constructor(private readonly crew: Crew, private readonly settings: TopologySettings) {}

  /** One splice among all `bodies`. `upcoming` lists those that are likely to be asked for next. */
  splice(operation: Operation, bodies: Front[], upcoming: () => Operation[]): Splice {
    const { parents, contact } = operation, { settings } = this;
    const disturbs = (children: Surface[]): boolean =>
      findDisturbed(parents, children, bodies, settings.space).length > 0;
    if (this.crew.size > 1 && !this.#made.has(contact)) this.#makeAhead([operation, ...upcoming()]);
    const made = this.#made.get(contact);
    this.#made.delete(contact);
    return made && !made.tried.some(disturbs)
      ? withParents(made.result, parents)
      : splice(parents, contact, { ...settings, crew: this.crew }, disturbs);
  }

  #makeAhead(operations: Operation[]): void {
    const all = independent(operations).filter(({ contact }) => !this.#made.has(contact));
    const large = indexOfLarge(all.map(weightOf), LARGE_SHARE);
    const batch = all.filter((_, n) => n !== large);
    if (batch.length < 2) return;
    const settings = { ...this.settings, criterion: undefined, nozzles: undefined };
    this.crew.shareOut(
      SPLICE_ALONE,
      batch.map((operation) => ({ ...operation, settings })),
      batch.map(weightOf),
    ).forEach((made, n) => this.#made.set(batch[n].contact, made));
  }
}
