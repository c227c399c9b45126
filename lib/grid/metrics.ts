/** An axis's widths and masks, laid out as `kernels/assembly/block.ts` reads them. */
import * as layout from "../kernels/generated/layouts.ts";
import { type Axis, cellCount, extent, isPeriodic, isSeamFace, widthOf } from "./axis.ts";

/** Records before index 0, and after the last index. */
export const RECORDS_BEFORE = 1;
const RECORDS_AFTER = 4;

function isOpenFace(axis: Axis, index: number): boolean {
  return (index === 0 && axis.sides[0].type === "open") ||
    (index === cellCount(axis) && axis.sides[1].type === "open");
}

/** From the centre below a face to the centre above, in finest cells; an open face has a half. */
export function gapOf(axis: Axis, index: number): number {
  if (isOpenFace(axis, index)) return widthOf(axis, index) / 2;
  return (widthOf(axis, index - 1) + widthOf(axis, index)) / 2;
}

/** The records of an axis. Lane l holds index + l · `laneStep`; lengths are times `aspect`. */
export function metricRecords(
  axis: Axis,
  aspect: number,
  laneStep: 0 | 1,
  isFlat: boolean,
): Uint8Array {
  const cells = cellCount(axis);
  const records = RECORDS_BEFORE + extent(axis) + RECORDS_AFTER;
  const buffer = new ArrayBuffer(records * layout.RECORD);
  const singles = new Float32Array(buffer), doubles = new Float64Array(buffer);
  const masks = new Int32Array(buffer), wideMasks = new BigInt64Array(buffer);
  for (let record = 0; record < records; record++) {
    for (let lane = 0; lane < 4; lane++) {
      const index = record - RECORDS_BEFORE + lane * laneStep;
      const width = aspect * widthOf(axis, index), gap = aspect * gapOf(axis, index);
      const inside = index >= 0 && index < cells, open = isOpenFace(axis, index);
      const free = open || isSeamFace(axis, index) || (inside && (index > 0 || isPeriodic(axis)));
      const inverseWidth = inside || isPeriodic(axis) ? 1 / width : 0;
      const passage = free ? 1 / gap : 0;
      const first = record * layout.RECORD;
      const single = (offset: number): number => (first + offset) / 4 + lane;
      singles[single(layout.WIDTH)] = width;
      singles[single(layout.INVERSE_WIDTH)] = isFlat ? 0 : inverseWidth;
      singles[single(layout.GAP)] = gap;
      singles[single(layout.INVERSE_GAP)] = isFlat ? 0 : 1 / gap;
      singles[single(layout.PASSAGE)] = passage;
      masks[single(layout.SHEARED)] = -!open;
      masks[single(layout.INSIDE)] = -inside;
      masks[single(layout.FREE)] = -free;
      if (lane >= 2) continue;
      const double = (offset: number): number => (first + offset) / 8 + lane;
      doubles[double(layout.WIDTH_D)] = width;
      doubles[double(layout.INVERSE_WIDTH_D)] = inverseWidth;
      doubles[double(layout.PASSAGE_D)] = passage;
      wideMasks[double(layout.INSIDE_D)] = -BigInt(inside);
      wideMasks[double(layout.FREE_D)] = -BigInt(free);
    }
  }
  return new Uint8Array(buffer);
}
