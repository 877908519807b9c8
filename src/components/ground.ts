import type { GroundPoint, UpAxis } from '../math/point.ts';
import type { Components, World } from './world.ts';

/** Three columns, in the order of the two ground axes and the up axis. */
export interface GroundAxes<Column> {
  readonly x: Column;
  readonly y: Column;
  readonly height: Column;
}

/** The columns that hold vectors, sorted into ground coordinates. This is all that makes 2D and 3D one code path. */
export interface GroundColumns {
  readonly position: GroundAxes<Float64Array>;
  readonly velocity: GroundAxes<Float32Array>;
  readonly wanted: GroundAxes<Float32Array>;
  readonly target: GroundAxes<Float64Array>;
}

export function groundColumns({ Transform, Velocity, NavAgent }: Components, up: UpAxis): GroundColumns {
  // A literal in the order x, y, height would share its hidden class with points, and make V8 box their numbers.
  const sort = <Column>(x: Column, y: Column, z: Column): GroundAxes<Column> =>
    up === 'z' ? { height: z, x, y } : { height: y, x, y: z };
  return {
    position: sort(Transform.x, Transform.y, Transform.z),
    velocity: sort(Velocity.x, Velocity.y, Velocity.z),
    wanted: sort(NavAgent.wantedX, NavAgent.wantedY, NavAgent.wantedZ),
    target: sort(NavAgent.targetX, NavAgent.targetY, NavAgent.targetZ),
  };
}

export function readGround(axes: GroundAxes<Float32Array | Float64Array>, entity: number): GroundPoint {
  return { x: axes.x[entity], y: axes.y[entity], height: axes.height[entity] };
}

export function writeGround(axes: GroundAxes<Float32Array | Float64Array>, entity: number, point: GroundPoint): void {
  axes.x[entity] = point.x;
  axes.y[entity] = point.y;
  axes.height[entity] = point.height;
}

/** Takes a point from an entity's own coordinates to global ones, by its Transform. Both are in ground coordinates. */
export function toGlobalGround(world: World, entity: number, local: GroundPoint): GroundPoint {
  const { x, y, z, qx, qy, qz, qw, sx, sy, sz } = world.components.Transform;
  const isZUp = world.up === 'z';
  const { shearXY, shearXZ, shearYZ } = world.stores.LocalTransform.hidden;
  const isChild = world.stores.LocalTransform.present[entity] === 1;
  const scaledY = (isZUp ? local.y : local.height) * sy[entity];
  const pz = (isZUp ? local.height : local.y) * sz[entity];
  const px = local.x * sx[entity] + (isChild ? shearXY[entity] * scaledY + shearXZ[entity] * pz : 0);
  const py = scaledY + (isChild ? shearYZ[entity] * pz : 0);
  const [i, j, k, w] = [qx[entity], qy[entity], qz[entity], qw[entity]];
  // Dividing by the squared norm keeps lengths exact although the quaternion is stored in single precision.
  const factor = 2 / (i * i + j * j + k * k + w * w);
  const tx = factor * (j * pz - k * py);
  const ty = factor * (k * px - i * pz);
  const tz = factor * (i * py - j * px);
  const globalX = x[entity] + (px + w * tx + j * tz - k * ty);
  const globalY = y[entity] + (py + w * ty + k * tx - i * tz);
  const globalZ = z[entity] + (pz + w * tz + i * ty - j * tx);
  return isZUp ? { x: globalX, y: globalY, height: globalZ } : { x: globalX, y: globalZ, height: globalY };
}
