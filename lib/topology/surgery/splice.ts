/**
 * The conservative reconstruction: cuts the contact out of the mesh, sews the rims, and puts the
 * volume back beside the seams. It uses no grid, so it works on gaps and sheets of any thinness.
 */
import type { Front } from "../../front/front.ts";
import { combine, extract } from "../../mesh/components.ts";
import { boxOf, nearestZero } from "../../mesh/ends/faces.ts";
import { bounds, volume } from "../../mesh/measures.ts";
import type { Surface } from "../../mesh/surface.ts";
import { findCrossings } from "../../mesh/search/crossings.ts";
import { vectorAt } from "../../std/vectors.ts";
import { findDefect } from "../../mesh/validity.ts";
import { sum } from "../../std/sum.ts";
import { cutAround, Cuttable, type OpenSurface } from "./cut.ts";
import { type Contact, detectContacts } from "../detect/detection.ts";
import { kindOf } from "./event_kinds.ts";
import { type Family, isTooSmall, volumeMissing } from "./family.ts";
import { remeshSeam } from "./seam.ts";
import { divide, type Piece } from "./pieces.ts";
import type { TopologySettings } from "./settings.ts";
import {
  flaggedFaces,
  type Seeds,
  seedsOf,
  sheetsAround,
  sideOf,
  thresholdOf,
  withCopies,
} from "./seeds.ts";
import { foreseeTopology, sew, type Wound } from "./sew.ts";
import { crossImages, havePartBuried } from "./surroundings.ts";
import { Unfolding } from "./unfolding.ts";
import { backgroundOf, pointBefore, windingAt, windingBefore } from "../../mesh/search/winding.ts";

/** How far the cut goes past its seeds, in edges or thresholds, try by try. */
const RADII = [0.5, 0.8, 1.2, 2, 3, 5];
/** Those for a whole sheet, which has many seeds, and for the few at the heart of a contact. */
const NARROW_RADII = RADII.slice(0, 3), WIDE_RADII = RADII.slice(2);
/** In the same units: mirror images are added up to this far from a contact. */
const UNFOLDED = 5;
/** What a cut of this radius severs is a neck, and not a film. */
const NECK_RADIUS = 1.2;
/** The share of the volume that one cut may move, where a smaller cut would do. */
const MOST_MOVED = 1 / 3;

/** In thresholds: the gap that a breakup tries to leave between its pieces. */
const CLEARANCE = 1.25;

type Spliced = { outcome: "direct" | "grown"; family: Family };
export type Splice = Spliced | { outcome: "futile" | "failed" };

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

/** Whether a contact is one of a body with its own mirror or periodic image. */
export function isWithImage({ bodies, shift, mirrors }: Contact): boolean {
  return bodies[0] === bodies[1] && (!!mirrors || shift.some((length) => length !== 0));
}

/** None for closed bodies that the box plays no part in. */
function unfoldingOf(
  parents: Front[],
  contact: Contact,
  settings: TopologySettings,
): Unfolding | undefined {
  if (!boxOf(parents) && !isWithImage(contact)) return undefined;
  const { edge, space } = settings,
    all = combine(parents),
    scratch = new Int32Array(all.positions.length / 3).fill(-1);
  const zone = bounds(
    extract(all, Int32Array.from(flaggedFaces(contact, parents)), scratch).surface,
  );
  const reach = UNFOLDED * Math.max(edge, thresholdOf(contact, settings));
  return new Unfolding(parents, contact, zone, space.box!, reach, edge);
}

class Surgery {
  readonly #unfolding?: Unfolding;
  /** Its pieces and handles before any cut. */
  readonly #uncut: { pieces: number; handles: number };
  readonly #cuttable: Cuttable;
  readonly #seeds: Seeds;
  /** The cuts round the latest seeds, by their factor. Most are foreseen before they are made. */
  #cuts?: { seeds: number[]; made: Map<number, OpenSurface & Wound> };
  /** The vertices of crossing triangles, which every cut takes away too. */
  #tangle: number[] = [];
  #wasInvalid = false;

