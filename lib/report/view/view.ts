/** The part of the page that carries the 3D view: its data, its controls and its code. */
import { extname } from "node:path";
import { gzipSync } from "node:zlib";
import type {} from "./browser/viewer.ts";
import { linkModules } from "./link.ts";
import { Markup, markup } from "../markup.ts";
import type { Scene } from "./scene.ts";

/** The empty import above makes `deno pack` turn this into JavaScript with the rest. */
const VIEWER = new URL(`./browser/viewer${extname(import.meta.url)}`, import.meta.url);

/** Gives each module a URL, and starts the first. */
const LOADER = `
async function inflate(holder) {
  const bytes = Uint8Array.from(atob(holder.textContent), (byte) => byte.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return await new Response(stream).json();
}
inflate(document.getElementById("modules")).then(async (imports) => {
  for (const [name, source] of Object.entries(imports)) {
    imports[name] = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  }
  const map = document.createElement("script");
  map.type = "importmap";
  map.textContent = JSON.stringify({ imports });
  document.head.append(map);
  await (await import("module0")).start(inflate);
});
`;

let linked: Promise<string> | undefined;

function deflate(value: unknown): string {
  return gzipSync(JSON.stringify(value)).toString("base64");
}

/** A place for the viewer, with the scene that it shows there. */
export function drawStage(scene: Scene): Markup {
  return markup`<div class="stage"><button>View in 3D</button>
<script type="text/plain">${deflate(scene)}</script></div>`;
}

/** Goes once at the end of a page that has stages. */
export async function drawViewer(): Promise<Markup> {
  const licence = await Deno.readTextFile(new URL(import.meta.resolve("@kitware/vtk.js/LICENSE")));
  const modules = await (linked ??= linkModules(VIEWER).then(deflate));
  return markup`<div id="viewer" hidden><div id="canvas"></div>
<div id="hint" class="note">Drag to turn, shift-drag to move, scroll to zoom</div>
<svg id="compass" width="140" height="140" viewBox="-70 -70 140 140"></svg>
<div id="key" class="note"><span id="bottom"></span>
<span id="ramp"></span>
<span id="top"></span></div>
<div class="controls"><button id="play"></button>
<input id="frame" type="range" aria-label="Time"><output id="time"></output>
<select id="event" aria-label="Event"></select></div>
<div class="controls">
<label>Show <select id="scope"><option value="fronts">the fronts<option value="box">the whole box
</select></label>
<label>Colour by <select id="colour"><option>body<option>speed</select></label>
<label>Cut across <select id="axis"><option>nothing<option>x<option>y<option>z</select></label>
<input id="level" type="range" min="-1" max="1" step="0.01" value="0" aria-label="Place of the cut">
</div></div>
<details class="note"><summary>The 3D view uses vtk.js</summary><pre>${licence}</pre></details>
<script id="modules" type="text/plain">${modules}</script>
<script>${new Markup(LOADER)}</script>`;
}
