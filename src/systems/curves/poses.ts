// A follower's pose is worked out from its progress and settings alone, so it never depends on where it has been.
import type { World } from '../../components/world.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import type { BakedCurve } from '../../math/curve/bake.ts';
import { framesOf, headingToward, MODE, MODEL_FRONT, rotationAt, TILTED, Z_UP } from '../../math/curve/frames.ts';
import { coordinateAt, positionAt, spanAt, weightAt } from '../../math/curve/spans.ts';
import type { UpAxis } from '../../math/point.ts';
import * as quat from '../../math/quat.ts';
import type { Quaternion, Vector3 } from '../../math/types.ts';
import * as vec3 from '../../math/vec3.ts';
import type { PoseColumns } from '../tree/pose.ts';
import { NO_TRACK, type Tracks } from './tracks.ts';

/** A point ahead that is nearer than this share of the lookahead is the follower's own, and gives no direction. */
const NO_DIRECTION = 1e-6;

interface Scratch {
  readonly rotation: Quaternion;
  readonly here: Vector3;
  readonly ahead: Vector3;
}

const FollowerScratch: Resource<Scratch> = {
  name: 'followerScratch',
  role: 'cache',
  create: () => ({ rotation: quat.create(), here: vec3.create(), ahead: vec3.create() }),
};

/** The directions of `hOffset` and `vOffset` in a follower's own axes. It faces +X where Z is up, and -Z where Y is up. */
const OFFSET_AXES: Readonly<Record<UpAxis, Record<'spatial' | 'flat' | 'flatUnturned', readonly [Vector3, Vector3]>>> = {
  z: { spatial: [vec3.DOWN, vec3.BACK], flat: [vec3.RIGHT, vec3.UP], flatUnturned: [vec3.RIGHT, vec3.UP] },
  y: { spatial: [vec3.RIGHT, vec3.UP], flat: [vec3.FORWARD, vec3.RIGHT], flatUnturned: [vec3.RIGHT, vec3.BACK] },
};

/** Writes where followers are in their paths' coordinates. Their progress must lie on their curves. */
export function placeFollowers(world: World, { start, end, curves, trackOf }: Tracks, poses: PoseColumns): void {
  const { progress, cubicInterp, rotates, lookahead, hOffset, vOffset } = world.components.PathFollow;
  const { rotationMode, tiltEnabled, useModelFront } = world.components.PathFollow;
  const { x, y, z, qx, qy, qz, qw } = poses;
  const scratch = use(world, FollowerScratch);
  const { rotation } = scratch;
  const upFlag = world.up === 'z' ? Z_UP : 0;
  for (let follower = start; follower < end; follower++) {
    if (trackOf[follower - start] === NO_TRACK) continue;
    const baked = curves[trackOf[follower - start]];
    const span = spanAt(baked, progress[follower]);
    const weight = weightAt(baked, span, progress[follower]);
    const cubic = cubicInterp[follower] !== 0;
    // A 2D curve lies on the ground, whichever axes that has.
    const liesOnZ = upFlag === 0 && baked.isFlat;
    x[follower] = coordinateAt(baked, span, weight, cubic, 0);
    y[follower] = coordinateAt(baked, span, weight, cubic, liesOnZ ? 2 : 1);
    z[follower] = coordinateAt(baked, span, weight, cubic, liesOnZ ? 1 : 2);
    if (rotates[follower]) {
      const extras = (tiltEnabled[follower] ? TILTED : 0) + (useModelFront[follower] ? MODEL_FRONT : 0);
      rotationAt(framesOf(baked, rotationMode[follower] * MODE + extras + upFlag), span, weight, rotation);
      if (baked.isFlat && lookahead[follower] > 0) lookAhead(world, follower, baked, scratch);
      qx[follower] = rotation.x;
      qy[follower] = rotation.y;
      qz[follower] = rotation.z;
      qw[follower] = rotation.w;
    }
    if (hOffset[follower] !== 0 || vOffset[follower] !== 0) {
      const offset = offsetOf(world, follower, baked, scratch);
      x[follower] += offset.x;
      y[follower] += offset.y;
      z[follower] += offset.z;
    }
  }
}

/** Turns the scratch rotation toward a point farther on. That point passes the seam of a ring, and stops at any other end. */
function lookAhead(world: World, follower: number, baked: BakedCurve, { here, ahead, rotation }: Scratch): void {
  const { progress, lookahead, loop, cubicInterp } = world.components.PathFollow;
  const beyond = progress[follower] + Math.min(lookahead[follower], Number.MAX_VALUE);
  const farther = loop[follower] && baked.isRing ? beyond % baked.length : Math.min(beyond, baked.length);
  sample(baked, progress[follower], cubicInterp[follower] !== 0, here);
  sample(baked, farther, cubicInterp[follower] !== 0, ahead);
  vec3.subtract(ahead, here, ahead);
  if (vec3.length(ahead) > NO_DIRECTION * Math.min(lookahead[follower], baked.length)) headingToward(ahead, world.up, rotation);
}

function sample(baked: BakedCurve, offset: number, cubic: boolean, out: Vector3): void {
  const span = spanAt(baked, offset);
  positionAt(baked, span, weightAt(baked, span, offset), cubic, out);
}

/** How far its offsets move a follower that has the scratch rotation. */
function offsetOf(world: World, follower: number, baked: BakedCurve, { here: offset, rotation }: Scratch): Vector3 {
  const { hOffset, vOffset, rotates } = world.components.PathFollow;
  const { spatial, flat, flatUnturned } = OFFSET_AXES[world.up];
  const flatAxes = rotates[follower] ? flat : flatUnturned;
  const axes = baked.isFlat ? flatAxes : spatial;
  vec3.addScaled(vec3.multiply(axes[0], hOffset[follower], offset), axes[1], vOffset[follower], offset);
  return rotates[follower] ? quat.xform(rotation, offset, offset) : offset;
}
