import type { FrameBody } from "../../content.ts";
import type { PackedBody } from "../packing.ts";

export function unpackBody(packed: PackedBody): Required<Omit<FrameBody, "ends">> {
  const interleave = (lists: number[][]) =>
    lists[0].flatMap((_, i) => lists.map((list) => list[i]));
  const coordinates = interleave(packed.coordinates.map(runningSums));
  return {
    id: packed.id,
    positions: Float64Array.from(coordinates, (value) => value * packed.lengthUnit),
    triangles: Int32Array.from(interleave(packed.corners.map(runningSums))),
    speed: runningSums(packed.speed).map((value) => value * packed.speedUnit),
    coverage: runningSums(packed.coverage ?? []),
  };
}

function runningSums(values: number[]): number[] {
  let sum = 0;
  return values.map((value) => sum += value);
}
