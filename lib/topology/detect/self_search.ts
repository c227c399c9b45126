/** The search of one body against itself, which a crew can split among its threads. */
import { FaceTree, type Findings, type Part, shareSearch } from "../../mesh/search/near_faces.ts";
import type { Surface } from "../../mesh/surface.ts";
import { type Crew, declareTask } from "../../parallel/tasks.ts";
import { gapQuery, type Thresholds } from "./facing_pairs.ts";

const SEARCH_PART = declareTask(import.meta.url, searchPart);

function searchPart(
  { surface, thresholds, part }: { surface: Surface; thresholds: Thresholds; part: Part },
): Findings {
  return new FaceTree(surface).gapsWithin(gapQuery(thresholds, true), part);
}

/** What each thread has found. */
export function searchInParts(surface: Surface, thresholds: Thresholds, crew: Crew): Findings[] {
  return shareSearch(crew, SEARCH_PART, { surface, thresholds });
}
