// A rank's block of a rectilinear grid (see grid/grid.ts), in lengths of the finest cell.
//
// A field's address is that of cell (0, 0, 0), and a cell's offset `at` counts bytes of f32: an
// f64 field holds the cell at 2 · at. A face value belongs to the cell above the face.
import { get, mul } from "./simd";

/** The address of a field of f32, of f64, or of either. The generated calls tell them apart. */
export type Floats = usize;
export type Doubles = usize;
export type AnyField = usize;

/** This thread's number in its team. */
declare const thread: u32;

@unmanaged
export class Block {
  /** Rows and columns that loops cover: the cells, and a last open face. */
  columns: i32;
  rows: i32;
  strideY: usize;
  strideZ: usize;
  /** From one component of a vector field to the next. */
  component: usize;
  metricsX: usize;
  metricsY: usize;
  metricsZ: usize;
  /** WORK_PLANES planes of f32 for each thread. */
  workspace: usize;
  /** Two f64 for each plane, in which kernels leave their sums. */
  sums: usize;
  /** In a nest: this box's number, the offset of its cell (0, 0, 0), and the planes before it. */
  number: i32;
  first: usize;
  planesBefore: i32;
  /** A mask of the cells that other boxes stand for, or 0 if there are none. */
  idle: usize;
}

export const WORK_PLANES: usize = 12;

// Each index of an axis has a record of vectors: its own value and the next three (or one) along
// x, and its own in every lane along y and z. So a kernel treats the three axes alike.
export const RECORD: usize = 208;
export const WIDTH: usize = 0;
/** Zero beyond an open face, which is then free of normal stress. */
export const INVERSE_WIDTH: usize = 16;
/** From the centre below a face to the centre above. */
export const GAP: usize = 32;
export const INVERSE_GAP: usize = 48;
/** 1 / gap where the face's velocity is an unknown, else zero. */
export const PASSAGE: usize = 64;
/** Masks: the face carries shear; the cell is in the domain; the face's velocity is an unknown. */
export const SHEARED: usize = 80;
export const INSIDE: usize = 96;
export const FREE: usize = 112;
export const WIDTH_D: usize = 128;
export const INVERSE_WIDTH_D: usize = 144;
export const PASSAGE_D: usize = 160;
export const INSIDE_D: usize = 176;
export const FREE_D: usize = 192;

// @inline
export function rowAt(block: Block, j: i32, k: i32): usize {
  return block.first + <usize> k * block.strideZ + <usize> j * block.strideY;
}

// @inline
export function record(metrics: usize, index: i32): usize {
  return metrics + <usize> index * RECORD;
}

// @inline
export function strideOf(block: Block, axis: i32): usize {
  return axis == 0 ? 4 : axis == 1 ? block.strideY : block.strideZ;
}

// @inline
export function metric(records: usize, kind: usize): v128 {
  return get(records + kind);
}

// A cell's or a face's measures are products over the axes. The factors of y and z are found once
// a row, as the compiler cannot know that no store changes them.

/** A face's measure along one axis: `onFace` if the face lies across that axis, else `inCell`. */
// @inline
export function along(records: usize, across: bool, onFace: usize, inCell: usize): v128 {
  return metric(records, across ? onFace : inCell);
}

// @inline
export function rowProduct(y: usize, z: usize, own: i32, onFace: usize, inCell: usize): v128 {
  return mul(along(y, own == 1, onFace, inCell), along(z, own == 2, onFace, inCell));
}

// @inline
export function rowMask(y: usize, z: usize, own: i32, onFace: usize, inCell: usize): v128 {
  return v128.and(along(y, own == 1, onFace, inCell), along(z, own == 2, onFace, inCell));
}

/** Cell (0, 0) of one of this thread's work planes. */
// @inline
export function workPlane(block: Block, index: i32): usize {
  return block.workspace + (thread * WORK_PLANES + index) * block.strideZ + 2 * block.strideY + 16;
}

/** This thread's part of a block that has `bytes` for each. */
// @inline
export function ownShare(address: usize, bytes: usize): usize {
  return address + thread * bytes;
}

/** A mask of four lanes, without the cells that other boxes stand for. */
// @inline
export function withoutIdle(block: Block, at: usize, mask: v128): v128 {
  return block.idle ? v128.andnot(mask, get(block.idle + at - block.first)) : mask;
}

/** The same for two f64 lanes. */
// @inline
export function withoutIdleD(block: Block, at: usize, mask: v128): v128 {
  if (!block.idle) return mask;
  return v128.andnot(
    mask,
    i64x2.extend_low_i32x4_s(v128.load64_zero(block.idle + at - block.first)),
  );
}

// @inline
export function leaveSum(block: Block, plane: i32, slot: i32, value: f64): void {
  store<f64>(block.sums + <usize> (2 * plane + slot) * 8, value);
}
