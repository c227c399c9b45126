/** A report's plots and pictures as files of their own. */
import { join } from "node:path";
import { exists, readInput, writeAtomically } from "../std/files.ts";
import { type Markup, markup } from "./markup.ts";
import { checkReplaceable, foreignFile, seal, writeOwnFile } from "./own_files.ts";

export interface Drawing {
  /** A whole SVG document. */
  svg: Markup;
  /** A plot's numbers, which its SVG holds too, as `metadata`. */
  csv?: string;
}

const LONGEST_NAME = 80;

/** Runs in the page. */
export const SAVE_SCRIPT = `
addEventListener("click", ({ target }) => {
  const { save } = target.dataset;
  if (!save) return;
  const figure = target.closest("figure"), svg = figure.querySelector("svg");
  const file = save === "svg"
    ? new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" })
    : new Blob([svg.querySelector("metadata").textContent], { type: "text/csv" });
  const link = document.createElement("a");
  link.href = URL.createObjectURL(file);
  link.download = figure.dataset.name + "." + save;
  link.click();
});
`;

/** The figures of one page, each under a name that can be a file's. */
export class Figures {
  readonly #named = new Map<string, Drawing>();

  /** Returns the figure as the page shows it. */
  add(title: string, drawing: Drawing, look: { kind: string; note?: string }): Markup {
    const name = this.#freeName(title);
    this.#named.set(name, drawing);
    const buttons = (drawing.csv === undefined ? ["svg"] : ["svg", "csv"]).map((format) =>
      markup`<button data-save="${format}" title="Save">${format.toUpperCase()}</button>`
    );
    const note = look.note && markup`<div class="note">${look.note}</div>`;
    return markup`<figure class="${look.kind}" data-name="${name}">
<figcaption><span>${title}</span>${buttons}</figcaption>${drawing.svg}${note}</figure>\n`;
  }

  #freeName(title: string): string {
    const words = title.toLowerCase().match(/[\p{L}\d]+/gu) ?? ["figure"];
    const stem = [...words.join("_")].slice(0, LONGEST_NAME).join("");
    let name = stem;
    for (let copy = 2; this.#named.has(name); copy++) name = `${stem}_${copy}`;
    return name;
  }

  /** Writes all the figures into a folder, or none. */
  save(folder: string): void {
    for (const [name, { csv }] of this.#named) {
      checkReplaceable(join(folder, `${name}.svg`));
      if (csv !== undefined) checkDataReplaceable(join(folder, name));
    }
    for (const [name, { svg, csv }] of this.#named) {
      writeOwnFile(join(folder, `${name}.svg`), seal(svg.source));
      if (csv !== undefined) writeAtomically(join(folder, `${name}.csv`), [csv]);
    }
  }
}

export function drawData(csv: string): Markup {
  return markup`<metadata>${csv}</metadata>`;
}

/** CSV has no comments to hold a seal, so it is ours if the SVG beside it holds the same. */
function checkDataReplaceable(stem: string): void {
  if (!exists(`${stem}.csv`)) return;
  const read = (ending: string): string => new TextDecoder().decode(readInput(stem + ending));
  if (exists(`${stem}.svg`) && read(".svg").includes(drawData(read(".csv")).source)) return;
  throw foreignFile(`${stem}.csv`);
}
