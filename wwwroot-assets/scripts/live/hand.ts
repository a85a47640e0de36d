import modelPath from "@webxr-input-profiles/assets/dist/profiles/generic-hand/right.glb";
import {
  CylinderGeometry,
  DirectionalLight,
  Group,
  HemisphereLight,
  Matrix4,
  Mesh,
  MeshLambertMaterial,
  PerspectiveCamera,
  Quaternion,
  Scene,
  SphereGeometry,
  Vector3,
  WebGLRenderer,
  type Object3D,
} from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { DigitRig } from "./digit-rig";
import { PlainRenderer } from "./plain-renderer";
import type { Wxyz } from "./update";

export type Bearing = "upright" | "thumbUp" | "palmDown";

type Xyz = [number, number, number];

// For a right hand: which way is up, and where the eye is and looks. Each shows all the movements of the protocols that start so.
const viewpoints: Record<Bearing | "ownEyes" | "palm", { up: Xyz; eye: Xyz; target: Xyz; sun: Xyz }> = {
  upright: { up: [1, 0, 0], eye: [0.14, 0.34, -0.36], target: [0.085, 0, -0.02], sun: [0.4, 0.3, -1] },
  palm: { up: [1, 0, 0], eye: [0.14, 0, -0.5], target: [0.085, 0, 0], sun: [0.5, 0.5, -1] },
  thumbUp: { up: [0, 1, 0], eye: [0.02, 0.24, 0.54], target: [0.05, 0, 0], sun: [0.3, 0.8, 0.7] },
  ownEyes: { up: [1, 0, 0], eye: [-0.08, 0.58, 0.04], target: [0.06, 0, 0], sun: [0.2, 0.8, 0.6] },
  palmDown: { up: [0, 0, 1], eye: [-0.17, 0.4, 0.4], target: [0.045, 0, 0], sun: [0.4, 0.3, 1] },
};

const trackedColor = 0xc9d9db;

let isAccelerated: boolean | undefined;

function hasGraphicsCard(): boolean {
  const gl = document.createElement("canvas").getContext("webgl2", { failIfMajorPerformanceCaveat: true });
  const driver =
    gl && String(gl.getParameter(gl.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER));
  gl?.getExtension("WEBGL_lose_context")?.loseContext();
  return driver !== null && !/swiftshader|llvmpipe|basic render/i.test(driver);
}

/** A model hand on a forearm, in the starting frame: X distal, Z dorsal. It is a display only; its shape is not the patient's. */
export class HandView {
  private readonly scene = new Scene();
  private readonly camera = new PerspectiveCamera(28);
  private readonly hand = new Group();
  private readonly forearm = new Group();
  private readonly skin = new MeshLambertMaterial({ color: trackedColor });
  private readonly sun = new DirectionalLight(0xffffff, 2);
  private readonly sky = new HemisphereLight(0xffffff, 0x2b4a4d, 1);
  private readonly renderer: WebGLRenderer | PlainRenderer;
  private readonly mirror: number;
  private digits: DigitRig | null = null;
  private skeleton: number[] | null = null;
  private isStale = true;
  private sizedFor = "";

  constructor(
    private readonly canvas: HTMLCanvasElement,
    isLeft: boolean,
    bearing: Bearing,
  ) {
    isAccelerated ??= hasGraphicsCard();
    this.renderer = isAccelerated
      ? new WebGLRenderer({ canvas, antialias: true, alpha: true })
      : new PlainRenderer(canvas, { skin: this.skin.color, sun: this.sun, sky: this.sky });
    this.mirror = isLeft ? -1 : 1;
    this.lookFrom(bearing);

    const arm = new Mesh(
      new CylinderGeometry(0.028, 0.037, 0.3, 32).rotateZ(-Math.PI / 2).translate(-0.15, 0, 0),
      this.skin,
    );
    this.forearm.add(arm, new Mesh(new SphereGeometry(0.028, 32, 16), this.skin));
    this.forearm.scale.z = 0.72;
    this.scene.add(this.sun, this.sky, this.hand, this.forearm);
    void new GLTFLoader().loadAsync(new URL(modelPath, import.meta.url).href).then((model) => {
      this.mount(model.scene);
    });
  }

  lookFrom(name: keyof typeof viewpoints): void {
    const sided = ([x, y, z]: Xyz): Vector3 => new Vector3(x, y * this.mirror, z);
    const { up, eye, target, sun } = viewpoints[name];
    this.camera.up.copy(sided(up));
    this.camera.position.copy(sided(eye));
    this.camera.lookAt(sided(target));
    this.sun.position.copy(sided(sun));
    this.sky.position.copy(this.camera.up);
    this.isStale = true;
  }

  /** Null fades the model, so that a lost hand does not look like a still one. */
  pose(rotation: Wxyz | null): void {
    this.canvas.classList.toggle("lost", !rotation);
    if (!rotation) return;
    const [w, x, y, z] = rotation;
    const turned = new Quaternion(x, y, z, w);
    if (turned.equals(this.hand.quaternion)) return;
    this.hand.quaternion.copy(turned);
    const dorsal = new Vector3(0, 0, 1).applyQuaternion(turned);
    this.forearm.rotation.x = Math.atan2(-dorsal.y, dorsal.z);
    this.isStale = true;
  }

  bend(skeleton: number[] | null): void {
    this.canvas.classList.toggle("lost", !skeleton);
    if (!skeleton || skeleton.every((value, index) => value === this.skeleton?.[index])) return;
    this.skeleton = skeleton;
    this.digits?.follow(skeleton);
    this.isStale = true;
  }

  /** Moves the whole arm forward by so many metres. */
  advance(metres: number): void {
    this.hand.position.x = this.forearm.position.x = metres;
  }

  draw(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (width * height === 0) return;
    const ratio = isAccelerated ? Math.min(devicePixelRatio, 2) : 1;
    if (this.sizedFor !== [width, height, ratio].join()) {
      this.sizedFor = [width, height, ratio].join();
      this.renderer.setDrawingBufferSize(width, height, ratio);
      this.camera.aspect = width / height;
      this.camera.zoom = Math.min(1, this.camera.aspect);
      this.camera.updateProjectionMatrix();
      this.isStale = true;
    }
    if (!this.isStale) return;
    this.renderer.render(this.scene, this.camera);
    this.canvas.dataset["rotation"] = this.hand.quaternion
      .toArray()
      .map((value) => value.toFixed(3))
      .join(" ");
    this.isStale = false;
  }

  close(): void {
    if (!(this.renderer instanceof WebGLRenderer)) return;
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }

  private mount(model: Object3D): void {
    const joint = (name: string): Vector3 => model.getObjectByName(name)?.position.clone() ?? new Vector3();
    const distal = joint("middle-finger-phalanx-proximal").sub(joint("wrist")).normalize();
    const dorsal = distal
      .clone()
      .cross(joint("index-finger-phalanx-proximal").sub(joint("pinky-finger-phalanx-proximal")))
      .normalize();
    const modelFromHand = new Matrix4()
      .makeBasis(distal, dorsal.clone().cross(distal), dorsal)
      .setPosition(joint("wrist"));
    this.digits = new DigitRig(model, modelFromHand.clone());
    model.applyMatrix4(modelFromHand.invert());
    model.traverse((node) => {
      if (node instanceof Mesh) node.material = this.skin;
      node.frustumCulled = false;
    });
    const sided = new Group().add(model);
    sided.scale.y = this.mirror;
    this.hand.add(sided);
    if (this.skeleton) this.digits.follow(this.skeleton);
    this.isStale = true;
  }
}
