// Written by `deno task kernels` from ../assembly. Do not edit.
import { type Doubles, type Floats, struct } from "../binding.ts";

export const WORK_PLANES = 12;
export const RECORD = 208;
export const WIDTH = 0;
export const INVERSE_WIDTH = 16;
export const GAP = 32;
export const INVERSE_GAP = 48;
export const PASSAGE = 64;
export const SHEARED = 80;
export const INSIDE = 96;
export const FREE = 112;
export const WIDTH_D = 128;
export const INVERSE_WIDTH_D = 144;
export const PASSAGE_D = 160;
export const INSIDE_D = 176;
export const FREE_D = 192;
export const SHORT_LINE = 4;
export const REGION_SLOTS = 9;
export const BAND_ENTRY = 16;
export const TRIANGLE_BYTES = 168;
export const NODE = 64;
export const PAIR = 16;
export const CENTRE = 48;
export const ELEMENT = 96;
export const MOVABLE = 0;
export const PINNED = 1;
export const FROZEN = 2;
export const LID = 128;
export const UNCHANGED = 0;
export const EDITED = 1;
export const OUT_OF_ROOM = 2;
export const BLOWN_UP = 3;
export const VERTEX_ROOM = 140;
export const FACE_ROOM = 56;

export const Block = struct<
  {
    columns: number;
    rows: number;
    strideY: number;
    strideZ: number;
    component: number;
    metricsX: number;
    metricsY: number;
    metricsZ: number;
    workspace: number;
    sums: number;
    number: number;
    first: number;
    planesBefore: number;
    idle: number;
  }
>(56, {
  columns: 0,
  rows: 4,
  strideY: 8,
  strideZ: 12,
  component: 16,
  metricsX: 20,
  metricsY: 24,
  metricsZ: 28,
  workspace: 32,
  sums: 36,
  number: 40,
  first: 44,
  planesBefore: 48,
  idle: 52,
}, (view, at, record) => {
  view.setInt32(at + 0, record.columns, true);
  view.setInt32(at + 4, record.rows, true);
  view.setUint32(at + 8, record.strideY, true);
  view.setUint32(at + 12, record.strideZ, true);
  view.setUint32(at + 16, record.component, true);
  view.setUint32(at + 20, record.metricsX, true);
  view.setUint32(at + 24, record.metricsY, true);
  view.setUint32(at + 28, record.metricsZ, true);
  view.setUint32(at + 32, record.workspace, true);
  view.setUint32(at + 36, record.sums, true);
  view.setInt32(at + 40, record.number, true);
  view.setUint32(at + 44, record.first, true);
  view.setInt32(at + 48, record.planesBefore, true);
  view.setUint32(at + 52, record.idle, true);
});

export const Line = struct<{ first: number; count: number; weights: number }>(12, {
  first: 0,
  count: 4,
  weights: 8,
}, (view, at, record) => {
  view.setInt32(at + 0, record.first, true);
  view.setInt32(at + 4, record.count, true);
  view.setUint32(at + 8, record.weights, true);
});

export const Term = struct<
  {
    scale: number;
    keep: number;
    i0: number;
    i1: number;
    j0: number;
    j1: number;
    k0: number;
    k1: number;
    a0: number;
    a1: number;
    b0: number;
    b1: number;
    c0: number;
    c1: number;
    bottom: number;
    target: number;
    source: number;
    gain: number;
    strideI: number;
    strideJ: number;
    strideA: number;
    strideB: number;
    strideC: number;
    linesI: number;
    linesJ: number;
    linesK: number;
    longest: number;
    across: number;
    carrier: number;
    along: number;
  }
