import type { Point } from '../point.ts';
import type { Vector2, Vector3 } from '../types.ts';

/** A point of a {@link Curve2D}. Its Bézier handles are relative to its position. */
export interface CurvePoint2D {
  readonly position: Readonly<Vector2>;
  readonly in: Readonly<Vector2>;
  readonly out: Readonly<Vector2>;
}

/** A point of a {@link Curve3D}. Its Bézier handles are relative to its position. */
export interface CurvePoint3D {
  readonly position: Readonly<Vector3>;
  readonly in: Readonly<Vector3>;
  readonly out: Readonly<Vector3>;
  /** Radians by which the up vector is turned, right-handedly, about the direction of travel. */
  readonly tilt: number;
}

/** A chain of cubic Bézier segments in the plane. It is plain data, which survives JSON and `structuredClone`. */
export interface Curve2D {
  readonly dimensions: 2;
  /** Change these with the functions of `curve2d`. */
  readonly points: readonly CurvePoint2D[];
  /** Whether one more segment leads from the last point back to the first. */
  closed: boolean;
  /** The most that baked points lie apart. 5 by default. */
  bakeInterval: number;
}

/** A chain of cubic Bézier segments in space. It is plain data, which survives JSON and `structuredClone`. */
export interface Curve3D {
  readonly dimensions: 3;
  /** Change these with the functions of `curve3d`. */
  readonly points: readonly CurvePoint3D[];
  /** Whether one more segment leads from the last point back to the first. */
  closed: boolean;
  /** The most that baked points lie apart. 0.2 by default. */
  bakeInterval: number;
  /** Whether the up vector is carried along the curve. If not, it stays as near to straight up as it can. */
  upVectorEnabled: boolean;
}

/** A curve of either kind. */
export type Curve = Curve2D | Curve3D;

export type CurvePoint = CurvePoint2D | CurvePoint3D;

/** What `curve2d.create` takes. */
export interface Curve2DOptions {
  /** Bare positions, which are joined by straight lines, or positions with handles. */
  points?: readonly (Point | { position: Point; in?: Point; out?: Point })[];
  closed?: boolean;
  bakeInterval?: number;
}

/** What `curve3d.create` takes. */
export interface Curve3DOptions {
  /** Bare positions, which are joined by straight lines, or positions with handles and tilt. */
  points?: readonly (Point | { position: Point; in?: Point; out?: Point; tilt?: number })[];
  closed?: boolean;
  bakeInterval?: number;
  upVectorEnabled?: boolean;
}
