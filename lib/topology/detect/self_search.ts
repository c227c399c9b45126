/** The search of one body against itself, which ranks can split among them. */
import type { BoxTree } from "../../mesh/search/box_tree.ts";
import { findNearFaces } from "../../mesh/search/near_faces.ts";
import type { Vec3 } from "../../std/vectors.ts";
import { bytesOf, type Communicator } from "../../parallel/communicator.ts";
import {
  CONTACT_KINDS,
  type ContactKind,
  type FacingPair,
  FacingPairs,
  type Thresholds,
} from "./facing_pairs.ts";

/** An entry of a log: the part of the search, the kind, two faces, the gap and its place. */
const ENTRY = 8;

/** One rank's turns at the parts of a search, with a log of all that it found. */
class Turns extends FacingPairs {
  readonly log: number[] = [];
  parts = 0;

  constructor(thresholds: Thresholds, tree: BoxTree, private readonly ranks: Communicator) {
    super(thresholds, tree);
  }

  wantsPart(): boolean {
    return this.parts++ % this.ranks.size === this.ranks.rank;
  }

  override keep(kind: ContactKind, found: FacingPair): void {
    super.keep(kind, found);
    const { faces: [f, g], gap, place: [x, y, z] } = found;
    this.log.push(this.parts - 1, CONTACT_KINDS.indexOf(kind), f, g, gap, x, y, z);
  }
}

/** The ranks' finds are replayed in the order of the parts, which gives what one rank would find. */
export function searchSelf(
  tree: BoxTree,
  thresholds: Thresholds,
  ranks: Communicator,
): FacingPairs {
  const found = new FacingPairs(thresholds, tree);
  if (ranks.size === 1) {
    findNearFaces(found, tree);
    return found;
  }
  const turns = new Turns(thresholds, tree, ranks);
  findNearFaces(turns, tree);
  const logs = ranks.gather(bytesOf(new Float64Array(turns.log)))
    .map((bytes) => ({ values: new Float64Array(bytes.slice().buffer), at: 0 }));
  for (let part = 0; part < turns.parts; part++) {
    const log = logs[part % ranks.size], { values } = log;
    for (; values[log.at] === part; log.at += ENTRY) {
      const { at } = log, place: Vec3 = [values[at + 5], values[at + 6], values[at + 7]];
      const faces: [number, number] = [values[at + 2] | 0, values[at + 3] | 0];
      found.keep(CONTACT_KINDS[values[at + 1]], { faces, gap: values[at + 4], place });
    }
  }
  return found;
}
