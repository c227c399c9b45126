import { faceOf, opposites, previous } from "../../mesh/connectivity.ts";
import { Triangle } from "../../mesh/search/triangle.ts";
import type { Body } from "../../mesh/surface.ts";
import { Register } from "../../mesh/vector_register.ts";
import { scale, type Vec3 } from "../../std/vectors.ts";
import type { ContactZone } from "../detect/detection.ts";

/** The far side of a gap, on which to walk to the place nearest to a point. */
export class FarSide {
  face = 0;
  /** From that place to the point: negative behind the far side, NaN if that does not face it. */
  private distance = NaN;
  private readonly isCrossed: boolean;
  private readonly triangle = new Triangle();
  private readonly nearest = new Register();
  private readonly body: Body;
  private readonly shift: Vec3;
  /** 1 if the normals point into the gap, and -1 if out of it. */
  readonly gapSide: number;

  /** What lies across a zone from its first (0) or second (1) body. */
  constructor({ surfaces, shift, kind, gap }: ContactZone, side: number) {
    this.body = surfaces[1 - side];
    this.shift = scale(shift, side === 0 ? 1 : -1);
    this.gapSide = kind === "coalescence" ? 1 : -1;
    this.isCrossed = gap === 0;
  }

  /** The distance that the last walk found. It is negative only where the fronts have crossed. */
  get gap(): number {
    return this.isCrossed ? this.distance : Math.abs(this.distance);
  }

  /** Walks downhill from a face, only over faces opposed to `normal`, so never round a rim. */
  approach(point: Register, normal: Register, start: number): void {
    const opposite = opposites(this.body);
    this.distance = NaN;
    this.face = start;
    this.consider(start, point, normal);
    for (let from = -1; from !== this.face;) {
      from = this.face;
      for (let first = 3 * from; first < 3 * from + 3; first++) {
        for (let h = opposite[previous(first)]; h !== first && h >= 0; h = opposite[previous(h)]) {
          this.consider(faceOf(h), point, normal);
        }
      }
    }
  }

  private consider(face: number, point: Register, normal: Register): void {
    const triangle = this.triangle.load(this.body, face, this.shift);
    if (triangle.normal.dot(normal) >= 0) return;
    const distance = Math.sqrt(triangle.nearest(point, this.nearest));
    if (distance >= Math.abs(this.distance)) return;
    // Only a point that lies squarely behind the far side has gone through it.
    const height = this.gapSide * triangle.height(point) / triangle.normal.length();
    this.distance = height < -distance / 2 ? -distance : distance;
    this.face = face;
  }
}
