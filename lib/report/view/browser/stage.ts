/// <reference lib="dom" />
/** The vtk.js side of the 3D view: one canvas that shows one frame, scaled to the unit ball. */
import "@kitware/vtk.js/Rendering/OpenGL/Actor.js";
import "@kitware/vtk.js/Rendering/OpenGL/Camera.js";
import "@kitware/vtk.js/Rendering/OpenGL/PolyDataMapper.js";
import "@kitware/vtk.js/Rendering/OpenGL/Renderer.js";
import vtkDataArray from "@kitware/vtk.js/Common/Core/DataArray.js";
import vtkPlane from "@kitware/vtk.js/Common/DataModel/Plane.js";
import vtkPolyData from "@kitware/vtk.js/Common/DataModel/PolyData.js";
import vtkActor from "@kitware/vtk.js/Rendering/Core/Actor.js";
import vtkMapper from "@kitware/vtk.js/Rendering/Core/Mapper.js";
import vtkGenericRenderWindow from "@kitware/vtk.js/Rendering/Misc/GenericRenderWindow.js";
import { vertexNormals } from "../../../mesh/measures.ts";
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

  constructor(container: HTMLElement) {
    this.#window.setContainer(container);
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

  /** `colours` has red, green and blue for each vertex. */
  show(surface: Surface, colours: Uint8Array, cut?: Cut): void {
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
  const triples = (values: Float32Array | Uint8Array) =>
    vtkDataArray.newInstance({ numberOfComponents: 3, values });
  mesh.getPoints().setData(Float32Array.from(surface.positions), 3);
  mesh.getPolys().setData(cells);
  mesh.getPointData().setNormals(triples(Float32Array.from(vertexNormals(surface))));
  mesh.getPointData().setScalars(triples(colours));
  return mesh;
}

function polylines(curves: Vec3[][]): vtkPolyData {
  const lines = vtkPolyData.newInstance();
  let next = 0;
  const cells = curves.flatMap((curve) => [curve.length, ...curve.map(() => next++)]);
  lines.getPoints().setData(Float32Array.from(curves.flat(2)), 3);
  lines.getLines().setData(Uint32Array.from(cells));
  return lines;
}