  constructor(
    readonly parents: Front[],
    readonly contact: Contact,
    readonly settings: TopologySettings,
    readonly disturbs: (children: Surface[]) => boolean,
  ) {
    this.#unfolding = unfoldingOf(parents, contact, settings);
    const { positions, triangles } = this.#unfolding?.whole ??
      (parents.length === 1 ? parents[0] : combine(parents));
    this.#cuttable = new Cuttable(this.#unfolding?.whole ?? { positions, triangles });
    this.#seeds = seedsOf(this.#cuttable, contact, parents);
    this.#uncut = foreseeTopology({ positions, rims: [], side: 0, reach: 0 }, triangles);
  }

  #radius(factor: number): number {
    return factor * Math.max(this.settings.edge, thresholdOf(this.contact, this.settings));
  }

  /** Whether the box leaves room for a cut at the heart of the contact. */
  get hasRoom(): boolean {
    return this.#unfolding?.usable(this.#seeds.spot, this.#radius(WIDE_RADII[0])).length !== 0;
  }

  /** Whether a triangle lies in the phase that it is meant to bound. */
  #isBuried(face: number): boolean {
    const { parents, settings: { space } } = this,
      whole = this.#cuttable.surface,
      unfolding = this.#unfolding;
    const winding = unfolding
      ? windingAt(parents, unfolding.original(pointBefore(whole, face)), space)
      : windingBefore(whole, whole, face);
    return winding + backgroundOf(parents) !== 0;
  }

  #cut(seeds: number[], factor: number): OpenSurface & Wound {
    if (this.#cuts?.seeds !== seeds) this.#cuts = { seeds, made: new Map() };
    const { made } = this.#cuts;
    if (!made.has(factor)) made.set(factor, this.#cutAnew(seeds, factor));
    return made.get(factor)!;
  }

  #cutAnew(seeds: number[], factor: number): OpenSurface & Wound {
    const { settings } = this, tangle = this.#tangle, radius = this.#radius(factor);
    const reach = thresholdOf(this.contact, settings) + 2 * (radius + settings.edge);
    const all = [...seeds, ...tangle], usable = this.#unfolding?.usable(all, radius) ?? all;
    const isBuried = (face: number): boolean => tangle.length > 0 && this.#isBuried(face);
    const open = cutAround(this.#cuttable, new Set(usable), radius, isBuried);
    return { ...open, side: sideOf(this.contact), reach };
  }

  /** The pieces and handles that a cut would add, and whether it would leave nothing. */
  #foresee(seeds: number[], factor: number): { pieces: number; handles: number; isAll: boolean } {
    const open = this.#cut(seeds, factor),
      { pieces, handles } = foreseeTopology(open, open.triangles);
    const uncut = this.#uncut;
    return { pieces: pieces - uncut.pieces, handles: handles - uncut.handles, isAll: pieces === 0 };
  }

  /** Undefined if the rims cannot be sewn. */
  #draft(seeds: number[], factor: number): Draft | undefined {
    const { parents, settings: { edge } } = this;
    const open = this.#cut(seeds, factor), stitches = sew(open);
    if (!stitches || open.scraps.length + open.rims.length === 0) return undefined;

    const box = boxOf(parents), total = nearestZero(sum(parents.map(volume)), box);
    const all = divide(open, stitches, parents, this.#unfolding);
    if (this.#unfolding && all.some(({ surface }) => findDefect(surface))) return undefined;
    const isFragment = ({ surface, target }: Piece): boolean => isTooSmall(target, edge, surface);
    const pieces = all.filter((piece) => !isFragment(piece));
    const fragments = all.filter(isFragment)
      .map(({ surface, target }) => ({ surface, size: nearestZero(target, surface.ends?.box) }));
    const family = { parents, children: pieces.map(({ surface }) => surface), fragments };
    if (pieces.length === 0) {
      const isGone = isTooSmall(total, edge, parents[0]);
      return { family, pieces, changesTopology: isGone, moved: isGone ? 0 : Infinity };
    }
    const moved = Math.abs(
      volumeMissing(family, all.map(({ surface }) => volume(surface))) / total,
    );
    const changesTopology = parents.length > 1 ? isJoined(family) : kindOf(family) !== "rebuilt";
    return { family, pieces, changesTopology, moved };
  }

  /** Whether the pieces of a breakup are so near each other that they would merge again. */
  #wouldRejoin(children: Surface[]): boolean {
    const { coalescence, coalescenceThreshold, space, crew } = this.settings;
    if (this.contact.kind !== "breakup" || !coalescence) return false;
    if (children.length < 2 && !this.#unfolding) return false;
    const pieces = children.map((child, id) => ({ ...child, id }));
    const thresholds = { breakup: 0, coalescence: CLEARANCE * coalescenceThreshold };
    return detectContacts(pieces, thresholds, space, crew).some((found) =>
      found.bodies[0] !== found.bodies[1] || (!!this.#unfolding && isWithImage(found))
    );
  }

  /** The family with finished seams; undefined if they are unsound, or disturb another body. */
  #finish({ family, pieces }: Draft): Family | undefined {
    const { settings } = this, children = remeshSeam(pieces, settings);
    if (!children || this.disturbs(children)) return;
    if (crossImages(children, settings.space)) return;
    // An overlap that reaches the box is no island, so the cut may have left it.
    if (this.#unfolding && this.#tangle.length > 0 && havePartBuried(children, settings.space)) {
      return;
    }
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
      return handles < 0 || (handles === 0 && pieces > 0);
    });
    return radii.slice(Math.max(first, 0));
  }

  /** Cuts round the seeds, wider and wider, until the result is sound and, if it can be, clear. */
  #grow(seeds: number[], radii: number[], mostMoved: number): Splice | undefined {
    let firstSound: Spliced | undefined;
    for (const factor of this.#severing(seeds, radii)) {
      const draft = this.#draft(seeds, factor);
      if (draft && !(draft.moved < mostMoved)) break;
      if (draft && !this.#isOfUse(draft) && this.parents.length === 1) break;
      const family = draft && this.#isOfUse(draft) ? this.#finish(draft) : undefined;
      if (family) {
        if (firstSound && family.children.length < Math.min(2, firstSound.family.children.length)) {
          break;
        }
        const result: Spliced = { outcome: this.#wasInvalid ? "grown" : "direct", family };
        if (!this.#wouldRejoin(family.children)) return result;
        firstSound ??= result;
      }
      this.#wasInvalid = true;
    }
    return firstSound;
  }

  #onlyTrims(seeds: number[], factor: number): boolean {
    const { pieces, handles, isAll } = this.#foresee(seeds, factor), [parent] = this.parents;
    if (isAll) return !isTooSmall(volume(parent), this.settings.edge, parent);
    return pieces === 0 && handles === 0;
  }

  /** Whether cuts would only trim disperse phase off the rim of a sheet or the tip of a thread. */
  isFutile(): boolean {
    const { parents, contact } = this, { zone, core } = this.#seeds;
    const isThinPart = parents.length === 1 && contact.gap > 0 && contact.kind === "breakup";
    return isThinPart && this.#onlyTrims(zone, RADII[0]) && this.#onlyTrims(core, WIDE_RADII[0]);
  }

  includeCrossings(): void {
    const { parents } = this, { positions, triangles } = this.#cuttable.surface;
    const own = triangles.subarray(0, sum(parents.map((parent) => parent.triangles.length)));
    const faces = withCopies(
      findCrossings([{ positions, triangles: own }], this.settings.crew).flat(),
      parents,
      this.#cuttable.surface,
    );
    this.#tangle = [...faces].flatMap((face) => vectorAt(triangles, face));
    this.#cuts = undefined;
  }

  /** Cuts out as much of the thin sheet round the contact as can go without shattering the body. */
  cutSheet(): Splice | undefined {
    for (
      const sheet of sheetsAround(this.#cuttable, this.#seeds.zone, this.contact, this.settings)
    ) {
      const shatters = this.#foresee(sheet, RADII[0]).pieces + this.parents.length > 2;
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
 * try cuts out less than the one before. `disturbs` tells whether children would harm another body.
 */
export function splice(
  parents: Front[],
  contact: Contact,
  settings: TopologySettings,
  disturbs: (children: Surface[]) => boolean,
): Splice {
  const surgery = new Surgery(parents, contact, settings, disturbs);
  if (!surgery.hasRoom) return { outcome: "failed" };
  if (surgery.isFutile()) return { outcome: "futile" };
  surgery.includeCrossings();
  return surgery.cutSheet() ??
    surgery.cutZone() ??
    surgery.cutCore() ??
    surgery.cutSpot() ??
    { outcome: "failed" };
}