>(128, {
  scale: 0,
  keep: 8,
  i0: 16,
  i1: 20,
  j0: 24,
  j1: 28,
  k0: 32,
  k1: 36,
  a0: 40,
  a1: 44,
  b0: 48,
  b1: 52,
  c0: 56,
  c1: 60,
  bottom: 64,
  target: 68,
  source: 72,
  gain: 76,
  strideI: 80,
  strideJ: 84,
  strideA: 88,
  strideB: 92,
  strideC: 96,
  linesI: 100,
  linesJ: 104,
  linesK: 108,
  longest: 112,
  across: 116,
  carrier: 120,
  along: 124,
}, (view, at, record) => {
  view.setFloat64(at + 0, record.scale, true);
  view.setFloat64(at + 8, record.keep, true);
  view.setInt32(at + 16, record.i0, true);
  view.setInt32(at + 20, record.i1, true);
  view.setInt32(at + 24, record.j0, true);
  view.setInt32(at + 28, record.j1, true);
  view.setInt32(at + 32, record.k0, true);
  view.setInt32(at + 36, record.k1, true);
  view.setInt32(at + 40, record.a0, true);
  view.setInt32(at + 44, record.a1, true);
  view.setInt32(at + 48, record.b0, true);
  view.setInt32(at + 52, record.b1, true);
  view.setInt32(at + 56, record.c0, true);
  view.setInt32(at + 60, record.c1, true);
  view.setInt32(at + 64, record.bottom, true);
  view.setUint32(at + 68, record.target, true);
  view.setUint32(at + 72, record.source, true);
  view.setUint32(at + 76, record.gain, true);
  view.setUint32(at + 80, record.strideI, true);
  view.setUint32(at + 84, record.strideJ, true);
  view.setUint32(at + 88, record.strideA, true);
  view.setUint32(at + 92, record.strideB, true);
  view.setUint32(at + 96, record.strideC, true);
  view.setUint32(at + 100, record.linesI, true);
  view.setUint32(at + 104, record.linesJ, true);
  view.setUint32(at + 108, record.linesK, true);
  view.setInt32(at + 112, record.longest, true);
  view.setUint32(at + 116, record.across, true);
  view.setUint32(at + 120, record.carrier, true);
  view.setUint32(at + 124, record.along, true);
});

export const Landing = struct<
  { cellHead: number; faceHead: number; cell: number; face: number; sign: number }
>(28, { cellHead: 0, faceHead: 8, cell: 16, face: 20, sign: 24 }, (view, at, record) => {
  view.setFloat64(at + 0, record.cellHead, true);
  view.setFloat64(at + 8, record.faceHead, true);
  view.setInt32(at + 16, record.cell, true);
  view.setInt32(at + 20, record.face, true);
  view.setInt32(at + 24, record.sign, true);
});

export const Deposit = struct<
  {
    landingsX: number;
    landingsY: number;
    landingsZ: number;
    indicator: Floats;
    force: Doubles;
    surplus: Floats;
    perForce: number;
    balanced: boolean;
    density: number;
    densitySlope: number;
    pushX: number;
    pushY: number;
    pushZ: number;
    weightX: number;
    weightY: number;
    weightZ: number;
    outside: number;
    densityRatio: number;
  }
>(120, {
  landingsX: 0,
  landingsY: 4,
  landingsZ: 8,
  indicator: 12,
  force: 16,
  surplus: 20,
  perForce: 24,
  balanced: 32,
  density: 40,
  densitySlope: 48,
  pushX: 56,
  pushY: 64,
  pushZ: 72,
  weightX: 80,
  weightY: 88,
  weightZ: 96,
  outside: 104,
  densityRatio: 112,
}, (view, at, record) => {
  view.setUint32(at + 0, record.landingsX, true);
  view.setUint32(at + 4, record.landingsY, true);
  view.setUint32(at + 8, record.landingsZ, true);
  view.setUint32(at + 12, record.indicator.address, true);
  view.setUint32(at + 16, record.force.address, true);
  view.setUint32(at + 20, record.surplus.address, true);
  view.setFloat64(at + 24, record.perForce, true);
  view.setUint8(at + 32, +record.balanced);
  view.setFloat64(at + 40, record.density, true);
  view.setFloat64(at + 48, record.densitySlope, true);
  view.setFloat64(at + 56, record.pushX, true);
  view.setFloat64(at + 64, record.pushY, true);
  view.setFloat64(at + 72, record.pushZ, true);
  view.setFloat64(at + 80, record.weightX, true);
  view.setFloat64(at + 88, record.weightY, true);
  view.setFloat64(at + 96, record.weightZ, true);
  view.setFloat64(at + 104, record.outside, true);
  view.setFloat64(at + 112, record.densityRatio, true);
});

