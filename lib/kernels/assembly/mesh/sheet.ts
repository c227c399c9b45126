// A surface on the heap (see mesh/sheet.ts). Sums over a vertex's faces are taken in the faces' order.
import { addD, get, put } from "../simd";

/** The vertices [first, end) of a surface, and all the faces that have one of them. */
@unmanaged
export class Sheet {
  positions: usize;
  triangles: usize;
  count: i32;
  first: i32;
  end: i32;
}

// @inline
export function sheetOf(sheets: usize, index: i32): Sheet {
  return changetype<Sheet>(sheets + <usize> index * offsetof<Sheet>());
}

// @inline
export function at(values: usize, index: usize): f64 {
  return load<f64>(values + 8 * index);
}

/** Adds to three values of a vertex, if it lies in [first, first + own). Those are in bytes. */
// @inline
export function addThree(
  sums: usize,
  vertex: usize,
  first: usize,
  own: usize,
  x: f64,
  y: f64,
  z: f64,
): void {
  if (vertex - first >= own) return;
  put(sums + vertex, addD(get(sums + vertex), f64x2(x, y)));
  store<f64>(sums + vertex, load<f64>(sums + vertex, 16) + z, 16);
}

/** Each corner adds u × v / (|u|² |v|²) of its two edges, which is exact on a sphere (Max 1999). */
export function sumNormals(start: i32, end: i32, sheets: usize, normals: usize): void {
  for (let part = start; part < end; part++) {
    const sheet = sheetOf(sheets, part), p = sheet.positions;
    const first = 24 * <usize> sheet.first, own = 24 * <usize> sheet.end - first;
    memory.fill(normals + first, 0, own);
    for (let t = sheet.triangles, last = t + 12 * <usize> sheet.count; t < last; t += 12) {
      const a = 24 * load<usize>(t), b = 24 * load<usize>(t, 4), c = 24 * load<usize>(t, 8);
      const ax = at(p + a, 0), ay = at(p + a, 1), az = at(p + a, 2);
      const ux = at(p + b, 0) - ax, uy = at(p + b, 1) - ay, uz = at(p + b, 2) - az;
      const vx = at(p + c, 0) - ax, vy = at(p + c, 1) - ay, vz = at(p + c, 2) - az;
      const wx = vx - ux, wy = vy - uy, wz = vz - uz;
      const ab = ux * ux + uy * uy + uz * uz, ac = vx * vx + vy * vy + vz * vz;
      const bc = wx * wx + wy * wy + wz * wz, product = ab * ac * bc;
      if (product == 0) continue;
      const inverse = 1 / product, x = (uy * vz - uz * vy) * inverse;
      const y = (uz * vx - ux * vz) * inverse, z = (ux * vy - uy * vx) * inverse;
      addThree(normals, a, first, own, x * bc, y * bc, z * bc);
      addThree(normals, b, first, own, x * ac, y * ac, z * ac);
      addThree(normals, c, first, own, x * ab, y * ab, z * ab);
    }
  }
}

/** Scales each vertex's vector to length 1. Zero vectors stay zero. */
export function normalize(start: i32, end: i32, sheets: usize, vectors: usize): void {
  const last = vectors + 24 * <usize> sheetOf(sheets, end - 1).end;
  for (let n = vectors + 24 * <usize> sheetOf(sheets, start).first; n < last; n += 24) {
    const x = at(n, 0), y = at(n, 1), z = at(n, 2), length = sqrt(x * x + y * y + z * z);
    const inverse = length > 0 ? 1 / length : 0;
    put(n, f64x2(x * inverse, y * inverse));
    store<f64>(n, z * inverse, 16);
  }
}
