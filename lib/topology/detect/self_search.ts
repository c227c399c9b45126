/** The search of one body against itself, which a crew can split among its threads. */
import { FaceTree, type Part } from "../../mesh/search/near_faces.ts";
import type { Surface } from "../../mesh/surface.ts";
import { type Crew, declareTask } from "../../parallel/tasks.ts";
import { CONTACT_KINDS, FacingPairs, type Thresholds } from "./facing_pairs.ts";

/** An entry of a list of pairs: the kind, two faces, the gap and its place. */
const ENTRY = 7;

const SEARCH_PART = declareTask(import.meta.url, searchPart);

function searchPart(
  { surface, thresholds, part }: { surface: Surface; thresholds: Thresholds; part: Part },
): Float64Array {
  const found = new FacingPairs(thresholds, surface);
  new FaceTree(surface).searchItself(found, part);
  const list: number[] = [];
  CONTACT_KINDS.forEach((kind, number) => {
    for (const { faces, gap, place } of new Set(found.nearest[kind][0].values())) {
      list.push(number, ...faces, gap, ...place);
    }
  });
  return new Float64Array(list);
}

/** A list of pairs from each thread. */
export function searchInParts(
  surface: Surface,
  thresholds: Thresholds,
  crew: Crew,
): Float64Array[] {
  const parts = Array.from({ length: crew.size }, (_, index) => ({ index, count: crew.size }));
  return crew.shareOut(
    SEARCH_PART,
    parts.map((part) => ({ surface, thresholds, part })),
    parts.map(() => surface.triangles.length / 3),
  );
}

/** Leaves in `found` what one thread would have found. */
export function keepListed(found: FacingPairs, lists: Float64Array[]): void {
  for (const list of lists) {
    for (let at = 0; at < list.length; at += ENTRY) {
      found.keep(CONTACT_KINDS[list[at]], {
        faces: [list[at + 1] | 0, list[at + 2] | 0],
        gap: list[at + 3],
        place: [list[at + 4], list[at + 5], list[at + 6]],
      });
    }
  }
}
