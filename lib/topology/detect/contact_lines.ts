/** Contact lines that face each other on a wall. At a low angle the triangles behind them do not. */
import { faceOf, next } from "../../mesh/connectivity.ts";
import { facesIn } from "../../mesh/ends/faces.ts";
import { outwardAlongWall } from "../../mesh/ends/normals.ts";
import { boundaryOf } from "../../mesh/ends/seams.ts";
import type { Surface } from "../../mesh/surface.ts";
import { add, dot, norm, scale, subtract, type Vec3, vectorAt } from "../../std/vectors.ts";
import {
  CONTACT_KINDS,
  type FacingPairs,
  SELF_FACING,
  SELF_OPPOSED,
  type Thresholds,
} from "./facing_pairs.ts";

interface Line {
  face: number;
  wall: number;
  middle: Vec3;
  /** Half the edge, and the unit normal that points out of the wetted area. */
  half: Vec3;
  outward: Vec3;
  length: number;
}

function linesOf(body: Surface): Line[] {
  const { positions, triangles } = body, { box, faces } = body.ends!;
  return [...boundaryOf(body)].flatMap((h) => {
    const [wall] = facesIn(faces[triangles[h]] & faces[triangles[next(h)]]);
    if (!box.sides[wall].cosines) return [];
    const from = vectorAt(positions, triangles[h]), outward = outwardAlongWall(body, h, wall);
    const half = scale(subtract(vectorAt(positions, triangles[next(h)]), from), 0.5),
      length = norm(outward);
    return {
      face: faceOf(h),
      wall,
      middle: add(from, half),
      half,
      outward: scale(outward, 1 / length),
      length,
    };
  });
}

/** Whether the second line, whose middle lies at `apart` from the first's, has an end on each side. */
function straddles(first: Line, second: Line, apart: Vec3): boolean {
  return Math.abs(dot(apart, first.outward)) < 0.99 * Math.abs(dot(second.half, first.outward));
}

/** The lines of a body that face those of the same body, moved by `shift`. */
export function findLinePairs(
  body: Surface,
  shift: Vec3,
  thresholds: Thresholds,
): FacingPairs {
  const found: FacingPairs = { coalescence: [], breakup: [] };
  const lines = linesOf(body), reach = Math.max(thresholds.breakup, thresholds.coalescence);
  for (const first of lines) {
    const [x, y, z] = subtract(first.middle, shift);
    for (const second of lines) {
      const { middle } = second, near = reach + first.length + second.length;
      if (Math.abs(middle[0] - x) > near || Math.abs(middle[1] - y) > near) continue;
      if (second.wall !== first.wall || !(dot(first.outward, second.outward) < SELF_OPPOSED)) {
        continue;
      }
      const apart = subtract(middle, [x, y, z]),
        faces: [number, number] = [first.face, second.face];
      if (straddles(first, second, apart) && straddles(second, first, apart)) {
        for (const kind of CONTACT_KINDS) found[kind].push({ faces, gap: 0, place: first.middle });
        continue;
      }
      const along = Math.max(
        -1,
        Math.min(1, -dot(apart, second.half) / dot(second.half, second.half)),
      );
      const across = add(apart, scale(second.half, along)), gap = norm(across);
      const facing = dot(across, first.outward) / gap,
        kind = facing > 0 ? "coalescence" : "breakup";
      if (gap < thresholds[kind] && Math.abs(facing) >= SELF_FACING / 2) {
        found[kind].push({ faces, gap, place: add(first.middle, scale(across, 0.5)) });
      }
    }
  }
  return found;
}
