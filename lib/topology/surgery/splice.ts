/**
 * The conservative reconstruction: cuts the contact out of the mesh, sews the rims, and puts the
 * volume back beside the seams. It uses no grid, so it works on gaps and sheets of any thinness.
 */
import type { Front } from "../../front/front.ts";
import { combine } from "../../mesh/components.ts";
import { genus, volume } from "../../mesh/measures.ts";
import type { Surface } from "../../mesh/surface.ts";
import { sum } from "../../std/sum.ts";
import { cutAround, type OpenSurface } from "./cut.ts";
import { type Contact, detectContacts } from "../detect/detection.ts";
import { type Family, isTooSmall, kindOf } from "./family.ts";
import { remeshSeam } from "./seam.ts";
import { divide, type Piece } from "./pieces.ts";
import type { TopologySettings } from "./settings.ts";
import { type Seeds, seedsOf, sheetsAround, sideOf, thresholdOf } from "./seeds.ts";
import { foreseeTopology, sew, type Wound } from "./sew.ts";
import { crossingVertices, findDisturbed } from "./surroundings.ts";
import { backgroundOf, windingBefore } from "../../mesh/search/winding.ts";

/** How far the cut goes past its seeds, in edges or thresholds, try by try. */
const RADII = [0.5, 0.8, 1.2, 2, 3, 5];
/** Those for a whole sheet, which has many seeds, and for the few at the heart of a contact. */
const NARROW_RADII = RADII.slice(0, 3), WIDE_RADII = RADII.slice(2);
/** What a cut of this radius severs is a neck, and not a film. */
const NECK_RADIUS = 1.2;
/** The share of the volume that one cut may move, where a smaller cut would do. */
const MOST_MOVED = 1 / 3;

/** In thresholds: the gap that a breakup tries to leave between its pieces. */
const CLEARANCE = 1.25;

export type Splice =
  | { outcome: "direct" | "grown"; family: Family }
  | { outcome: "futile" | "failed" };

/** What a cut would give, before the seams are remeshed. */
interface Draft {
  family: Family;
  pieces: Piece[];
  changesTopology: boolean;
  /** The share of the volume that would have to be put back. */
  moved: number;
}

/** Whether a body faces itself across continuous phase. */
export function isCrease({ bodies, kind }: Contact): boolean {
  return bodies[0] === bodies[1] && kind === "coalescence";
}

/** Whether the smaller of two parents has joined the other: there is one fewer of its sign. */
function isJoined({ parents, children }: Family): boolean {
  const [smaller] = parents.map(volume).sort((a, b) => Math.abs(a) - Math.abs(b));
  const count = (surfaces: Surface[]): number =>
    surfaces.filter((surface) => volume(surface) * smaller > 0).length;
  return count(children) < count(parents);
}

class Surgery {
  readonly #whole: Surface;
  readonly #seeds: Seeds;
  /** The vertices of crossing triangles, which every cut takes away too. */
  #tangle: number[] = [];
  #wasInvalid = false;

  constructor(
    readonly parents: Front[],
    readonly contact: Contact,
    readonly bodies: Front[],
    readonly settings: TopologySettings,
  ) {
    this.#whole = combine(parents);
    const offset = parents.length > 1 ? parents[0].triangles.length / 3 : 0;
    this.#seeds = seedsOf(this.#whole, contact, offset);
  }

