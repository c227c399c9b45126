// From the arrays of a job to records, and back.
import { type Face, faceAt, type HalfEdge, job, markLid, type Vertex, vertexAt } from "./records";
import { type List, vectorAt } from "../mesh/vector";

// @inline
function integerAt(array: usize, index: i32): i32 {
  return load<i32>(array + 4 * <usize> index);
}

// @inline
function setInteger(array: usize, index: i32, value: i32): void {
  store<i32>(array + 4 * <usize> index, value);
}

/** A vertex with all its fields zero. */
// @inline
export function blankVertex(index: i32): Vertex {
  const at = changetype<usize>(vertexAt(index));
  for (let word: usize = 0; word < 8; word++) v128.store(at + 16 * word, i32x4.splat(0));
  return vertexAt(index);
}

// @inline
export function blankFace(index: i32): Face {
  v128.store(changetype<usize>(faceAt(index)), i32x4.splat(0), 16);
  return faceAt(index);
}

export function readMesh(): void {
  for (let index = 0; index < job.vertexCount; index++) {
    const vertex = blankVertex(index);
    vertex.place.copy(vectorAt(job.positions + 24 * <usize> index));
    vertex.mobility = load<u8>(job.mobility + <usize> index);
    vertex.bonds = load<u8>(job.bonds + <usize> index);
    vertex.source = index;
  }
  for (let index = 0; index < job.faceCount; index++) {
    const face = blankFace(index);
    for (let corner = 0; corner < 3; corner++) {
      const h = face.side(corner), from = vertexAt(integerAt(job.triangles, 3 * index + corner));
      const across = <u32> integerAt(job.opposites, 3 * index + corner), beyond = across / 3;
      h.from = from;
      h.opposite = faceAt(beyond).side(across - 3 * beyond);
      from.leaving = h;
      if (from.isLid) markLid(face);
    }
  }
}

/** Lists the records that are left, with each gap filled from the end so that most stay put. */
function closeGaps<Record>(list: List<Record>): void {
  for (let index = list.length - 1; index >= 0; index--) {
    if (list.at(index).isRemoved) list.put(index, list.at(--list.length));
  }
  for (let index = 0; index < list.length; index++) list.at(index).number = index;
}

// @inline
function numberOf(h: HalfEdge): i32 {
  return 3 * h.face.number + <i32> (changetype<usize>(h) >> 3 & 3);
}

/** The lists are scratch. */
export function writeMesh(vertices: List<Vertex>, faces: List<Face>): void {
  vertices.length = faces.length = 0;
  for (let index = 0; index < job.vertexCount; index++) vertices.push(vertexAt(index));
  for (let index = 0; index < job.faceCount; index++) faces.push(faceAt(index));
  closeGaps(vertices);
  closeGaps(faces);
  job.vertexCount = vertices.length;
  job.faceCount = faces.length;
  for (let index = 0; index < vertices.length; index++) {
    const vertex = vertices.at(index);
    vectorAt(job.positions + 24 * <usize> index).copy(vertex.place);
    store<u8>(job.bonds + <usize> index, vertex.bonds);
    setInteger(job.sources, index, vertex.source);
  }
  for (let index = 0; index < faces.length; index++) {
    for (let corner = 0; corner < 3; corner++) {
      const h = faces.at(index).side(corner);
      setInteger(job.triangles, 3 * index + corner, h.from.number);
      setInteger(job.opposites, 3 * index + corner, numberOf(h.opposite));
    }
  }
}
