declare module "*.glb" {
  /** Relative to the bundle. */
  const path: string;
  export default path;
}
