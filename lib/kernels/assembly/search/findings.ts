// The pairs of faces that a search has found. They lie at the end of the memory, which grows with them.
import { type Vector, vectorAt } from "../mesh/vector";

/** Seven f64, as mesh/search/near_faces.ts reads them. */
@unmanaged
@final
export class Finding {
  /** 0 if the faces turn their fronts to each other, and 1 if their backs. */
  kind: f64;
  first: f64;
  second: f64;
  gap: f64;
  private x: f64;
  private y: f64;
  private z: f64;

  /** The middle of the gap. */
  @inline
  get place(): Vector {
    return vectorAt(changetype<usize>(this) + offsetof<Finding>("x"));
  }
}

let start: usize = 0;
export let findingCount: i32 = 0;

export function startFindings(address: usize): void {
  start = address;
  findingCount = 0;
}

// @inline
function findingAt(index: i32): Finding {
  return changetype<Finding>(start + offsetof<Finding>() * <usize> index);
}

export function addFinding(kind: i32, first: i32, second: i32, gap: f64): Finding {
  const finding = findingAt(findingCount++);
  const pages = <i32> (changetype<usize>(findingAt(findingCount)) >> 16) + 1;
  if (pages > memory.size()) memory.grow(pages - memory.size() + 16);
  finding.kind = kind, finding.first = first, finding.second = second, finding.gap = gap;
  return finding;
}

/** Closes up the findings that pass a test. */
export function keepFindings(test: (finding: Finding) => bool): void {
  const count = findingCount;
  findingCount = 0;
  for (let index = 0; index < count; index++) {
    if (!test(findingAt(index))) continue;
    const to = changetype<usize>(findingAt(findingCount++));
    memory.copy(to, changetype<usize>(findingAt(index)), offsetof<Finding>());
  }
}
