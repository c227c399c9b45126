import { faceOf, next, opposites, previous } from "../mesh/connectivity.ts";
import { vertexNormals, volume } from "../mesh/measures.ts";
import type { Body, Vec3 } from "../mesh/surface.ts";
import { Triangle } from "../mesh/triangle_pair.ts";
import { Register } from "../mesh/vector_register.ts";
import { scale } from "../mesh/vectors.ts";
import { restoreVolume } from "../mesh/volume.ts";
import type { ContactZone } from "./detection.ts";
import type { Thresholds } from "./facing_pairs.ts";

/** Fronts that may not join are pushed this many thresholds apart, so they stay in contact. */
const CLEARANCE = 0.5;

/** Whether a gap has lost half of the clearance, and is to be opened again. */
export function isTooNarrow(zone: ContactZone, thresholds: Thresholds): boolean {
  return zone.gap < CLEARANCE * thresholds[zone.kind] / 2;
}

/**
 * Opens the zones to the clearance, in place. Each side gives way by half, along its normals, and
 * the rest of its body makes up the volume.
 */
export function pushApart(zones: ContactZone[], thresholds: Thresholds): void {
  const retreats = new Map<Body, Retreat>();
  for (const zone of zones) {
    for (const side of [0, 1]) {
      const body = zone.surfaces[side];
      if (!retreats.has(body)) retreats.set(body, new Retreat(body));
      retreats.get(body)!.giveWay(zone, side, CLEARANCE * thresholds[zone.kind]);
    }
  }
  for (const retreat of retreats.values()) retreat.apply();
}

/** How far each vertex of one body is to move. All is measured before anything moves. */
class Retreat {
  private readonly normals: Float64Array;
  /** Along the outward normal. */
  private readonly steps: Float64Array;
  /** 1 for a vertex clear of every zone, which may move to restore the volume. */
  private readonly clear: Uint8Array;

  constructor(private readonly body: Body) {
    this.normals = vertexNormals(body);
    this.steps = new Float64Array(body.positions.length / 3);
    this.clear = new Uint8Array(this.steps.length).fill(1);
  }

  /**
   * Floods from the flagged faces over every vertex that is too near the other sheet or behind it:
   * a cap that has gone deep through that sheet is flagged only round its edge.
   */
  giveWay(zone: ContactZone, side: number, clearance: number): void {
    const { triangles, positions } = this.body, opposite = opposites(this.body);
    const away = zone.kind === "coalescence" ? -1 : 1;
    const sheet = new Sheet(zone.surfaces[1 - side], scale(zone.shift, side === 0 ? 1 : -1), -away);
    const point = new Register(), normal = new Register();
    const queue = new Map<number, { leaving: number; near: number }>();
    for (const { faces, gap } of zone.pairs) {
      for (let h = 3 * faces[side]; h < 3 * faces[side] + 3; h++) {
        if (!queue.has(triangles[h])) {
          queue.set(triangles[h], { leaving: h, near: faces[1 - side] });
        }
        // Edges can be too near while all their ends are clear.
        if (gap < clearance / 2) this.require(triangles[h], away, (clearance - gap) / 4);
      }
    }
    for (const [vertex, { leaving, near }] of queue) {
      this.clear[vertex] = 0;
      sheet.approach(point.load(positions, vertex), normal.load(this.normals, vertex), near);
      const gap = sheet.distance;
      if (!(gap < clearance)) continue;
      this.require(vertex, away, (clearance - gap) / 2);
      let h = leaving;
      do {
        const neighbour = triangles[next(h)];
        if (!queue.has(neighbour)) queue.set(neighbour, { leaving: next(h), near: sheet.face });
      } while ((h = opposite[previous(h)]) !== leaving);
    }
  }

  apply(): void {
    const { body, normals, steps, clear } = this, target = volume(body);
    for (let i = 0; i < normals.length; i++) {
      body.positions[i] += steps[Math.floor(i / 3)] * normals[i];
    }
    // A body that lies mostly within zones has too little elsewhere to make up the volume.
    const clearCount = clear.reduce((sum, flag) => sum + flag, 0);
    restoreVolume(body, target, 4 * clearCount > clear.length ? clear : undefined);
  }

  private require(vertex: number, away: number, distance: number): void {
    if (distance > Math.abs(this.steps[vertex])) this.steps[vertex] = away * distance;
  }
}

/** The far side of a gap, on which to walk to the place nearest to a point. */
class Sheet {
  face = 0;
  /** From that place to the point: negative behind the sheet, NaN if the sheet does not face it. */
  distance = NaN;
  private readonly triangle = new Triangle();
  private readonly nearest = new Register();

  /** `gapSide` is 1 if the normals of the sheet point into the gap, and -1 if out of it. */
  constructor(
    private readonly body: Body,
    private readonly shift: Vec3,
    private readonly gapSide: number,
  ) {}

  /** Walks downhill from a face, only over faces opposed to `normal`, so never round a rim. */
  approach(point: Register, normal: Register, start: number): void {
    const opposite = opposites(this.body);
    this.distance = NaN;
    this.face = start;
    this.consider(start, point, normal);
    for (let from = -1; from !== this.face;) {
      from = this.face;
      for (let first = 3 * from; first < 3 * from + 3; first++) {
        for (let h = opposite[previous(first)]; h !== first; h = opposite[previous(h)]) {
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
    // Only a point that lies squarely behind the sheet has gone through it.
    const height = this.gapSide * triangle.height(point) / triangle.normal.length();
    this.distance = height < -distance / 2 ? -distance : distance;
    this.face = face;
  }
}
