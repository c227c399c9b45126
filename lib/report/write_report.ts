/** The report as one HTML file that needs no network. */
import type { CaseReport, Report, RunView } from "./content.ts";
import { Figures, SAVE_SCRIPT } from "./figures.ts";
import { readHistory } from "./history.ts";
import { Markup, markup } from "./markup.ts";
import { checkReplaceable, seal, writeOwnFile } from "./own_files.ts";
import { drawGallery, drawPictures, type Picture } from "./pictures/run_pictures.ts";
import { drawPlot } from "./plots/plot.ts";
import { shorten } from "./plots/shorten.ts";
import {
  drawCard,
  drawChecks,
  drawFacts,
  drawNote,
  drawRows,
  drawTable,
  drawVerdict,
} from "./tables.ts";
import { makeScene } from "./view/scene.ts";
import { drawStage, drawViewer } from "./view/view.ts";
import { RELOAD_SCRIPT } from "./watch.ts";

/** What the runs' 3D scenes may take, so that the file can be mailed. */
const BYTES_FOR_ALL_SCENES = 6e6;
const BYTES_FOR_ONE_SCENE = 3e6;
/** The browser itself then refuses to load anything from outside the file. */
const POLICY =
  "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline' blob:";
const DOI = "10.1016/j.jcp.2025.114284";
const CITATION = markup`<p class="note">“The paper” is G. Gennari, C. Gorges, F. Denner and B. van
Wachem, “A marching cubes based method for topology changes in three-dimensional two-phase flows
with front tracking”, <i>Journal of Computational Physics</i> (2025) 114284,
<a href="https://doi.org/${DOI}">doi:${DOI}</a>.</p>`;

export interface WriteOptions {
  /** A folder for each plot and picture as a file of its own. */
  figures?: string;
  /** Whether the page reloads itself, because it will be written again. */
  isLive?: boolean;
}

/** Replaces only a page that it wrote before. */
export async function writeReport(
  path: string,
  { title, facts, cases, citesPaper }: Report,
  options: WriteOptions = {},
): Promise<void> {
  checkReplaceable(path);
  const runCount = cases.flatMap(({ runs = [] }) => runs).length;
  const sceneBytes = Math.min(BYTES_FOR_ONE_SCENE, BYTES_FOR_ALL_SCENES / runCount);
  const figures = new Figures(), sections: Markup[] = [];
  for (const [index, item] of cases.entries()) {
    const pictures: Markup[] = [];
    for (const run of item.runs ?? []) {
      pictures.push(await drawRun(run, sceneBytes, figures).catch(drawFailure));
    }
    if (item.gallery) {
      const shown = drawGallery(item.gallery).then((one) => drawPicture(one, figures));
      pictures.push(await shown.catch(drawFailure));
    }
    sections.push(drawCase(item, index, pictures, figures));
  }
  const hasStage = sections.some(({ source }) => source.includes('<div class="stage">'));
  const style = await Deno.readTextFile(new URL("./style.css", import.meta.url));
  const script = new Markup(SAVE_SCRIPT + (options.isLive ? RELOAD_SCRIPT : ""));
  const page = markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="Pinchoff">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${title}</title><style>${new Markup(style)}</style></head>
<body><h1>${title}</h1>${options.isLive && drawNote("This page reloads itself until the end.")}
${drawFacts(facts)}${citesPaper && CITATION}${drawOverview(cases)}
${sections}${hasStage && await drawViewer()}<script>${script}</script></body></html>`;
  if (options.figures !== undefined) figures.save(options.figures);
  writeOwnFile(path, seal(page.source));
}

function drawOverview(cases: CaseReport[]): Markup {
  if (cases.length < 2 || !cases.some(({ physics }) => physics)) return markup``;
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
  return drawRows(["Case", "Physics", "Golden", "Checks passed", "Missed"], rows);
}

function drawCase(item: CaseReport, index: number, pictures: Markup[], figures: Figures): Markup {
  const { description = "", checks = [], goldenFailures = [], tables = [], cards = [] } = item;
  const paragraphs = description.split(/\n\s*\n/).filter((text) => text.trim() !== "");
  const failures = item.error ? [item.error, ...goldenFailures] : goldenFailures;
  const plots = item.plots?.map(shorten).map((plot) =>
    figures.add(plot.title, drawPlot(plot), {
      kind: plot.large ? "large" : "plot",
      note: plot.note,
    })
  );
  return markup`<section id="case-${index}"><h2>${item.name}
${drawVerdict(item.physics, "physics: ")}${drawVerdict(item.golden, "golden: ")}</h2>
${paragraphs.map((text) => markup`<p>${text}</p>`)}${drawFacts(item.facts)}
${failures.map((text) => markup`<p class="fail">${text}</p>`)}
${item.warnings?.map((text) => markup`<p class="warning">${text}</p>`)}
${cards.length > 0 && markup`<div class="cards">${cards.map(drawCard)}</div>`}
${checks.length > 0 && drawChecks(checks)}
${tables.filter(({ place }) => place === "first").map(drawTable)}${pictures}
${Boolean(plots?.length) && markup`<div class="plots">${plots}</div>`}
${tables.filter(({ place }) => place !== "first").map(drawTable)}</section>`;
}

function drawPicture(picture: Picture | undefined, figures: Figures): Markup {
  if (!picture) return markup``;
  const { title, note, svg } = picture;
  if (svg) return figures.add(title, { svg }, { kind: "strip", note });
  return markup`<h3>${title}</h3>${drawNote(note)}`;
}

async function drawRun(run: RunView, sceneBytes: number, figures: Figures): Promise<Markup> {
  const history = await readHistory(run);
  const pictures = await drawPictures(run, history);
  const scene = await makeScene(history, sceneBytes, run.normal);
  const hasBodies = scene.frames.some(({ bodies }) => bodies.length > 0);
  const drawn = pictures.map((picture) => drawPicture(picture, figures));
  return markup`${drawn}${hasBodies && drawStage(scene)}`;
}

/** A run whose fronts cannot be read still leaves the rest of the report. */
function drawFailure({ message }: Error): Markup {
  return markup`<h3>Fronts</h3><p class="fail">${message}</p>`;
}
