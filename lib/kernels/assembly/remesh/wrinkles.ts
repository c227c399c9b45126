// Flattens wrinkles too fine for the grid to see. Trough and crest each lose only the curvature
// that the other matches, so a rim, a thread or a crease with no counterpart keeps its shape.
import { forgetShape, shaped } from "./local_shape";
import { type Face, job, listed, round, type Vertex } from "./records";
import { judgeMove, volumeGradient, worstAfter, worstBefore } from "./ring";
import { vectorAt } from "../mesh/vector";
import { move } from "./volume_keeper";

/** A trough and a crest within two edges are a wrinkle if both curvatures exceed this / edge. */
const WRINKLE: f64 = 0.4;
/** Next to a face of lower quality than this, curvature cannot be trusted. */
const SLIVER: f64 = 0.2;
/** The cosine of the most that smoothing may turn a face. */
const BENDING: f64 = 0.8;

const point = vectorAt(memory.data(24)), mean = vectorAt(memory.data(24));

function bend(vertex: Vertex, change: f64): void {
  if (!vertex.isFree || vertex.bentIn == round || vertex.bonds & job.slanted) return;
  point.copy(vertex.place).addScaled(shaped(vertex).normal, change * vertex.compliance);
  if (!judgeMove(vertex, point, volumeGradient(vertex, mean), BENDING)) return;
  if (min(worstBefore, worstAfter) < SLIVER) return;
  vertex.bentIn = round;
  move(vertex, point);
  let h = vertex.leaving;
  do forgetShape(h.to); while ((h = h.turn) != vertex.leaving);
}

/** Adds to `listed` the neighbours of a vertex that it lacks. */
function addNeighbours(vertex: Vertex): void {
  let h = vertex.leaving;
  do {
    if (h.to.isLid || h.to.isListed) continue;
    h.to.isListed = true;
    listed.push(h.to);
  } while ((h = h.turn) != vertex.leaving);
}

function smoothTrough(trough: Vertex, limit: f64): void {
  trough.examinedIn = round;
  const depth = -trough.curvature;
  let highest: f64 = 0, h = trough.leaving;
  listed.length = 0;
  do if (!h.to.isLid) addNeighbours(h.to); while ((h = h.turn) != trough.leaving);
  for (let n = 0; n < listed.length; n++) {
    const vertex = listed.at(n), height = min(shaped(vertex).curvature, depth);
    vertex.isListed = false;
    if (height > limit) bend(vertex, -height);
    highest = max(highest, height);
  }
  if (highest > limit) bend(trough, highest);
}

/** Smooths round any trough at a corner of the face. Returns whether a corner moved in this round. */
export function smoothWrinkles(face: Face): bool {
  const limit = WRINKLE / job.edge;
  let hasMoved = false;
  for (let corner = 0; corner < 3; corner++) {
    const vertex = shaped(face.side(corner).from);
    if (vertex.curvature < -limit && vertex.examinedIn != round) smoothTrough(vertex, limit);
    if (vertex.bentIn == round) hasMoved = true;
  }
  return hasMoved;
}
