// The smooth surface that the vertices of a mesh sample. A vertex's shape is worked out from its ring
// when first asked for in a round, and kept until it is forgotten.
import { type HalfEdge, job, round, type Vertex } from "./records";
import { bind, faceNormal, flatten, isPeriodic, shortest, span } from "./space";
import { type List, type Vector, vectorAt } from "../mesh/vector";

/** A vertex is on a rim if the mean of its faces' unit normals is shorter than this. */
const RIM: f64 = 0.6;

const u = vectorAt(memory.data(24)), face = vectorAt(memory.data(24));
const normal = vectorAt(memory.data(24)), areaGradient = vectorAt(memory.data(24));
const lift = vectorAt(memory.data(24));

/** The creases of `face` with its mirror images at a side, of which half are this surface's. */
function addMirrorCreases(sum: f64, side: HalfEdge): f64 {
  for (let wall = 0, bonds = side.bonds; bonds >> wall; wall++) {
    const inward = wall & 1 ? -face.part(wall >> 1) : face.part(wall >> 1);
    if (bonds >> wall & 1) sum += inward * abs(inward);
  }
  return sum;
}

/** 1 if the creases at a vertex are mostly ridges, and -1 if they are mostly valleys. */
function convexity(vertex: Vertex): f64 {
  let sum: f64 = 0, h = vertex.leaving;
  do {
    if (h.face.isLid) continue;
    faceNormal(h, face).normalize();
    sum = addMirrorCreases(addMirrorCreases(sum, h), h.previous);
    if (h.isBoundary) continue;
    const bend = 1 - face.dot(faceNormal(h.opposite, u).normalize());
    sum += face.dot(span(u, vertex.place, h.opposite.apex.place)) > 0 ? -bend : bend;
  } while ((h = h.turn) != vertex.leaving);
  return sum < 0 ? -1 : 1;
}

function learn(vertex: Vertex): void {
  const p = vertex.place, first = vertex.leaving, start = first.to.place;
  let vx = shortest(start.x - p.x, 0), vy = shortest(start.y - p.y, 1);
  let vz = shortest(start.z - p.z, 2), h = first;
  let twiceArea: f64 = 0, weights: f64 = 0, stiffness: f64 = 0;
  let nx: f64 = 0, ny: f64 = 0, nz: f64 = 0, gx: f64 = 0, gy: f64 = 0, gz: f64 = 0;
  do {
    const ux = vx, uy = vy, uz = vz, c = h.apex.place;
    vx = shortest(c.x - p.x, 0), vy = shortest(c.y - p.y, 1), vz = shortest(c.z - p.z, 2);
    const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
    const size = sqrt(x * x + y * y + z * z);
    if (size == 0 || h.face.isLid) continue;
    const weight = 1 / ((ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz));
    const wx = vx - ux, wy = vy - uy, wz = vz - uz, half = 0.5 / size;
    twiceArea += size;
    weights += weight * size;
    nx += weight * x, ny += weight * y, nz += weight * z;
    stiffness += (wx * wx + wy * wy + wz * wz) * half;
    gx += half * (y * wz - z * wy), gy += half * (z * wx - x * wz), gz += half * (x * wy - y * wx);
  } while ((h = h.turn) != first);
  flatten(normal.set(nx, ny, nz), vertex.bonds & ~job.slanted);
  flatten(areaGradient.set(gx, gy, gz), vertex.bonds & ~job.slanted);
  // On a sharp rim the faces' normals cancel, but the gradient of area points straight out of it.
  if (normal.length() < RIM * weights) normal.copy(areaGradient).scale(convexity(vertex));
  vertex.normal.copy(normal.normalize());
  vertex.curvature = vertex.bonds & job.slanted ? 0 : 6 * areaGradient.dot(normal) / twiceArea;
  vertex.compliance = twiceArea / (6 * stiffness);
  vertex.isCurrent = true;
}

/**
 * The vertex, with its unit `normal`, the sum of its principal curvatures, and its `compliance`: how
 * far it must move along the normal to gain a unit of `curvature`.
 */
// @inline
export function shaped(vertex: Vertex): Vertex {
  if (vertex.askedIn != round) {
    vertex.askedIn = round;
    if (!vertex.isCurrent) learn(vertex);
  }
  return vertex;
}

// @inline
export function forgetShape(vertex: Vertex): void {
  vertex.askedIn = 0;
}

/** The cosine of the angle between the normals at two vertices. */
// @inline
export function agreement(a: Vertex, b: Vertex): f64 {
  return shaped(a).normal.dot(shaped(b).normal);
}

/**
 * The point of the smooth surface over the mean q of some vertices:
 * q + ½ mean(((xᵢ - q) · nᵢ) nᵢ). Given true normals it is exact on any paraboloid. With `bonds`,
 * it is the point of the line in which the surface meets those faces of the box.
 */
export function pointOver(vertices: List<Vertex>, out: Vector, bonds: i32): Vector {
  const count = vertices.length, first = vertices.at(0).place;
  if (isPeriodic) out.copy(first);
  else out.set(0, 0, 0);
  for (let i = 0; i < count; i++) {
    const place = vertices.at(i).place;
    out.addScaled(isPeriodic ? span(u, first, place) : place, 1 / <f64> count);
  }
  lift.set(0, 0, 0);
  for (let i = 0; i < count; i++) {
    const vertex = shaped(vertices.at(i));
    normal.copy(vertex.normal);
    if (bonds) flatten(normal, bonds).normalize();
    lift.addScaled(normal, span(u, out, vertex.place).dot(normal));
  }
  return bind(out.addScaled(lift, 0.5 / <f64> count), bonds);
}
