const shortSide = 480;

/** Why no page at this address can use a camera in this browser; null if one can. */
export function obstacle(): string | null {
  if (!isSecureContext)
    return "This browser lets a page use the camera only if its address begins with https, and this one does not. Ask the clinic's administrator for the https address.";
  return "mediaDevices" in navigator &&
    "locks" in navigator &&
    "requestVideoFrameCallback" in HTMLVideoElement.prototype
    ? null
    : "This browser cannot record from a camera. If you opened the page inside another app, open it in Chrome, Safari, Edge or Firefox; otherwise update the browser.";
}

function explain(error: unknown): string {
  switch (error instanceof Error ? error.name : "") {
    case "NotAllowedError":
    case "SecurityError":
      return "The camera is blocked for this page. Press the symbol beside the address, or open the browser's settings for this site, allow the camera, and try again.";
    case "NotFoundError":
    case "OverconstrainedError":
      return "No camera was found on this device. Plug one in, or use another device.";
    default:
      return "The camera did not start. Another app may be using it: close that, and try again.";
  }
}

/** This device's camera. Its pictures are never mirrored, whichever way it faces: only their display may be. */
export class Camera {
  private readonly canvas = document.createElement("canvas");
  private size: { width: number; height: number } | null = null;

  private constructor(
    private readonly video: HTMLVideoElement,
    private readonly track: MediaStreamTrack,
    private readonly others: string[],
  ) {}

  /** Throws an error whose message is for the user. With `after`, it opens the next camera. */
  static async open(video: HTMLVideoElement, after?: Camera): Promise<Camera> {
    const reason = obstacle();
    if (reason) throw new Error(reason);
    after?.close();
    try {
      const which = after?.others[0] ? { deviceId: { exact: after.others[0] } } : { facingMode: "user" };

      // Without resizeMode a browser may crop the picture to this shape, and cut the hand off.
      const wanted = {
        ...which,
        width: { ideal: 640 },
        height: { ideal: shortSide },
        frameRate: { ideal: 30 },
        resizeMode: "none",
      };
      const stream = await navigator.mediaDevices.getUserMedia({ video: wanted });
      const [track] = stream.getVideoTracks();
      if (!track) throw new Error("The stream has no video.");
      [video.srcObject, video.muted, video.playsInline] = [stream, true, true];
      await video.play();
      const ids = (await navigator.mediaDevices.enumerateDevices())
        .filter((device) => device.kind === "videoinput")
        .map((device) => device.deviceId);
      const own = ids.indexOf(track.getSettings().deviceId ?? "");
      return new Camera(video, track, [...ids.slice(own + 1), ...ids.slice(0, Math.max(0, own))]);
    } catch (error) {
      throw new Error(explain(error), { cause: error });
    }
  }

  get hasOthers(): boolean {
    return this.others.length > 0;
  }

  get facesAway(): boolean {
    return this.track.getSettings().facingMode === "environment";
  }

  get hasEnded(): boolean {
    return this.track.readyState === "ended";
  }

  /** The phone was turned after the picture's size was fixed. */
  get isTurned(): boolean {
    return (
      this.size !== null &&
      Math.abs(this.video.videoWidth / this.video.videoHeight / (this.size.width / this.size.height) - 1) > 0.02
    );
  }

  /** Calls back for each new picture, with the time in seconds at which it was taken. */
  watch(onPicture: (seconds: number) => void): void {
    this.video.requestVideoFrameCallback((_, frame) => {
      if (this.hasEnded) return;
      this.watch(onPicture);
      onPicture((frame.captureTime ?? frame.presentationTime) / 1000);
    });
  }

  /** The trackers take one lens for a whole recording, so from here on the picture keeps its size. */
  fixSize(): void {
    this.size ??= this.scaled();
  }

  /** The present picture; null if there is none, or it no longer fits. It is encoded at once, since a busy page postpones the asynchronous encoders. */
  take(quality: number): Uint8Array | null {
    const { canvas, video } = this;
    if (video.videoWidth === 0 || this.isTurned || this.hasEnded) return null;
    const { width, height } = this.size ?? this.scaled();
    if (canvas.width !== width || canvas.height !== height) [canvas.width, canvas.height] = [width, height];
    canvas.getContext("2d", { willReadFrequently: true })?.drawImage(video, 0, 0, width, height);
    const text = atob(canvas.toDataURL("image/jpeg", quality).split(",")[1] ?? "");
    const jpeg = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) jpeg[index] = text.charCodeAt(index);
    return jpeg;
  }

  close(): void {
    this.track.stop();
  }

  private scaled(): { width: number; height: number } {
    const { videoWidth, videoHeight } = this.video;
    const scale = Math.min(1, shortSide / Math.min(videoWidth, videoHeight));
    return { width: Math.round(videoWidth * scale), height: Math.round(videoHeight * scale) };
  }
}
