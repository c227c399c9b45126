/** The report as one HTML file that needs no network. */
import { writeAtomically } from "../std/files.ts";
import type { CaseReport, Cell, CheckRow, Report, RunView } from "./content.ts";
import { choosePanels, readHistory } from "./history.ts";
import { formatCell, Markup, markup } from "./markup.ts";
import { drawPlot } from "./plots/plot.ts";
import { makeScene } from "./view/scene.ts";
import { drawStrip } from "./pictures/strip.ts";
import { drawStage, drawViewer } from "./view/view.ts";

/** What the runs' 3D scenes may take, so that the file can be mailed. */
const BYTES_FOR_ALL_SCENES = 6e6;
const BYTES_FOR_ONE_SCENE = 3e6;
/** In characters. A browser would break "1e-13" at its minus sign. */
const LONGEST_UNBROKEN_CELL = 16;
/** The browser itself then refuses to load anything from outside the file. */
const POLICY =
  "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline' blob:";

export async function writeReport(path: string, { title, facts, cases }: Report): Promise<void> {
  const runCount = cases.flatMap(({ runs = [] }) => runs).length;
  const sceneBytes = Math.min(BYTES_FOR_ONE_SCENE, BYTES_FOR_ALL_SCENES / runCount);
  const sections: Markup[] = [];
  for (const [index, item] of cases.entries()) {
    const runs: Markup[] = [];
    for (const run of item.runs ?? []) runs.push(await drawRun(run, sceneBytes));
    sections.push(drawCase(item, index, runs));
  }
  const hasStage = sections.some(({ source }) => source.includes('<div class="stage">'));
  const style = await Deno.readTextFile(new URL("./style.css", import.meta.url));
  const page = markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title}</title><style>${new Markup(style)}</style></head>
<body><h1>${title}</h1>${drawFacts(facts)}${cases.length > 1 && drawOverview(cases)}
${sections}${hasStage && await drawViewer()}</body></html>\n`;
  writeAtomically(path, [page.source]);
}

function drawOverview(cases: CaseReport[]): Markup {
  const rows = cases.map(({ name, physics, golden, checks = [] }, index) => {
    const judged = checks.filter(({ verdict }) => verdict !== undefined);
    const missed = judged.filter(({ verdict }) => verdict !== "pass");
    return [
      markup`<a href="#case-${index}">${name}</a>`,
      drawVerdict(physics),
      drawVerdict(golden),
      `${judged.length - missed.length} of ${judged.length}`,
      missed.map((check) => `${check.name} (${check.verdict})`).join("; "),
    ];
  });
  return drawTable(["Case", "Physics", "Golden", "Checks passed", "Missed"], rows);
}

function drawCase(item: CaseReport, index: number, runs: Markup[]): Markup {
  const { description = "", checks = [], goldenFailures = [], plots = [], tables = [] } = item;
  const paragraphs = description.split(/\n\s*\n/).filter((text) => text.trim() !== "");
  const failures = item.error ? [item.error, ...goldenFailures] : goldenFailures;
  return markup`<section id="case-${index}"><h2>${item.name}
${drawVerdict(item.physics, "physics: ")}${drawVerdict(item.golden, "golden: ")}</h2>
${paragraphs.map((text) => markup`<p>${text}</p>`)}${drawFacts(item.facts)}
${failures.map((text) => markup`<p class="fail">${text}</p>`)}
${checks.length > 0 && drawChecks(checks)}${runs}
<div class="plots">${plots.map(drawPlot)}</div>
${
    tables.map(({ title, columns, rows, note }) =>
      markup`<h3>${title}</h3>${drawTable(columns, rows)}${drawNote(note)}`
    )
  }</section>`;
}

function drawChecks(checks: CheckRow[]): Markup {
  const rows = checks.map(({ name, note, value, reference, bound, source, verdict }) => [
    markup`${name}${drawNote(note)}`,
    value,
    reference,
    bound,
    source,
    drawVerdict(verdict ?? "reported"),
  ]);
  return drawTable(["Check", "Ours", "Reference", "Bound", "Source", "Verdict"], rows);
}

/** A run whose fronts cannot be read still leaves the rest of the report. */
async function drawRun(run: RunView, sceneBytes: number): Promise<Markup> {
  const heading = markup`<h3>Fronts${run.label && `: ${run.label}`}</h3>`;
  const history = await readHistory(run.source).catch((error: Error) => error);
  if (history instanceof Error) return markup`${heading}<p class="fail">${history.message}</p>`;
  if (history.frames.length === 0) {
    return markup`${heading}${drawNote("None were saved: set output.snapshots to see them.")}`;
  }
  if (history.frames.every(({ bodies }) => bodies.length === 0)) return markup``;
  const explanation = `Under each shape is its cut across ${run.normal ?? "z"}, through the ` +
    "centroid of the largest body, with its silhouette in grey.";
  return markup`${heading}${drawNote(explanation)}
${drawStrip(choosePanels(history.frames, run.keyTimes), run.normal)}
${drawStage(makeScene(history, sceneBytes, run.normal))}`;
}

function drawVerdict(verdict?: string, prefix = ""): Markup {
  return markup`${verdict && markup`<span class="verdict ${verdict}">${prefix}${verdict}</span>`}`;
}

function drawNote(text?: string): Markup {
  return markup`${text && markup`<div class="note">${text}</div>`}`;
}

function drawFacts(facts: Record<string, string> = {}): Markup {
  const items = Object.entries(facts).map(([name, value]) =>
    markup`<div><dt>${name}</dt><dd>${value}</dd></div>`
  );
  return markup`<dl>${items}</dl>`;
}

function drawTable(columns: string[], rows: (Cell | Markup)[][]): Markup {
  return markup`<div class="table"><table>
<tr>${columns.map((column) => markup`<th>${column}</th>`)}</tr>
${rows.map((row) => markup`<tr>${row.map(drawCell)}</tr>\n`)}</table></div>`;
}

function drawCell(cell: Cell | Markup): Markup {
  if (cell instanceof Markup) return markup`<td>${cell}</td>`;
  const text = formatCell(cell);
  const isShort = text.length <= LONGEST_UNBROKEN_CELL;
  return markup`<td${isShort && markup` class="short"`}>${text}</td>`;
}
