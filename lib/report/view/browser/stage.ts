/// <reference lib="dom" />
/** The vtk.js side of the 3D view: one canvas that shows one frame, scaled to the unit ball. */
import "@kitware/vtk.js/Rendering/OpenGL/Actor.js";
import "@kitware/vtk.js/Rendering/OpenGL/Camera.js";
import "@kitware/vtk.js/Rendering/OpenGL/PolyDataMapper.js";
import "@kitware/vtk.js/Rendering/OpenGL/Renderer.js";
import vtkDataArray from "@kitware/vtk.js/Common/Core/DataArray.js";
import vtkPlane from "@kitware/vtk.js/Common/DataModel/Plane.js";
import vtkPolyData from "@kitware/vtk.js/Common/DataModel/PolyData.js";
import vtkPolyDataNormals from "@kitware/vtk.js/Filters/Core/PolyDataNormals.js";
import vtkActor from "@kitware/vtk.js/Rendering/Core/Actor.js";
import vtkMapper from "@kitware/vtk.js/Rendering/Core/Mapper.js";
import vtkGenericRenderWindow from "@kitware/vtk.js/Rendering/Misc/GenericRenderWindow.js";
import type { Surface } from "../../../mesh/surface.ts";
import type { Vec3 } from "../../../std/vectors.ts";
import { slice } from "../../pictures/slice.ts";

/** What lies beyond `level` along `axis`, on the side of the eye, is cut away. */
export interface Cut {
  axis: number;
  level: number;
}

export class Stage {
  readonly #window = vtkGenericRenderWindow.newInstance({ background: [1, 1, 1] });
  readonly #renderer = this.#window.getRenderer();
  readonly #camera = this.#renderer.getActiveCamera();
  readonly #fronts = vtkMapper.newInstance();
  readonly #outline = vtkMapper.newInstance();
  readonly #box = vtkMapper.newInstance();
  readonly #walls = vtkMapper.newInstance();

  /** `onTurn` is told the directions right, up and towards the eye, whenever they change. */
  constructor(container: HTMLElement, onTurn: (directions: Vec3[]) => void) {
    this.#window.setContainer(container);
    this.#camera.onModified(() => {
      const matrix = this.#camera.getViewMatrix();
      onTurn([0, 4, 8].map((row) => [0, 1, 2].map((k) => matrix[row + k]) as Vec3));
    });
    this.#addActor(this.#box, { lighting: false, diffuseColor: [0.55, 0.55, 0.55] });
    this.#addActor(this.#walls, {
      lighting: false,
      diffuseColor: [0.5, 0.55, 0.62],
      opacity: 0.25,
    });
    this.#addActor(this.#fronts, {
      ambient: 0.4,
      diffuse: 0.62,
      specular: 0.2,
      specularPower: 40,
    });
    this.#addActor(this.#outline, {
      lighting: false,
      lineWidth: 2,
      diffuseColor: [0.1, 0.14, 0.2],
    });
  }

  #addActor(mapper: vtkMapper, look: object): void {
    const actor = vtkActor.newInstance();
    mapper.setInputData(vtkPolyData.newInstance());
    actor.setMapper(mapper);
    actor.getProperty().set(look);
    this.#renderer.addActor(actor);
  }

  /** Looks obliquely at the unit ball. */
  aim([, up, towardsEye]: Vec3[]): void {
    this.#window.resize();
    this.#camera.setFocalPoint(0, 0, 0);
    this.#camera.setPosition(...towardsEye.map((value) => 3.4 * value) as Vec3);
    this.#camera.setViewUp(...up);
    this.#camera.azimuth(20);
    this.#camera.elevation(25);
    this.#camera.orthogonalizeViewUp();
  }

  /** `colours` has red, green and blue for each vertex. A wall is its four corners. */
  show(
    surface: Surface,
    colours: Uint8Array,
    { edges, walls }: Record<"edges" | "walls", Vec3[][]>,
    cut?: Cut,
  ): void {
    this.#box.setInputData(polylines(edges));
    this.#walls.setInputData(polylines(walls, "getPolys"));
    this.#fronts.setInputData(colouredMesh(surface, colours));
    this.#outline.setInputData(polylines(cut ? slice(surface, cut.axis, cut.level) : []));
    this.#fronts.removeAllClippingPlanes();
    if (cut) this.#fronts.addClippingPlane(this.#clippingPlane(cut));
    this.#renderer.resetCameraClippingRange();
    this.#window.getRenderWindow().render();
  }

  #clippingPlane({ axis, level }: Cut): vtkPlane {
    const along = (length: number) => [0, 1, 2].map((k) => k === axis ? length : 0) as Vec3;
    const away = this.#camera.getDirectionOfProjection()[axis] > 0 ? 1 : -1;
    return vtkPlane.newInstance({ origin: along(level), normal: along(away) });
  }
}

function colouredMesh(surface: Surface, colours: Uint8Array): vtkPolyData {
  const mesh = vtkPolyData.newInstance();
  const cells = Uint32Array.from(
    { length: surface.triangles.length / 3 * 4 },
    (_, i) => i % 4 === 0 ? 3 : surface.triangles[i - 1 - Math.floor(i / 4)],
  );
  mesh.getPoints().setData(Float32Array.from(surface.positions), 3);
  mesh.getPolys().setData(cells);
  if (cells.length === 0) return mesh;
  const normals = vtkPolyDataNormals.newInstance();
  normals.setInputData(mesh);
  mesh.getPointData().setNormals(normals.getOutputData().getPointData().getNormals());
  const scalars = vtkDataArray.newInstance({ numberOfComponents: 3, values: colours });
  mesh.getPointData().setScalars(scalars);
  return mesh;
}

/** As lines, or filled. */
function polylines(curves: Vec3[][], cellsOf: "getLines" | "getPolys" = "getLines"): vtkPolyData {
  const lines = vtkPolyData.newInstance();
  let next = 0;
  const cells = curves.flatMap((curve) => [curve.length, ...curve.map(() => next++)]);
  lines.getPoints().setData(Float32Array.from(curves.flat(2)), 3);
  lines[cellsOf]().setData(Uint32Array.from(cells));
  return lines;
}
