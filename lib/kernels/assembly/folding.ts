// A patch round a front that ends on the box reaches past its faces. These kernels make the cells
// out there the images, mirrored or periodic, of cells inside (see coupling/folding.ts).
import { NODE, PAIR, type Patch } from "./patch";

/** A layer of the patch across one axis, and the layers of its cell's and its low face's images. */
@unmanaged
export class Image {
  layer: i32;
  cell: i32;
  face: i32;
  /** Of the face's normal there; 0 for a face that lies in a mirror. */
  sign: i32;
}

// @inline
function imageAt(images: usize, index: i32): Image {
  return changetype<Image>(images + <usize> index * offsetof<Image>());
}

/** In cells. */
// @inline
function strideAlong(patch: Patch, axis: i32): usize {
  return <usize> (axis == 0 ? 1 : axis == 1 ? patch.nx : patch.nx * patch.ny);
}

/** The first cell of a line along `axis`. Threads share the lines by z, or by y if they run along z. */
// @inline
function lineStart(patch: Patch, axis: i32, item: i32, line: i32): usize {
  return <usize> item * strideAlong(patch, axis == 2 ? 1 : 2) +
    <usize> line * strideAlong(patch, axis == 0 ? 1 : 0);
}

/** Adds what was spread outside to its images, and then copies the sums back out. */
export function foldNodes(
  start: i32,
  end: i32,
  patch: Patch,
  axis: i32,
  images: usize,
  count: i32,
): void {
  const step = strideAlong(patch, axis) * NODE, normal = <usize> axis * PAIR;
  for (let item = start; item < end; item++) {
    for (let line = 0; line < (axis == 0 ? patch.ny : patch.nx); line++) {
      const first = patch.nodes + lineStart(patch, axis, item, line) * NODE;
      for (let turn = 0; turn < 2 * count; turn++) {
        const image = imageAt(images, turn < count ? turn : turn - count);
        for (let slot: usize = 0; slot < NODE; slot += PAIR) {
          const layer = slot == normal ? image.face : image.cell;
          const sign = f64x2.splat(slot == normal ? image.sign : 1);
          const outer = first + image.layer * step + slot, inner = first + layer * step + slot;
          if (turn >= count) v128.store(outer, f64x2.mul(sign, v128.load(inner)));
          else if (outer != inner) {
            v128.store(inner, f64x2.add(v128.load(inner), f64x2.mul(sign, v128.load(outer))));
          }
        }
      }
    }
  }
}

/** Gives the cells outside the indicator of their images. */
export function copyImages(
  start: i32,
  end: i32,
  patch: Patch,
  axis: i32,
  images: usize,
  count: i32,
): void {
  const step = strideAlong(patch, axis) * 8;
  for (let item = start; item < end; item++) {
    for (let line = 0; line < (axis == 0 ? patch.ny : patch.nx); line++) {
      const first = patch.indicator + lineStart(patch, axis, item, line) * 8;
      for (let index = 0; index < count; index++) {
        const image = imageAt(images, index);
        store<f64>(first + image.layer * step, load<f64>(first + image.cell * step));
      }
    }
  }
}
