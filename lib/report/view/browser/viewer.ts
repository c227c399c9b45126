/// <reference lib="dom" />
/**
 * The controls of the 3D view. A browser allows a page only a few WebGL canvases, so there is one
 * viewer, which moves to the run that the reader asks for.
 */
import type { Surface } from "../../../mesh/surface.ts";
import type { Vec3 } from "../../../std/vectors.ts";
import { formatCell } from "../../markup.ts";
import type { Scene } from "../scene.ts";
import { type Bounds, cornersOf, drawCompass, edgesOf, middleOf, radiusOf } from "./compass.ts";
import { Stage } from "./stage.ts";
import { unpackBody } from "./unpacking.ts";

const MILLISECONDS_A_FRAME = 140;
/** The view opens on the whole box, unless that is more than this many times the fronts' size. */
const LARGEST_BOX = 3;
const ORIGIN: Bounds = { min: [0, 0, 0], max: [0, 0, 0] };

/** All bodies of a frame as one surface. */
interface ShownFrame extends Surface {
  caption: string;
  bounds: Bounds;
  /** For each vertex. */
  colours: (readonly number[])[];
  speeds: number[];
  /** Places in the ramp of coverage. */
  coverages: number[];
}

const find = (id: string) => document.getElementById(id) as HTMLInputElement;
const [viewer, compass, key, ramp, top] = ["viewer", "compass", "key", "ramp", "top"].map(find);
const bottom = find("bottom");
const [play, frame, time, event] = ["play", "frame", "time", "event"].map(find);
const [scope, colour, axis, level] = ["scope", "colour", "axis", "level"].map(find);

let stage: Stage | undefined;
let scene: Scene;
let frames: ShownFrame[] = [];
let frontRadius = 1;
let directions: Vec3[] = [];
let timer: ReturnType<typeof setInterval> | undefined;

/** `inflate` decodes the data that an element of the page holds. */
export async function start(inflate: (holder: Element) => Promise<Scene>): Promise<void> {
  const places = [...document.querySelectorAll(".stage")];
  const open = async (place: Element) => {
    try {
      scene = await inflate(place.querySelector("script")!);
      load(place);
    } catch (error) {
      viewer.remove();
      place.textContent = `The 3D view needs WebGL 2, and could not start: ${error}`;
    }
  };
  for (const place of places) place.querySelector("button")!.onclick = () => open(place);
  for (const control of [frame, scope, colour, axis, level]) control.oninput = draw;
  play.onclick = () => setPlaying(timer === undefined);
  event.oninput = jumpToEvent;
  await open(places[0]);
}

function load(place: Element): void {
  setPlaying(false);
  place.append(viewer);
  viewer.hidden = false;
  frames = scene.frames.map(unpackFrame);
  frontRadius = Math.max(...frames.map(({ bounds }) => radiusOf(bounds))) || 1;
  const choices = ["body", "speed", ...scene.coverage ? ["coverage"] : []], chosen = colour.value;
  colour.replaceChildren(...choices.map((name) => new Option(name, name, false, name === chosen)));
  frame.max = String(frames.length - 1);
  frame.value = "0";
  scope.disabled = !scene.box;
  scope.value = scene.box && radiusOf(scene.box) < LARGEST_BOX * frontRadius ? "box" : "fronts";
  event.replaceChildren(
    new Option(scene.events.length > 0 ? "Jump to an event" : "No events", ""),
    ...scene.events.map(({ caption, frame }) => new Option(caption, `${frame}`)),
  );
  event.disabled = scene.events.length === 0;
  directions = scene.facing;
  stage ??= new Stage(find("canvas"), turnCompass);
  stage.aim(scene.facing);
  draw();
}

function unpackFrame({ caption, bodies }: Scene["frames"][number]): ShownFrame {
  const points: number[] = [],
    corners: number[] = [],
    speeds: number[] = [],
    coverages: number[] = [];
  const colours: ShownFrame["colours"] = [];
  for (const packed of bodies) {
    const { positions, triangles, speed, coverage } = unpackBody(packed), first = speeds.length;
    for (const value of positions) points.push(value);
    for (const vertex of triangles) corners.push(first + vertex);
    for (const step of Array.from(coverage)) coverages.push(step);
    for (const value of Array.from(speed)) {
      speeds.push(value);
      colours.push(packed.colour);
    }
  }
  const corner = points.length > 0 ? points.slice(0, 3) : middleOf(scene.box ?? ORIGIN);
  const bounds = { min: [...corner], max: [...corner] };
  points.forEach((value, i) => {
    bounds.min[i % 3] = Math.min(bounds.min[i % 3], value);
    bounds.max[i % 3] = Math.max(bounds.max[i % 3], value);
  });
  const [positions, triangles] = [Float64Array.from(points), Int32Array.from(corners)];
  return { caption, bounds, positions, triangles, colours, speeds, coverages };
}

function turnCompass(turned: Vec3[]): void {
  directions = turned;
  drawCompass(compass, directions, frames[frame.valueAsNumber].bounds, scene.box);
}

function speedColour(speed: number): number[] {
  const { speedRamp, topSpeed } = scene;
  return speedRamp[Math.round(Math.min(speed / topSpeed.value || 0, 1) * (speedRamp.length - 1))];
}

function showKey(least: string, colours: number[][], most: string): void {
  [bottom.textContent, top.textContent] = [least, most];
  ramp.style.background = `linear-gradient(to right, ${colours.map((c) => `rgb(${c})`)})`;
}

/** For each vertex, as the reader has asked. Sets the key to match. */
function chooseColours({ colours, speeds, coverages }: ShownFrame): (readonly number[])[] {
  const { coverage, speedRamp, topSpeed } = scene;
  key.hidden = colour.value === "body";
  if (colour.value === "coverage" && coverage) {
    showKey(`coverage ${coverage.range[0]}`, coverage.ramp, `${coverage.range[1]}`);
    return coverages.map((step) => coverage.ramp[step]);
  }
  showKey("speed 0", speedRamp, topSpeed.text);
  return colour.value === "speed" ? speeds.map(speedColour) : colours;
}

/** The camera stays on the unit ball, and what it should follow is moved there. */
function draw(): void {
  const shown = frames[frame.valueAsNumber], { bounds } = shown;
  const box = scope.value === "box" ? scene.box : undefined;
  const [middle, radius] = [middleOf(box ?? bounds), box ? 1.1 * radiusOf(box) : frontRadius];
  const place = (value: number, k: number) => (value - middle[k % 3]) / radius;
  const colours = chooseColours(shown);
  const k = "xyz".indexOf(axis.value), { size, symbol } = scene.lengthUnit;
  const cutAt = middleOf(bounds)[k] + level.valueAsNumber * (bounds.max[k] - bounds.min[k]) / 2;
  const cut = k < 0 ? undefined : { axis: k, level: place(cutAt, k) };
  const where = cut ? `, ${axis.value} = ${formatCell(cutAt / size, 3)} ${symbol}` : "";
  time.textContent = shown.caption + where;
  level.disabled = !cut;
  const [edges, walls] = [
    scene.box ? edgesOf(scene.box) : [],
    scene.walls.map((face) => cornersOf(scene.box!, face)),
  ].map((all) => all.map((corners) => corners.map((corner) => corner.map(place) as Vec3)));
  stage!.show(
    { ...shown, positions: shown.positions.map(place) },
    Uint8Array.from(colours.flat()),
    { edges, walls },
    cut,
  );
  turnCompass(directions);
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
  goTo(Number(event.value));
}