export const Rectangle = struct<
  {
    i0: number;
    i1: number;
    j0: number;
    j1: number;
    x: number;
    y: number;
    z: number;
    region: number;
  }
>(32, { i0: 0, i1: 4, j0: 8, j1: 12, x: 16, y: 20, z: 24, region: 28 }, (view, at, record) => {
  view.setInt32(at + 0, record.i0, true);
  view.setInt32(at + 4, record.i1, true);
  view.setInt32(at + 8, record.j0, true);
  view.setInt32(at + 12, record.j1, true);
  view.setFloat32(at + 16, record.x, true);
  view.setFloat32(at + 20, record.y, true);
  view.setFloat32(at + 24, record.z, true);
  view.setInt32(at + 28, record.region, true);
});

export const RegionTable = struct<
  { firsts: number; rectangles: number; sums: number; values: number }
>(16, { firsts: 0, rectangles: 4, sums: 8, values: 12 }, (view, at, record) => {
  view.setUint32(at + 0, record.firsts, true);
  view.setUint32(at + 4, record.rectangles, true);
  view.setUint32(at + 8, record.sums, true);
  view.setUint32(at + 12, record.values, true);
});

export const Medium = struct<
  { density: Floats; inCells: Floats; onEdges: Floats; inverse: Floats }
>(16, { density: 0, inCells: 4, onEdges: 8, inverse: 12 }, (view, at, record) => {
  view.setUint32(at + 0, record.density.address, true);
  view.setUint32(at + 4, record.inCells.address, true);
  view.setUint32(at + 8, record.onEdges.address, true);
  view.setUint32(at + 12, record.inverse.address, true);
});

export const Image = struct<{ layer: number; cell: number; face: number; sign: number }>(16, {
  layer: 0,
  cell: 4,
  face: 8,
  sign: 12,
}, (view, at, record) => {
  view.setInt32(at + 0, record.layer, true);
  view.setInt32(at + 4, record.cell, true);
  view.setInt32(at + 8, record.face, true);
  view.setInt32(at + 12, record.sign, true);
});

export const Ghost = struct<
  { target: number; source: number; sign: number; offset: number; layer: number; rowBytes: number }
>(
  32,
  { target: 0, source: 4, sign: 8, offset: 16, layer: 24, rowBytes: 28 },
  (view, at, record) => {
    view.setInt32(at + 0, record.target, true);
    view.setInt32(at + 4, record.source, true);
    view.setFloat64(at + 8, record.sign, true);
    view.setFloat64(at + 16, record.offset, true);
    view.setUint32(at + 24, record.layer, true);
    view.setUint32(at + 28, record.rowBytes, true);
  },
);

export const Ruler = struct<
  { origin: number; cell: number; count: number; cells: number; periodic: boolean }
>(25, { origin: 0, cell: 8, count: 16, cells: 20, periodic: 24 }, (view, at, record) => {
  view.setFloat64(at + 0, record.origin, true);
  view.setFloat64(at + 8, record.cell, true);
  view.setInt32(at + 16, record.count, true);
  view.setUint32(at + 20, record.cells, true);
  view.setUint8(at + 24, +record.periodic);
});

export const Gap = struct<
  {
    x: number;
    y: number;
    z: number;
    width: number;
    first: number;
    second: number;
    mirrors: number;
    nearer: number;
  }
