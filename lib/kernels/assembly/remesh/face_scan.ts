// The cheap look that every face gets at every step, to find the few that may need work.
import { type Face, indexOf, job } from "./records";
import { quality, shortest } from "./space";
import { LONG, POOR, SHORT } from "./limits";
import type { List } from "../mesh/vector";

/** Where faces meet at an angle with a lower cosine (14°), curvature gets a closer look. */
const BENT: f64 = 0.97;

/** Four f32 a face, with its unit normal when it was last measured. */
let normals: usize = 0;

/** Returns the address after them. */
export function placeNormals(address: usize): usize {
  normals = address;
  return address + 16 * <usize> job.mostFaces;
}

// @inline
function normalPart(face: Face, axis: usize): f64 {
  return load<f32>(normals + 16 * indexOf(face) + 4 * axis);
}

/** Returns their area. */
export function measureFaces(faces: List<Face>): f64 {
  const edge = job.edge, long = LONG * LONG * edge * edge, short = SHORT * SHORT * edge * edge;
  let area: f64 = 0;
  for (let n = 0; n < faces.length; n++) {
    const face = faces.at(n), at = normals + 16 * indexOf(face);
    const a = face.side(0).from.place, b = face.side(1).from.place, c = face.side(2).from.place;
    const ux = shortest(b.x - a.x, 0), uy = shortest(b.y - a.y, 1), uz = shortest(b.z - a.z, 2);
    const vx = shortest(c.x - a.x, 0), vy = shortest(c.y - a.y, 1), vz = shortest(c.z - a.z, 2);
    const x = uy * vz - uz * vy, y = uz * vx - ux * vz, z = ux * vy - uy * vx;
    const ab = ux * ux + uy * uy + uz * uz, ac = vx * vx + vy * vy + vz * vz;
    const bc = ab + ac - 2 * (ux * vx + uy * vy + uz * vz);
    const twiceArea = sqrt(x * x + y * y + z * z), inverse = 1 / twiceArea;
    area += twiceArea / 2;
    store<f32>(at, <f32> (x * inverse));
    store<f32>(at, <f32> (y * inverse), 4);
    store<f32>(at, <f32> (z * inverse), 8);
    face.isMisshapen = !(ab <= long && ac <= long && bc <= long &&
      ab >= short && ac >= short && bc >= short && quality(twiceArea, ab + ac + bc) >= POOR);
  }
  return area;
}

// @inline
function isBent(face: Face): bool {
  const x = normalPart(face, 0), y = normalPart(face, 1), z = normalPart(face, 2);
  for (let corner = 0; corner < 3; corner++) {
    const other = face.side(corner).opposite.face;
    const cosine = x * normalPart(other, 0) + y * normalPart(other, 1) + z * normalPart(other, 2);
    if (cosine < BENT && !other.isLid) return true;
  }
  return false;
}

/** Leaves the suspects in the list. Every face that has changed must have been measured since. */
export function keepSuspects(faces: List<Face>): void {
  const count = faces.length;
  faces.length = 0;
  for (let n = 0; n < count; n++) {
    const face = faces.at(n);
    if (face.isMisshapen || isBent(face)) faces.push(face);
  }
}
