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
import { type Family, isTooSmall, kindOf, type TopologySettings } from "../fronts.ts";
import { heal } from "./seam.ts";
import { divide, type Piece } from "./pieces.ts";
import { seedsOf, sheetsAround, sideOf, thresholdOf } from "./seeds.ts";
import { foreseeTopology, sew, type Wound } from "./sew.ts";
import { crossingVertices, findDisturbed } from "./surroundings.ts";
import { backgroundOf, windingBefore } from "../../mesh/winding.ts";

/** How far the cut goes past its seeds, in edges or thresholds, try by try. */
const RADII = [0.5, 0.8, 1.2, 2, 3, 5];
/** The share of the volume that one cut may move, where a smaller cut would do. */
const MOST_MOVED = 1 / 3;

/** In thresholds: the gap that a breakup tries to leave between its pieces. */
const CLEARANCE = 1.25;

export type Splice =
  | { outcome: "direct" | "grown"; family: Family }
  | { outcome: "futile" | "failed" };

/** What a cut would give, before the seams are healed. */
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
  readonly whole: Surface;
  /** The vertices of crossing triangles, which every cut takes away too. */
  tangle: number[] = [];
  #wasInvalid = false;

  constructor(
    readonly parents: Front[],
    readonly contact: Contact,
    readonly bodies: Front[],
    readonly settings: TopologySettings,
  ) {
    this.whole = combine(parents);
  }

  #cut(seeds: number[], factor: number): OpenSurface & Wound {
    const { parents, whole, tangle, settings } = this, { edge } = settings;
    const threshold = thresholdOf(this.contact, settings);
    const radius = factor * Math.max(edge, threshold), reach = threshold + 2 * (radius + edge);
    const isBuried = (face: number): boolean =>
      tangle.length > 0 && windingBefore(whole, whole, face) + backgroundOf(parents) !== 0;
    const open = cutAround(whole, new Set([...seeds, ...tangle]), radius, isBuried);
    return { ...open, side: sideOf(this.contact), reach };
  }

  /** The pieces that a cut would leave, and the handles it would add. */
  foresee(seeds: number[], factor: number): { pieces: number; handles: number } {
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

  /** Cuts round the seeds, wider and wider, until the result is sound and, if it can be, clear. */
  grow(seeds: number[], radii: number[], mostMoved: number): Splice | undefined {
    const { parents, bodies, settings } = this;
    // Undoing a crossing, or closing a crease of continuous phase, is of use by itself.
    const mayTrim = parents.length === 1 && (isCrease(this.contact) || this.tangle.length > 0);
    let sound: Splice | undefined;
    for (const factor of radii) {
      const draft = this.#draft(seeds, factor);
      if (draft && !(draft.moved < mostMoved)) break;
      const isOfUse = draft?.changesTopology || mayTrim;
      if (draft && !isOfUse && parents.length === 1) break;
      const children = draft && isOfUse && heal(draft.pieces, settings);
      if (children && findDisturbed(parents, children, bodies, settings.space).length === 0) {
        const outcome = this.#wasInvalid ? "grown" : "direct";
        const result: Splice = { outcome, family: { ...draft.family, children } };
        if (sound && draft.family.children.length < 2) break;
        if (!this.#wouldRejoin(children)) return result;
        sound ??= result;
      }
      this.#wasInvalid = true;
    }
    return sound;
  }
}

/**
 * Changes the topology at one contact of one or two `parents`, and wherever else they cross. It
 * cuts out the thin sheet round the contact or, if that does not serve, a smaller part. It is
 * futile where it would only trim disperse phase off the rim of a sheet or the tip of a thread.
 */
export function splice(
  parents: Front[],
  contact: Contact,
  bodies: Front[],
  settings: TopologySettings,
): Splice {
  const surgery = new Surgery(parents, contact, bodies, settings), { whole } = surgery;
  const offset = parents.length > 1 ? parents[0].triangles.length / 3 : 0;
  const { zone, core, spot } = seedsOf(whole, contact, offset), wider = RADII.slice(2);
  const onlyTrims = (seeds: number[], factor: number): boolean => {
    const { pieces, handles } = surgery.foresee(seeds, factor);
    return pieces === 0 ? !isTooSmall(volume(whole), settings.edge) : pieces === 1 && handles === 0;
  };
  const isThinPart = parents.length === 1 && contact.gap > 0 && contact.kind === "breakup";
  if (isThinPart && onlyTrims(zone, RADII[0]) && onlyTrims(core, wider[0])) {
    return { outcome: "futile" };
  }
  surgery.tangle = crossingVertices(whole);
  for (const sheet of sheetsAround(whole, zone, contact, settings)) {
    const shatters = surgery.foresee(sheet, RADII[0]).pieces > 2;
    const result = !shatters && surgery.grow(sheet, RADII.slice(0, 3), MOST_MOVED);
    if (result) return result;
  }
  return surgery.grow(zone, RADII, MOST_MOVED) ?? surgery.grow(core, wider, MOST_MOVED) ??
    surgery.grow(spot, wider, Infinity) ?? { outcome: "failed" };
}