>(
  48,
  { x: 0, y: 8, z: 16, width: 24, first: 32, second: 36, mirrors: 40, nearer: 44 },
  (view, at, record) => {
    view.setFloat64(at + 0, record.x, true);
    view.setFloat64(at + 8, record.y, true);
    view.setFloat64(at + 16, record.z, true);
    view.setFloat64(at + 24, record.width, true);
    view.setInt32(at + 32, record.first, true);
    view.setInt32(at + 36, record.second, true);
    view.setInt32(at + 40, record.mirrors, true);
    view.setInt32(at + 44, record.nearer, true);
  },
);

export const Flood = struct<
  {
    faces: number;
    opposites: number;
    bonds: number;
    periods: number;
    faceMarks: number;
    vertexMarks: number;
    lists: number;
    balls: number;
  }
>(32, {
  faces: 0,
  opposites: 4,
  bonds: 8,
  periods: 12,
  faceMarks: 16,
  vertexMarks: 20,
  lists: 24,
  balls: 28,
}, (view, at, record) => {
  view.setUint32(at + 0, record.faces, true);
  view.setUint32(at + 4, record.opposites, true);
  view.setUint32(at + 8, record.bonds, true);
  view.setUint32(at + 12, record.periods, true);
  view.setUint32(at + 16, record.faceMarks, true);
  view.setUint32(at + 20, record.vertexMarks, true);
  view.setUint32(at + 24, record.lists, true);
  view.setInt32(at + 28, record.balls, true);
});

export const Sheet = struct<
  { positions: number; triangles: number; count: number; first: number; end: number }
>(20, { positions: 0, triangles: 4, count: 8, first: 12, end: 16 }, (view, at, record) => {
  view.setUint32(at + 0, record.positions, true);
  view.setUint32(at + 4, record.triangles, true);
  view.setInt32(at + 8, record.count, true);
  view.setInt32(at + 12, record.first, true);
  view.setInt32(at + 16, record.end, true);
});

export const Faces = struct<
  { positions: number; triangles: number; glued: number; count: number; shift: number }
>(20, { positions: 0, triangles: 4, glued: 8, count: 12, shift: 16 }, (view, at, record) => {
  view.setUint32(at + 0, record.positions, true);
  view.setUint32(at + 4, record.triangles, true);
  view.setUint32(at + 8, record.glued, true);
  view.setInt32(at + 12, record.count, true);
  view.setUint32(at + 16, record.shift, true);
});

export const Patch = struct<
  {
    i0: number;
    j0: number;
    k0: number;
    nx: number;
    ny: number;
    nz: number;
    parity: number;
    nodes: number;
    indicator: number;
    band: number;
    hx: number;
    hy: number;
    hz: number;
    originX: number;
    originY: number;
    originZ: number;
    sheet: number;
    normals: number;
    elements: number;
    tension: number;
    tensions: number;
    pressures: number;
    isStarted: boolean;
    least: number;
  }
>(136, {
  i0: 0,
  j0: 4,
  k0: 8,
  nx: 12,
  ny: 16,
  nz: 20,
  parity: 24,
  nodes: 28,
  indicator: 32,
  band: 36,
  hx: 40,
  hy: 48,
  hz: 56,
  originX: 64,
  originY: 72,
  originZ: 80,
  sheet: 88,
  normals: 92,
  elements: 96,
  tension: 104,
  tensions: 112,
  pressures: 116,
  isStarted: 120,
  least: 128,
}, (view, at, record) => {
  view.setInt32(at + 0, record.i0, true);
  view.setInt32(at + 4, record.j0, true);
  view.setInt32(at + 8, record.k0, true);
  view.setInt32(at + 12, record.nx, true);
  view.setInt32(at + 16, record.ny, true);
  view.setInt32(at + 20, record.nz, true);
  view.setInt32(at + 24, record.parity, true);
  view.setUint32(at + 28, record.nodes, true);
  view.setUint32(at + 32, record.indicator, true);
  view.setUint32(at + 36, record.band, true);
  view.setFloat64(at + 40, record.hx, true);
  view.setFloat64(at + 48, record.hy, true);
  view.setFloat64(at + 56, record.hz, true);
  view.setFloat64(at + 64, record.originX, true);
  view.setFloat64(at + 72, record.originY, true);
  view.setFloat64(at + 80, record.originZ, true);
  view.setUint32(at + 88, record.sheet, true);
  view.setUint32(at + 92, record.normals, true);
  view.setUint32(at + 96, record.elements, true);
  view.setFloat64(at + 104, record.tension, true);
  view.setUint32(at + 112, record.tensions, true);
  view.setUint32(at + 116, record.pressures, true);
  view.setUint8(at + 120, +record.isStarted);
  view.setFloat64(at + 128, record.least, true);
});

