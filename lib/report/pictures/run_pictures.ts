/** The part of a page that shows a run's shapes and fields, and the last shapes of several runs. */
import { InputError } from "../../std/errors.ts";
import { type Box, isOpen } from "../box.ts";
import type { Axis, CaseReport, FieldName, RunView } from "../content.ts";
import { choosePanels, type History, type Panel, readHistory } from "../history.ts";
import type { Markup } from "../markup.ts";
import { formatIn } from "../units.ts";
import { drawCoverageStrip } from "./coverage_strip.ts";
import { drawFieldStrip } from "./field_strip.ts";
import { drawStrip, type StripPanel } from "./strip.ts";

export interface Picture {
  title: string;
  note: string;
  /** Absent if it could not be drawn; the note then says why. */
  svg?: Markup;
}

const FIELD_TEXTS: Record<FieldName, [title: string, note: string]> = {
  velocity: ["Velocity", "The colour is the speed, and the arrows are its part in the plane."],
  pressure: ["Pressure", "It leaves out the continuous phase's hydrostatic part."],
};

function describeOrigin({ timeOrigin }: RunView, { display }: History): string {
  if (!timeOrigin) return "";
  const when = formatIn(timeOrigin.time, display.unit("time"));
  return ` Time counts from ${timeOrigin.label}, which is ${when} after the run's start.`;
}

function describePlane(panels: Panel[], normal: Axis, box?: Box): string {
  const bodies = panels.flatMap(({ frame }) => frame.bodies);
  if (box?.mirrored?.["xyz".indexOf(normal)]) return "in the plane of symmetry";
  if (bodies.some(isOpen)) {
    return "through the largest body that is no pool, or else the middle of the box";
  }
  return bodies.length > 0
    ? "through the centroid of the largest body"
    : "through the middle of the box";
}

function describeMirrors(box?: Box): string {
  const axes = [..."xyz"].filter((_, axis) => box?.mirrored?.[axis]);
  if (axes.length === 0) return "";
  const part = ["a half", "a quarter", "an eighth"][axes.length - 1];
  return ` The run holds ${part} of this, which is mirrored across ${
    new Intl.ListFormat("en-GB").format(axes)
  }; the plots count only that part.`;
}

export async function drawPictures(view: RunView, history: History): Promise<Picture[]> {
  const { normal = "z", fields = [] } = view, { display } = history;
  const titled = (title: string): string => view.label ? `${title}: ${view.label}` : title;
  if (history.frames.length === 0) {
    return [{
      title: titled("Fronts"),
      note: "None were saved: set output.snapshots to see them.",
    }];
  }
  const panels = await choosePanels(history, view.keyTimes);
  const hasBodies = panels.some(({ frame }) => frame.bodies.length > 0);
  const plane = `across ${normal}, ${describePlane(panels, normal, display.box)}`;
  const origin = describeOrigin(view, history);
  const shapes = (): Picture => ({
    title: titled("Fronts"),
    note: `Under each shape is its cut ${plane}, with its silhouette in grey.${
      describeMirrors(display.box)
    }${origin}`,
    svg: drawStrip(panels.map((panel) => ({ ...panel, display })), normal),
  });
  const slices = fields.map((field): Picture => {
    const [name, note] = FIELD_TEXTS[field], title = titled(name);
    try {
      const svg = drawFieldStrip(panels, field, history, normal);
      if (typeof svg === "string") return { title, note: svg };
      return { title, svg, note: `The cut ${plane}. ${note}${origin}` };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { title, note: error.message };
    }
  });
  const svg = drawCoverageStrip(panels.map((panel) => ({ ...panel, display })), normal);
  const note = `The colour is the surfactant, as a share of saturation.${origin}`;
  const coverage = svg ? [{ title: titled("Coverage"), note, svg }] : [];
  return hasBodies ? [shapes(), ...coverage, ...slices] : slices;
}

/** Undefined if none of the runs has a snapshot with bodies. */
export async function drawGallery(
  { runs, normal }: NonNullable<CaseReport["gallery"]>,
): Promise<Picture | undefined> {
  const panels: StripPanel[] = [];
  for (const { label, folder } of runs) {
    const history = await readHistory({ source: folder }), last = history.frames.at(-1);
    if (!last) continue;
    const [panel] = await choosePanels(history, [{ time: last.time, label }]);
    panels.push({ ...panel, display: history.display });
  }
  if (panels.every(({ frame }) => frame.bodies.length === 0)) return undefined;
  const note = "Each run's last snapshot, all to one scale.";
  return { title: "Last shapes", note, svg: drawStrip(panels, normal, false) };
}
