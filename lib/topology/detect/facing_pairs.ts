/** The faces that are across a gap from each other. */
import { FINDING, type Findings, type GapQuery } from "../../mesh/search/near_faces.ts";
import type { Vec3 } from "../../std/vectors.ts";

/** What a gap holds: continuous phase ("coalescence") or disperse phase ("breakup"). */
export type ContactKind = "coalescence" | "breakup";
export const CONTACT_KINDS: readonly ContactKind[] = ["coalescence", "breakup"];

/** The widest gap of each kind that counts as a contact. With 0, that kind is not looked for. */
export type Thresholds = Record<ContactKind, number>;

/**
 * Faces of one body are opposed if their normals are over 117° apart. At the paper's 90°, true
 * distances would flag a thread twice as thick as the threshold; three-sided threads have 120°.
 */
export const SELF_OPPOSED = -0.45;
/** The line across a gap within one body is within 60° of the normals. */
export const SELF_FACING = 0.5;

/** A face, and the nearest face across a gap from it. */
export interface FacingPair {
  /** The face on the first body and the one on the second. */
  faces: [number, number];
  gap: number;
  /** The middle of the gap. */
  place: Vec3;
  /** The faces of the box in which the second is the mirror image of the first. */
  mirrors?: number;
}

/** For each kind, the pairs that are the nearest of one of their faces. */
export type FacingPairs = Record<ContactKind, FacingPair[]>;

/** The order of pairs; their faces settle ties. */
export function narrowerFirst(a: FacingPair, b: FacingPair): number {
  return a.gap - b.gap || a.faces[0] - b.faces[0] || a.faces[1] - b.faces[1];
}

export function gapQuery({ coalescence, breakup }: Thresholds, isSelf: boolean): GapQuery {
  const angles = isSelf
    ? { opposed: SELF_OPPOSED, facing: SELF_FACING }
    : { opposed: 0, facing: 0 };
  return { reaches: [coalescence, breakup], ...angles, isSelf };
}

export function pairsIn(found: Findings): FacingPairs {
  const pairs: FacingPairs = { coalescence: [], breakup: [] };
  for (let at = 0; at < found.length; at += FINDING) {
    pairs[CONTACT_KINDS[found[at]]].push({
      faces: [found[at + 1] | 0, found[at + 2] | 0],
      gap: found[at + 3],
      place: [found[at + 4], found[at + 5], found[at + 6]],
    });
  }
  return pairs;
}

/** What one search would have found, of the pairs of several within one body. */
export function nearestOf(all: FacingPairs[]): FacingPairs {
  if (all.length === 1) return all[0];
  const [coalescence, breakup] = CONTACT_KINDS.map((kind) => {
    const nearest = new Map<number, FacingPair>(), pairs = all.flatMap((some) => some[kind]);
    for (const pair of pairs) {
      for (const face of pair.faces) {
        const old = nearest.get(face);
        if (!old || narrowerFirst(pair, old) < 0) nearest.set(face, pair);
      }
    }
    return pairs.filter((pair) => pair.faces.some((face) => nearest.get(face) === pair));
  });
  return { coalescence, breakup };
}
