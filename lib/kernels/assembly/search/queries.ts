// The searches. Each takes two trees' roots, which may be the same, and the `Faces` that they were
// planted from. It leaves its findings at `room`, and returns how many they are.
import type { Faces } from "../mesh/triangle";
import { meetCrossing } from "./crossing";
import { backReach, finishFacing, frontReach, meetFacing, opposed, startFacing } from "./facing";
import { findingCount, startFindings } from "./findings";
import { traverse } from "./traversal";

/** Faces that cross at an angle of over 60° have normals with a lower cosine. */
const STEEP: f32 = 0.5;

// The search at hand.
let own = changetype<Faces>(0), other = own, perScale: f64 = 1;
let isOneTree = false, isSwapped = false;

/** Within one tree the lesser index comes first. */
// @inline
function isReversed(f: i32, g: i32): bool {
  return isOneTree ? g < f : isSwapped;
}

function visitCrossing(f: i32, g: i32, _atLeast: f64): void {
  if (isReversed(f, g)) meetCrossing(own, g, other, f);
  else meetCrossing(own, f, other, g);
}

function visitFacing(f: i32, g: i32, atLeast: f64): void {
  if (isReversed(f, g)) meetFacing(own, g, other, f, atLeast * perScale);
  else meetFacing(own, f, other, g, atLeast * perScale);
}

export function findCrossings(
  first: usize,
  second: usize,
  firstFaces: Faces,
  secondFaces: Faces,
  room: usize,
  part: i32,
  parts: i32,
  steepOnly: bool,
): i32 {
  own = firstFaces, other = secondFaces, isOneTree = first == second, isSwapped = false;
  startFindings(room);
  traverse(first, second, STEEP, 0, !steepOnly, true, part, parts, visitCrossing);
  return findingCount;
}

/**
 * Finds what `lookAcross` has asked for, with `notes` as scratch. A length in the trees is `scale`
 * times the true one. If `swapped`, the faces are given in the other order than their trees.
 */
export function findFacing(
  first: usize,
  second: usize,
  firstFaces: Faces,
  secondFaces: Faces,
  room: usize,
  part: i32,
  parts: i32,
  notes: usize,
  scale: f64,
  isSelf: bool,
  swapped: bool,
): i32 {
  own = firstFaces, other = secondFaces, isOneTree = first == second, isSwapped = swapped;
  perScale = 1 / scale;
  startFindings(room);
  startFacing(notes, own, other, isSelf);
  const reach = <f32> (max(frontReach, backReach) * scale);
  traverse(first, second, <f32> opposed, reach, !isSelf, false, part, parts, visitFacing);
  finishFacing();
  return findingCount;
}