export const Children = struct<{ first: number; weight: number; nextWeight: number }>(12, {
  first: 0,
  weight: 4,
  nextWeight: 8,
}, (view, at, record) => {
  view.setInt32(at + 0, record.first, true);
  view.setFloat32(at + 4, record.weight, true);
  view.setFloat32(at + 8, record.nextWeight, true);
});

export const Ingredient = struct<{ source: number; weight: number }>(
  16,
  { source: 0, weight: 8 },
  (view, at, record) => {
    view.setUint32(at + 0, record.source, true);
    view.setFloat64(at + 8, record.weight, true);
  },
);

export const Editing = struct<
  {
    positions: number;
    triangles: number;
    opposites: number;
    mobility: number;
    bonds: number;
    vertexCount: number;
    faceCount: number;
    mostVertices: number;
    mostFaces: number;
    room: number;
    edge: number;
    periods: number;
    walls: number;
    slanted: number;
    outcome: number;
    sources: number;
    unpaid: number;
    unpaidCount: number;
    travel: number;
  }
>(88, {
  positions: 0,
  triangles: 4,
  opposites: 8,
  mobility: 12,
  bonds: 16,
  vertexCount: 20,
  faceCount: 24,
  mostVertices: 28,
  mostFaces: 32,
  room: 36,
  edge: 40,
  periods: 48,
  walls: 52,
  slanted: 56,
  outcome: 60,
  sources: 64,
  unpaid: 68,
  unpaidCount: 72,
  travel: 80,
}, (view, at, record) => {
  view.setUint32(at + 0, record.positions, true);
  view.setUint32(at + 4, record.triangles, true);
  view.setUint32(at + 8, record.opposites, true);
  view.setUint32(at + 12, record.mobility, true);
  view.setUint32(at + 16, record.bonds, true);
  view.setInt32(at + 20, record.vertexCount, true);
  view.setInt32(at + 24, record.faceCount, true);
  view.setInt32(at + 28, record.mostVertices, true);
  view.setInt32(at + 32, record.mostFaces, true);
  view.setUint32(at + 36, record.room, true);
  view.setFloat64(at + 40, record.edge, true);
  view.setUint32(at + 48, record.periods, true);
  view.setUint32(at + 52, record.walls, true);
  view.setInt32(at + 56, record.slanted, true);
  view.setInt32(at + 60, record.outcome, true);
  view.setUint32(at + 64, record.sources, true);
  view.setUint32(at + 68, record.unpaid, true);
  view.setInt32(at + 72, record.unpaidCount, true);
  view.setFloat64(at + 80, record.travel, true);
});

export const Taps = struct<{ w0: number; w1: number; w2: number; w3: number; first: number }>(20, {
  w0: 0,
  w1: 4,
  w2: 8,
  w3: 12,
  first: 16,
}, (view, at, record) => {
  view.setFloat32(at + 0, record.w0, true);
  view.setFloat32(at + 4, record.w1, true);
  view.setFloat32(at + 8, record.w2, true);
  view.setFloat32(at + 12, record.w3, true);
  view.setInt32(at + 16, record.first, true);
});
