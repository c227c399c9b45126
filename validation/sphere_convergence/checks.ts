import {
  type Judge,
  loadCase,
  reconstruct,
  type Row,
  simulate,
  type Validation,
} from "../../mod.ts";
import { ambiguousShare, CLASSES, type ClassShares, classShares, showClasses } from "../paper.ts";
import { column, convergenceOrder } from "../rows.ts";

const RADIUS = 0.5;
const CELLS_PER_RADIUS = [4, 8, 16, 32, 64];
const REFERENCE_ERRORS = [-1.755e-1, -4.500e-2, -1.123e-2, -2.828e-3, -7.044e-4];
const REFERENCE = "A separate implementation of the paper's steps, gradient spread to faces";
const PAPER_CLASSES: ClassShares = { 1: 27.2, 2: 34.0, 5: 16.7, 8: 16.9, 9: 5.2 };

async function rebuild(cellsPerRadius: number) {
  const setup = await loadCase(`${import.meta.dirname}/case.toml`);
  using sphere = await simulate(setup);
  const options = { cell: RADIUS / cellsPerRadius, method: setup.topology.method };
  return {
    before: sphere.measure().series.volume,
    ...await reconstruct(sphere.bodies[0], options),
  };
}

async function tabulate(): Promise<Row[]> {
  const rows = [];
  for (const cellsPerRadius of CELLS_PER_RADIUS) {
    const { before, bodies, events, rawVolume, cubeClasses } = await rebuild(cellsPerRadius);
    const shares = classShares(cubeClasses);
    rows.push({
      cells_per_radius: cellsPerRadius,
      bodies: bodies.length,
      raw_error: rawVolume / before - 1,
      remeshed_error: events[0].volumeChange / before,
      ...Object.fromEntries(CLASSES.map((kind) => [`class_${kind}`, shares[kind]])),
    });
  }
  return rows;
}

function sharesIn(row: Row): ClassShares {
  return Object.fromEntries(CLASSES.map((kind) => [kind, row[`class_${kind}`]]));
}

function checkErrors(judge: Judge, table: Row[]): void {
  table.forEach((row, index) => {
    judge.check(`Volume error at R/${row.cells_per_radius}`, row.raw_error, {
      reference: REFERENCE_ERRORS[index],
      within: 0.1,
      source: REFERENCE,
    });
  });
  const x = table.map((row) => 1 / row.cells_per_radius);
  const [raw, remeshed] = [column(table, "raw_error"), column(table, "remeshed_error")];
  const second = { reference: 2, atLeast: 1.9, atMost: 2.1, source: "The paper, section 4.1" };
  judge.check("Order after marching cubes", convergenceOrder(x, raw), second);
  judge.check("Order after remeshing", convergenceOrder(x, remeshed), second);
  judge.plot({
    title: "Volume error of one reconstruction",
    x: { label: "cell / R", log: true },
    y: { label: "|relative error|", log: true },
    curves: [
      { label: "After marching cubes", role: "ours", x, y: raw.map(Math.abs), style: "both" },
      { label: "After remeshing", role: "ours", x, y: remeshed.map(Math.abs), style: "points" },
      { label: "Separate implementation", role: "reference", x, y: REFERENCE_ERRORS.map(Math.abs) },
    ],
  });
}

/** At R/16 the counts of an exact sphere are 1.1 to 3.0 points off, by its place on the lattice. */
function checkClasses(judge: Judge, row: Row): void {
  const figure = row.cells_per_radius > 16 ? judge.check : judge.report;
  const [shares, grid] = [sharesIn(row), `R/${row.cells_per_radius}`];
  const gaps = CLASSES.map((kind) => Math.abs(shares[kind] - (PAPER_CLASSES[kind] ?? 0)));
  const source = "The paper's table of cube classes";
  figure(`Widest gap to the paper's classes at ${grid}, points`, Math.max(...gaps), {
    atMost: 2,
    source,
  });
  figure(`Ambiguous cubes at ${grid}`, ambiguousShare(shares), { equals: 0, source });
}

const main = { tabulate, seconds: 10 };

export default {
  runs: { quick: { main }, paper: { main } },
  async check(judge, { main: { table } }) {
    checkErrors(judge, table);
    for (const row of table.slice(-3)) checkClasses(judge, row);
    showClasses(judge, { "The paper": PAPER_CLASSES, "Ours, at R/64": sharesIn(table.at(-1)!) });

    const coarse = CELLS_PER_RADIUS.slice(0, 3);
    const shapes = await Promise.all(coarse.map(rebuild));
    judge.outline(
      shapes.map(({ bodies }, time) => ({ time, bodies: [{ ...bodies[0], id: 0 }] })),
      coarse.map((cells, time) => ({ time, label: `cell R/${cells}` })),
    );
  },
} satisfies Validation;
