/// <reference lib="dom" />
/**
 * The controls of the 3D view. A browser allows a page only a few WebGL canvases, so there is one
 * viewer, which moves to the run that the reader asks for.
 */
import { combine } from "../../../mesh/components.ts";
import { bounds } from "../../../mesh/measures.ts";
import type { Surface } from "../../../mesh/surface.ts";
import type { FrameBody } from "../../content.ts";
import { formatCell } from "../../markup.ts";
import { unpackBody } from "../packing.ts";
import { PALETTE, speedColour } from "../../palette.ts";
import type { Scene } from "../scene.ts";
import { Stage } from "./stage.ts";

const MILLISECONDS_A_FRAME = 140;

/** A frame with the middle of its fronts at the origin, so that the camera follows them. */
interface CentredFrame {
  time: number;
  bodies: Required<FrameBody>[];
  surface: Surface;
  middle: number[];
  halfSize: number[];
}

const viewer = document.getElementById("viewer")!;
const [play, frame, time, event, colour, key, top, axis, level] = [
  "play",
  "frame",
  "time",
  "event",
  "colour",
  "key",
  "top",
  "axis",
  "level",
]
  .map((id) => document.getElementById(id) as HTMLInputElement);

let stage: Stage | undefined;
let frames: CentredFrame[] = [];
let radius = 1;
let topSpeed = 0;
let timer: ReturnType<typeof setInterval> | undefined;

/** `inflate` decodes the data that an element of the page holds. */
export async function start(inflate: (holder: Element) => Promise<Scene>): Promise<void> {
  const places = [...document.querySelectorAll(".stage")];
  const open = async (place: Element) => {
    try {
      load(place, await inflate(place.querySelector("script")!));
    } catch (error) {
      viewer.remove();
      place.textContent = `The 3D view needs WebGL 2, and could not start: ${error}`;
    }
  };
  for (const place of places) place.querySelector("button")!.onclick = () => open(place);
  for (const control of [frame, colour, axis, level]) control.oninput = draw;
  play.onclick = () => setPlaying(timer === undefined);
  event.oninput = jumpToEvent;
  await open(places[0]);
}

function load(place: Element, scene: Scene): void {
  setPlaying(false);
  place.append(viewer);
  viewer.hidden = false;
  frames = scene.frames.map(({ time, bodies }) => centre(time, bodies.map(unpackBody)));
  radius = Math.max(...frames.map(({ halfSize }) => Math.hypot(...halfSize))) || 1;
  topSpeed = scene.topSpeed;
  top.textContent = formatCell(topSpeed, 3);
  frame.max = String(frames.length - 1);
  frame.value = "0";
  event.replaceChildren(
    new Option(scene.events.length > 0 ? "Jump to an event" : "No events", ""),
    ...scene.events.map(({ time, kind }) =>
      new Option(`${kind} at ${formatCell(time)}`, `${time}`)
    ),
  );
  event.disabled = scene.events.length === 0;
  stage ??= new Stage(document.getElementById("canvas")!);
  stage.aim(scene.facing);
  draw();
}

function centre(time: number, bodies: CentredFrame["bodies"]): CentredFrame {
  const surface = combine(bodies);
  const { min, max } = bodies.length > 0 ? bounds(surface) : { min: [0, 0, 0], max: [0, 0, 0] };
  const middle = min.map((low, k) => (low + max[k]) / 2);
  const positions = surface.positions.map((value, i) => value - middle[i % 3]);
  const halfSize = min.map((low, k) => middle[k] - low);
  return { time, bodies, surface: { ...surface, positions }, middle, halfSize };
}

function draw(): void {
  const shown = frames[frame.valueAsNumber];
  const bySpeed = colour.value === "speed";
  const colours = shown.bodies.flatMap(({ id, speed }) =>
    Array.from(speed).flatMap((value) =>
      bySpeed ? speedColour(value / (topSpeed || 1)) : PALETTE[id % PALETTE.length]
    )
  );
  const k = "xyz".indexOf(axis.value);
  const offset = level.valueAsNumber * shown.halfSize[k];
  const cut = k < 0 ? undefined : { axis: k, level: offset / radius };
  const where = cut ? `, ${axis.value} = ${formatCell(shown.middle[k] + offset, 3)}` : "";
  time.textContent = `t = ${formatCell(shown.time)}${where}`;
  key.hidden = !bySpeed;
  level.disabled = !cut;
  const positions = shown.surface.positions.map((value) => value / radius);
  stage!.show({ ...shown.surface, positions }, Uint8Array.from(colours), cut);
}

function goTo(index: number): void {
  frame.valueAsNumber = index;
  draw();
}

function setPlaying(playing: boolean): void {
  clearInterval(timer);
  const advance = () => goTo((frame.valueAsNumber + 1) % frames.length);
  timer = playing ? setInterval(advance, MILLISECONDS_A_FRAME) : undefined;
  play.textContent = playing ? "Pause" : "Play";
}

function jumpToEvent(): void {
  if (event.value === "") return;
  setPlaying(false);
  const firstAfter = frames.findIndex(({ time }) => time >= Number(event.value));
  goTo(firstAfter < 0 ? frames.length - 1 : firstAfter);
}
