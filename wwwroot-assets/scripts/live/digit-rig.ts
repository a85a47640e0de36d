import { Quaternion, Vector3, type Matrix4, type Object3D } from "three";

const fingerJoints = ["phalanx-proximal", "phalanx-intermediate", "phalanx-distal", "tip"];
const chains = [
  ["metacarpal", "phalanx-proximal", "phalanx-distal", "tip"].map((joint) => `thumb-${joint}`),
  ...["index", "middle", "ring", "pinky"].map((finger) => fingerJoints.map((joint) => `${finger}-finger-${joint}`)),
];

/** Points the model's bones the way that the patient's point. Its joints are all siblings, so each is placed by itself. */
export class DigitRig {
  private readonly digits: { node: Object3D; position: Vector3; rotation: Quaternion }[][];

  constructor(
    model: Object3D,
    private readonly modelFromHand: Matrix4,
  ) {
    this.digits = chains.map((names) =>
      names
        .flatMap((name) => model.getObjectByName(name) ?? [])
        .map((node) => ({ node, position: node.position.clone(), rotation: node.quaternion.clone() })),
    );
  }

  /** The 21 joints' coordinates, in the frame of a right hand. */
  follow(skeleton: number[]): void {
    const at = (joint: number): Vector3 => new Vector3().fromArray(skeleton, 3 * joint);
    this.digits.forEach((joints, digit) => {
      const turn = new Quaternion();
      joints.forEach((joint, level) => {
        const next = joints[level + 1];
        if (next) {
          const bone = next.position.clone().sub(joint.position);
          const wanted = at(2 + 4 * digit + level)
            .sub(at(1 + 4 * digit + level))
            .transformDirection(this.modelFromHand);
          turn.premultiply(new Quaternion().setFromUnitVectors(bone.clone().applyQuaternion(turn).normalize(), wanted));
          next.node.position.copy(joint.node.position).add(bone.applyQuaternion(turn));
        }
        joint.node.quaternion.copy(turn).multiply(joint.rotation);
      });
    });
  }
}
