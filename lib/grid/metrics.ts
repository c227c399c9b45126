/** An axis's widths and masks, laid out as `kernels/assembly/block.ts` reads them. */
import { type Axis, cellCount, extent, isPeriodic, widthOf } from "./axis.ts";

export const RECORD_BYTES = 208;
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
export function metricRecords(axis: Axis, aspect: number, laneStep: 0 | 1): Uint8Array {
  const cells = cellCount(axis);
  const records = RECORDS_BEFORE + extent(axis) + RECORDS_AFTER;
  const buffer = new ArrayBuffer(records * RECORD_BYTES);
  const singles = new Float32Array(buffer), doubles = new Float64Array(buffer);
  const masks = new Int32Array(buffer);
  for (let record = 0; record < records; record++) {
    for (let lane = 0; lane < 4; lane++) {
      const index = record - RECORDS_BEFORE + lane * laneStep;
      const width = aspect * widthOf(axis, index), gap = aspect * gapOf(axis, index);
      const inside = index >= 0 && index < cells, open = isOpenFace(axis, index);
      const free = open || (inside && (index > 0 || isPeriodic(axis)));
      const inverseWidth = inside || isPeriodic(axis) ? 1 / width : 0;
      const passage = free ? 1 / gap : 0;
      const at = record * RECORD_BYTES / 4 + lane;
      [width, inverseWidth, gap, 1 / gap, passage].forEach((v, n) => singles[at + 4 * n] = v);
      [!open, inside, free].forEach((set, n) => masks[at + 20 + 4 * n] = -set);
      [inside, free].forEach((set, n) => {
        if (lane < 2) masks.fill(-set, at + lane + 44 + 4 * n, at + lane + 46 + 4 * n);
      });
      const wide = record * RECORD_BYTES / 8 + 16 + lane;
      if (lane < 2) [width, inverseWidth, passage].forEach((v, n) => doubles[wide + 2 * n] = v);
    }
  }
  return new Uint8Array(buffer);
}
