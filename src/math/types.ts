/** A point or direction in the plane. */
export interface Vector2 {
  x: number;
  y: number;
}

/** A point or direction in space. */
export interface Vector3 {
  x: number;
  y: number;
  z: number;
}

/** A rotation, as a unit quaternion. */
export interface Quaternion {
  x: number;
  y: number;
  z: number;
  w: number;
}

/** A 3 × 3 matrix, given by its columns as in Godot. */
export interface Basis {
  x: Vector3;
  y: Vector3;
  z: Vector3;
}

/** An affine map of the plane: two axes and an origin. */
export interface Transform2D {
  x: Vector2;
  y: Vector2;
  origin: Vector2;
}

/** An affine map of space. */
export interface Transform3D {
  basis: Basis;
  origin: Vector3;
}

/** The points whose dot product with `normal` is `d`. */
export interface Plane {
  normal: Vector3;
  d: number;
}
