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
export const NODE = 64;
export const PAIR = 16;
export const CENTRE = 48;
export const ELEMENT = 96;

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
  columns: ["i32", 0],
  rows: ["i32", 4],
  strideY: ["usize", 8],
  strideZ: ["usize", 12],
  component: ["usize", 16],
  metricsX: ["usize", 20],
  metricsY: ["usize", 24],
  metricsZ: ["usize", 28],
  workspace: ["usize", 32],
  sums: ["usize", 36],
  number: ["i32", 40],
  first: ["usize", 44],
  planesBefore: ["i32", 48],
  idle: ["usize", 52],
});

export const Line = struct<{ first: number; count: number; weights: number }>(12, {
  first: ["i32", 0],
  count: ["i32", 4],
  weights: ["usize", 8],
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
  scale: ["f64", 0],
  keep: ["f64", 8],
  i0: ["i32", 16],
  i1: ["i32", 20],
  j0: ["i32", 24],
  j1: ["i32", 28],
  k0: ["i32", 32],
  k1: ["i32", 36],
  a0: ["i32", 40],
  a1: ["i32", 44],
  b0: ["i32", 48],
  b1: ["i32", 52],
  c0: ["i32", 56],
  c1: ["i32", 60],
  bottom: ["i32", 64],
  target: ["usize", 68],
  source: ["usize", 72],
  gain: ["usize", 76],
  strideI: ["usize", 80],
  strideJ: ["usize", 84],
  strideA: ["usize", 88],
  strideB: ["usize", 92],
  strideC: ["usize", 96],
  linesI: ["usize", 100],
  linesJ: ["usize", 104],
  linesK: ["usize", 108],
  longest: ["i32", 112],
  across: ["usize", 116],
  carrier: ["usize", 120],
  along: ["usize", 124],
});

export const Landing = struct<
  { cellHead: number; faceHead: number; cell: number; face: number; sign: number }
>(28, {
  cellHead: ["f64", 0],
  faceHead: ["f64", 8],
  cell: ["i32", 16],
  face: ["i32", 20],
  sign: ["i32", 24],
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
  landingsX: ["usize", 0],
  landingsY: ["usize", 4],
  landingsZ: ["usize", 8],
  indicator: ["usize", 12],
  force: ["usize", 16],
  surplus: ["usize", 20],
  perForce: ["f64", 24],
  balanced: ["bool", 32],
  density: ["f64", 40],
  densitySlope: ["f64", 48],
  pushX: ["f64", 56],
  pushY: ["f64", 64],
  pushZ: ["f64", 72],
  weightX: ["f64", 80],
  weightY: ["f64", 88],
  weightZ: ["f64", 96],
  outside: ["f64", 104],
  densityRatio: ["f64", 112],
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
>(32, {
  i0: ["i32", 0],
  i1: ["i32", 4],
  j0: ["i32", 8],
  j1: ["i32", 12],
  x: ["f32", 16],
  y: ["f32", 20],
  z: ["f32", 24],
  region: ["i32", 28],
});

export const RegionTable = struct<
  { firsts: number; rectangles: number; sums: number; values: number }
>(16, {
  firsts: ["usize", 0],
  rectangles: ["usize", 4],
  sums: ["usize", 8],
  values: ["usize", 12],
});

export const Medium = struct<
  { density: Floats; inCells: Floats; onEdges: Floats; inverse: Floats }
>(16, {
  density: ["usize", 0],
  inCells: ["usize", 4],
  onEdges: ["usize", 8],
  inverse: ["usize", 12],
});

export const Image = struct<{ layer: number; cell: number; face: number; sign: number }>(16, {
  layer: ["i32", 0],
  cell: ["i32", 4],
  face: ["i32", 8],
  sign: ["i32", 12],
});

export const Ghost = struct<
  { target: number; source: number; sign: number; offset: number; layer: number; rowBytes: number }
>(32, {
  target: ["i32", 0],
  source: ["i32", 4],
  sign: ["f64", 8],
  offset: ["f64", 16],
  layer: ["usize", 24],
  rowBytes: ["usize", 28],
});

export const Ruler = struct<
  { origin: number; cell: number; count: number; cells: number; periodic: boolean }
>(25, {
  origin: ["f64", 0],
  cell: ["f64", 8],
  count: ["i32", 16],
  cells: ["usize", 20],
  periodic: ["bool", 24],
});

export const Sheet = struct<
  { positions: number; triangles: number; count: number; first: number; end: number }
>(20, {
  positions: ["usize", 0],
  triangles: ["usize", 4],
  count: ["i32", 8],
  first: ["i32", 12],
  end: ["i32", 16],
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
  i0: ["i32", 0],
  j0: ["i32", 4],
  k0: ["i32", 8],
  nx: ["i32", 12],
  ny: ["i32", 16],
  nz: ["i32", 20],
  parity: ["i32", 24],
  nodes: ["usize", 28],
  indicator: ["usize", 32],
  band: ["usize", 36],
  hx: ["f64", 40],
  hy: ["f64", 48],
  hz: ["f64", 56],
  originX: ["f64", 64],
  originY: ["f64", 72],
  originZ: ["f64", 80],
  sheet: ["usize", 88],
  normals: ["usize", 92],
  elements: ["usize", 96],
  tension: ["f64", 104],
  tensions: ["usize", 112],
  pressures: ["usize", 116],
  isStarted: ["bool", 120],
  least: ["f64", 128],
});

export const Children = struct<{ first: number; weight: number; nextWeight: number }>(12, {
  first: ["i32", 0],
  weight: ["f32", 4],
  nextWeight: ["f32", 8],
});

export const Taps = struct<{ w0: number; w1: number; w2: number; w3: number; first: number }>(20, {
  w0: ["f32", 0],
  w1: ["f32", 4],
  w2: ["f32", 8],
  w3: ["f32", 12],
  first: ["i32", 16],
});
