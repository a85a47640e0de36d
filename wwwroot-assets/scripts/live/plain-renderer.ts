import {
  Color,
  Matrix3,
  Matrix4,
  Mesh,
  SkinnedMesh,
  Vector3,
  type BufferGeometry,
  type Camera,
  type DirectionalLight,
  type HemisphereLight,
  type Scene,
} from "three";
import { context2d } from "./dom";
import { Raster, type Corner } from "./raster";

export interface Lighting {
  skin: Color;
  sun: DirectionalLight;
  sky: HemisphereLight;
}

/** Draws the hand's scene without a graphics card, as on a remote desktop, for a fraction of what emulated WebGL costs. */
export class PlainRenderer {
  private raster = new Raster(1, 1);

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly lighting: Lighting,
  ) {}

  setDrawingBufferSize(width: number, height: number, ratio: number): void {
    [this.canvas.width, this.canvas.height] = [Math.floor(width * ratio), Math.floor(height * ratio)];
    this.raster = new Raster(this.canvas.width, this.canvas.height);
  }

  render(scene: Scene, camera: Camera): void {
    scene.updateMatrixWorld();
    camera.updateMatrixWorld();
    const screenFromWorld = camera.projectionMatrix.clone().multiply(camera.matrixWorldInverse);
    this.raster.clear();
    scene.traverse((node) => {
      if (node instanceof Mesh) this.drawMesh(node as Mesh, screenFromWorld);
    });
    this.raster.soften();
    context2d(this.canvas).putImageData(this.raster.picture, 0, 0);
  }

  private drawMesh(mesh: Mesh, screenFromWorld: Matrix4): void {
    const [corners, order] = [
      this.light(mesh.geometry, placements(mesh), screenFromWorld),
      mesh.geometry.index?.array ?? [],
    ];
    const isMirrored = mesh.matrixWorld.determinant() < 0;
    for (let at = 0; at < order.length; at += 3) {
      const [a, b, c] = [corners[order[at] ?? 0], corners[order[at + 1] ?? 0], corners[order[at + 2] ?? 0]];
      if (a && b && c) this.raster.fill(a, isMirrored ? c : b, isMirrored ? b : c);
    }
  }

  /** Lambert's law, as three.js applies it. */
  private light(geometry: BufferGeometry, bones: Matrix4[], screenFromWorld: Matrix4): Corner[] {
    const {
      raster: { width, height },
      lighting: { skin, sun, sky },
    } = this;
    const [toSun, up, turns] = [
      sun.position.clone().normalize(),
      sky.position.clone().normalize(),
      bones.map((bone) => new Matrix3().getNormalMatrix(bone)),
    ];
    const [positions, normals, { skinIndex, skinWeight }] = [
      geometry.getAttribute("position"),
      geometry.getAttribute("normal"),
      geometry.attributes,
    ];
    const [place, normal, part, color] = [new Vector3(), new Vector3(), new Vector3(), new Color()];
    return Array.from({ length: positions.count }, (_, vertex) => {
      place.setScalar(0);
      normal.setScalar(0);
      for (let slot = 0; slot < (skinWeight ? 4 : 1); slot++) {
        const weight = skinWeight?.getComponent(vertex, slot) ?? 1;
        const index = skinIndex?.getComponent(vertex, slot) ?? 0;
        const [bone, turn] = [bones[index], turns[index]];
        if (weight === 0 || !bone || !turn) continue;
        place.addScaledVector(part.fromBufferAttribute(positions, vertex).applyMatrix4(bone), weight);
        normal.addScaledVector(part.fromBufferAttribute(normals, vertex).applyMatrix3(turn), weight);
      }
      normal.normalize();
      place.applyMatrix4(screenFromWorld);
      color
        .lerpColors(sky.groundColor, sky.color, (1 + normal.dot(up)) / 2)
        .multiplyScalar(sky.intensity)
        .addScalar(sun.intensity * Math.max(0, normal.dot(toSun)))
        .multiply(skin)
        .multiplyScalar(1 / Math.PI)
        .convertLinearToSRGB();
      return {
        x: ((1 + place.x) * width) / 2,
        y: ((1 - place.y) * height) / 2,
        depth: place.z,
        red: 255 * color.r,
        green: 255 * color.g,
        blue: 255 * color.b,
      };
    });
  }
}

/** Where each bone puts the mesh's vertices in the world. A rigid mesh counts as one bone. */
function placements(mesh: Mesh): Matrix4[] {
  if (!(mesh instanceof SkinnedMesh)) return [mesh.matrixWorld];
  const { bones, boneInverses } = mesh.skeleton;
  return bones.map((bone, index) =>
    bone.matrixWorld
      .clone()
      .multiply(boneInverses[index] ?? new Matrix4())
      .multiply(mesh.bindMatrix),
  );
}
