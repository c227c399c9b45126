/**
 * Draws the README's picture. It runs four templates, and needs the runs of the paper tier.
 *
 *     deno run -A scripts/draw_range.ts
 */
import { choosePanels, readHistory } from "../lib/report/history.ts";
import { drawGallery, type StripPanel } from "../lib/report/pictures/strip.ts";
import { loadCase, runCase } from "../mod.ts";

const PAPER_TIER = "out/validate-paper";

async function panel(caption: string, source: string, time: number): Promise<StripPanel> {
  const history = await readHistory({ source });
  const [{ frame }] = await choosePanels(history, [{ time }]);
  return { frame, caption, display: history.display };
}

async function runOf(template: string): Promise<string> {
  const out = `out/range/${template}`;
  await runCase(await loadCase(`templates/${template}.toml`), { out, resume: true });
  return out;
}

const panels = [
  await panel("A drop breaks in shear", `${PAPER_TIER}/shear_breakup/main`, 50),
  await panel("Two drops collide and part", `${PAPER_TIER}/droplet_collision/main`, 19),
  await panel("A pierced bubble", `${PAPER_TIER}/bubble_central/main`, 3.25),
  await panel("A bubble sheds its skirt", `${PAPER_TIER}/bubble_peripheral/main`, 3.5),
  await panel("A drop hits a wall", await runOf("impact"), 0.002),
  await panel("A drop falls into a pool", await runOf("pool"), 0.045),
  await panel("A bubble bursts", await runOf("burst"), 0.002),
  await panel("A nozzle drips", await runOf("drip"), 0.11),
];
Deno.writeTextFileSync("docs/pictures/range.svg", drawGallery(panels, 4, 170).source);
