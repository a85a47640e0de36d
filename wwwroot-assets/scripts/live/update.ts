// The live hub's messages, as its MessagePack protocol spells them. Live/LiveUpdate.cs explains each member.

export interface LivePoint {
  Name: string;
  X: number;
  Y: number;
}

export interface LiveAngle {
  Key: string;
  Joint: string;
  Positive: string;
  Negative: string | null;
  Times: number[];
  Values: (number | null)[];
  Uncertainty: number | null;
  Minimum: number | null;
  Maximum: number | null;
}

export interface LiveQuality {
  Label: string;
  Value: string;
  Level: "good" | "fair" | "poor";
}

export interface LiveJoint {
  Name: string;
  Status: string;
  SigmaG: number | null;
  SigmaA: number | null;
}

export interface SidesState {
  Seen: boolean[];
  Wanted: number | null;
}

export interface GuideState {
  Step: number | null;
  Prompt: string;
  Progress: number;
  Status: string | null;
  Done: boolean[];
  Sides?: SidesState | null;
}

export type Wxyz = [number, number, number, number];

export interface LiveUpdate {
  Number: number;
  IsPreview: boolean;
  Elapsed: number;
  Jpeg: Uint8Array<ArrayBuffer> | null;
  Points: LivePoint[];
  Angles: LiveAngle[];
  Hand: Wxyz | null;
  Skeleton: number[] | null;
  Joints: LiveJoint[];
  Quality: LiveQuality[];
  Advice: string | null;
  Faults: { CorruptFrames: number; InvalidSamples: number; BadTimestamps: number };
  SkippedFrames: number;
  Guide: GuideState | null;
  Message: string | null;
  Marks: number[];
}