  #cut(seeds: number[], factor: number): OpenSurface & Wound {
    const { parents, settings } = this,
      whole = this.#whole,
      tangle = this.#tangle,
      { edge } = settings;
    const threshold = thresholdOf(this.contact, settings);
    const radius = factor * Math.max(edge, threshold), reach = threshold + 2 * (radius + edge);
    const isBuried = (face: number): boolean =>
      tangle.length > 0 && windingBefore(whole, whole, face) + backgroundOf(parents) !== 0;
    const open = cutAround(whole, new Set([...seeds, ...tangle]), radius, isBuried);
    return { ...open, side: sideOf(this.contact), reach };
  }

  /** The pieces that a cut would leave, and the handles it would add. */
  #foresee(seeds: number[], factor: number): { pieces: number; handles: number } {
    const open = this.#cut(seeds, factor),
      { pieces, handles } = foreseeTopology(open, open.triangles);
    return { pieces, handles: handles - sum(this.parents.map(genus)) };
  }

  /** Undefined if the rims cannot be sewn. */
  #draft(seeds: number[], factor: number): Draft | undefined {
    const { parents, settings: { edge } } = this;
    const open = this.#cut(seeds, factor), stitches = sew(open);
    if (!stitches) return undefined;

    const total = sum(parents.map(volume)), all = divide(open, stitches, total);
    const pieces = all.filter(({ target }) => !isTooSmall(target, edge));
    const fragments = all.map(({ surface, target }) => ({ surface, size: target })).filter((
      { size },
    ) => isTooSmall(size, edge));
    const family = { parents, children: pieces.map(({ surface }) => surface), fragments };
    if (pieces.length === 0) {
      const isFragment = isTooSmall(total, edge);
      return { family, pieces, changesTopology: isFragment, moved: isFragment ? 0 : Infinity };
    }
    const moved = Math.abs(1 - sum(all.map(({ surface }) => volume(surface))) / total);
    const changesTopology = parents.length > 1 ? isJoined(family) : kindOf(family) !== "rebuilt";
    return { family, pieces, changesTopology, moved };
  }

  /** Whether the pieces of a breakup are so near each other that they would merge again. */
  #wouldRejoin(children: Surface[]): boolean {
    const { coalescence, coalescenceThreshold, space } = this.settings;
    if (this.contact.kind !== "breakup" || !coalescence || children.length < 2) return false;
    const pieces = children.map((child, id) => ({ ...child, id }));
    const thresholds = { breakup: 0, coalescence: CLEARANCE * coalescenceThreshold };
    return detectContacts(pieces, thresholds, space).some(({ bodies: [a, b] }) => a !== b);
  }

  /** The family with finished seams; undefined if they are unsound, or disturb another body. */
  #finish({ family, pieces }: Draft): Family | undefined {
    const { parents, bodies, settings } = this, children = remeshSeam(pieces, settings);
    if (!children || findDisturbed(parents, children, bodies, settings.space).length > 0) return;
    return { ...family, children };
  }

  /** Undoing a crossing, or closing a crease of continuous phase, is of use by itself. */
  #isOfUse({ changesTopology }: Draft): boolean {
    const mayTrim = isCrease(this.contact) || this.#tangle.length > 0;
    return changesTopology || (this.parents.length === 1 && mayTrim);
  }

  /**
   * The radii without those that would pierce a neck. Its flagged triangles seldom go all the way
   * round, so a narrow cut can leave strips with a hole between them, where a wider one severs it.
   */
  #severing(seeds: number[], radii: number[]): number[] {
    if (this.parents.length > 1 || this.#foresee(seeds, radii[0]).handles <= 0) return radii;
    const first = radii.findIndex((factor, n) => {
      if (n === 0 || factor > NECK_RADIUS) return false;
      const { pieces, handles } = this.#foresee(seeds, factor);
      return handles < 0 || (handles === 0 && pieces > 1);
    });
    return radii.slice(Math.max(first, 0));
  }

  /** Cuts round the seeds, wider and wider, until the result is sound and, if it can be, clear. */
  #grow(seeds: number[], radii: number[], mostMoved: number): Splice | undefined {
    let firstSound: Splice | undefined;
    for (const factor of this.#severing(seeds, radii)) {
      const draft = this.#draft(seeds, factor);
      if (draft && !(draft.moved < mostMoved)) break;
      if (draft && !this.#isOfUse(draft) && this.parents.length === 1) break;
      const family = draft && this.#isOfUse(draft) ? this.#finish(draft) : undefined;
      if (family) {
        if (firstSound && family.children.length < 2) break;
        const result: Splice = { outcome: this.#wasInvalid ? "grown" : "direct", family };
        if (!this.#wouldRejoin(family.children)) return result;
        firstSound ??= result;
      }
      this.#wasInvalid = true;
    }
    return firstSound;
  }

  #onlyTrims(seeds: number[], factor: number): boolean {
    const { pieces, handles } = this.#foresee(seeds, factor);
    if (pieces === 0) return !isTooSmall(volume(this.#whole), this.settings.edge);
    return pieces === 1 && handles === 0;
  }

  /** Whether cuts would only trim disperse phase off the rim of a sheet or the tip of a thread. */
  isFutile(): boolean {
    const { parents, contact } = this, { zone, core } = this.#seeds;
    const isThinPart = parents.length === 1 && contact.gap > 0 && contact.kind === "breakup";
    return isThinPart && this.#onlyTrims(zone, RADII[0]) && this.#onlyTrims(core, WIDE_RADII[0]);
  }

  includeCrossings(): void {
    this.#tangle = crossingVertices(this.#whole);
  }

  /** Cuts out as much of the thin sheet round the contact as can go without shattering the body. */
  cutSheet(): Splice | undefined {
    for (const sheet of sheetsAround(this.#whole, this.#seeds.zone, this.contact, this.settings)) {
      const shatters = this.#foresee(sheet, RADII[0]).pieces > 2;
      const result = !shatters && this.#grow(sheet, NARROW_RADII, MOST_MOVED);
      if (result) return result;
    }
  }

  cutZone(): Splice | undefined {
    return this.#grow(this.#seeds.zone, RADII, MOST_MOVED);
  }

  cutCore(): Splice | undefined {
    return this.#grow(this.#seeds.core, WIDE_RADII, MOST_MOVED);
  }

  cutSpot(): Splice | undefined {
    return this.#grow(this.#seeds.spot, WIDE_RADII, Infinity);
  }
}

/**
 * Changes the topology at one contact of one or two `parents`, and wherever else they cross. Each
 * try cuts out less than the one before.
 */
export function splice(
  parents: Front[],
  contact: Contact,
  bodies: Front[],
  settings: TopologySettings,
): Splice {
  const surgery = new Surgery(parents, contact, bodies, settings);
  if (surgery.isFutile()) return { outcome: "futile" };
  surgery.includeCrossings();
  return surgery.cutSheet() ??
    surgery.cutZone() ??
    surgery.cutCore() ??
    surgery.cutSpot() ??
    { outcome: "failed" };
}
