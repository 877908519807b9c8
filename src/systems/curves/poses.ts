// A follower's pose is worked out from its progress and settings alone, so it never depends on where it has been.
import type { World } from '../../components/world.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { framesOf, headingToward, postureOf, rotationAt } from '../../math/curve/frames.ts';
import { coordinateAt, spanAt, weightAt } from '../../math/curve/spans.ts';
import * as quat from '../../math/quat.ts';
import type { Quaternion, Vector3 } from '../../math/types.ts';
import * as vec3 from '../../math/vec3.ts';
import type { PoseColumns } from '../tree/pose.ts';
import type { Tracks } from './tracks.ts';

/** A point ahead that is nearer than this share of the lookahead is the follower's own, and gives no direction. */
const NO_DIRECTION = 1e-6;

interface Scratch {
  readonly rotation: Quaternion;
  readonly vector: Vector3;
}

const FollowerScratch: Resource<Scratch> = {
  name: 'followerScratch',
  role: 'cache',
  create: () => ({ rotation: quat.create(), vector: vec3.create() }),
};

/** The directions of `hOffset` and `vOffset` in a follower's own axes. It faces +X where Z is up, and -Z where Y is up. */
type OffsetAxes = Readonly<Record<'spatial' | 'flat' | 'flatUnturned', { h: Vector3; v: Vector3 }>>;

const Z_UP_OFFSETS: OffsetAxes = {
  spatial: { h: { x: 0, y: -1, z: 0 }, v: { x: 0, y: 0, z: 1 } },
  flat: { h: { x: 1, y: 0, z: 0 }, v: { x: 0, y: 1, z: 0 } },
  flatUnturned: { h: { x: 1, y: 0, z: 0 }, v: { x: 0, y: 1, z: 0 } },
};

const Y_UP_OFFSETS: OffsetAxes = {
  spatial: { h: { x: 1, y: 0, z: 0 }, v: { x: 0, y: 1, z: 0 } },
  flat: { h: { x: 0, y: 0, z: -1 }, v: { x: 1, y: 0, z: 0 } },
  flatUnturned: { h: { x: 1, y: 0, z: 0 }, v: { x: 0, y: 0, z: 1 } },
};

/**
 * Called from a list, each pass is compiled by itself, and is small enough for V8 to inline all that it calls. One function for
 * everything is not, and then allocates for the numbers that it passes on.
 */
const PASSES = [writePositions, writeRotations, applyLookaheads, applyOffsets];

/** Writes where followers are in their paths' coordinates. Their progress must lie on their curves. */
export function placeFollowers(world: World, tracks: Tracks): void {
  for (const pass of PASSES) pass(world, tracks, world.components.LocalTransform);
}

function writePositions(world: World, { start, end, curves, trackOf, spanOf, weightOf }: Tracks, { x, y, z }: PoseColumns): void {
  const { progress, cubicInterp } = world.components.PathFollow;
  const isYUp = world.up === 'y';
  for (let follower = start, row = 0; follower < end; follower++, row++) {
    const track = trackOf[row];
    if (track < 0) continue;
    const baked = curves[track];
    const offset = progress[follower];
    const span = spanAt(baked, offset);
    const weight = weightAt(baked, span, offset);
    const cubic = cubicInterp[follower] !== 0;
    const first = coordinateAt(baked, span, weight, cubic, 0);
    const second = coordinateAt(baked, span, weight, cubic, 1);
    const third = coordinateAt(baked, span, weight, cubic, 2);
    // A 2D curve lies on the ground, whichever axes that has.
    const liesOnZ = isYUp && baked.isFlat;
    x[follower] = first;
    y[follower] = liesOnZ ? third : second;
    z[follower] = liesOnZ ? second : third;
    spanOf[row] = span;
    weightOf[row] = weight;
  }
}

function writeRotations(world: World, { start, end, curves, trackOf, spanOf, weightOf }: Tracks, poses: PoseColumns): void {
  const { rotates, rotationMode, tiltEnabled, useModelFront } = world.components.PathFollow;
  const { qx, qy, qz, qw } = poses;
  const rotation = quat.create();
  const isZUp = world.up === 'z';
  for (let follower = start, row = 0; follower < end; follower++, row++) {
    const track = trackOf[row];
    if (track < 0 || rotates[follower] === 0) continue;
    const posture = postureOf(rotationMode[follower], tiltEnabled[follower] !== 0, useModelFront[follower] !== 0, isZUp);
    rotationAt(framesOf(curves[track], posture), spanOf[row], weightOf[row], rotation);
    qx[follower] = rotation.x;
    qy[follower] = rotation.y;
    qz[follower] = rotation.z;
    qw[follower] = rotation.w;
  }
}

/** Turns followers toward a point farther on. That point passes the seam of a ring, and stops at any other end. */
function applyLookaheads(world: World, { start, end, curves, trackOf }: Tracks, poses: PoseColumns): void {
  const { progress, lookahead, rotates, loop, cubicInterp } = world.components.PathFollow;
  const { vector, rotation } = use(world, FollowerScratch);
  const second = world.up === 'z' ? poses.y : poses.z;
  for (let follower = start, row = 0; follower < end; follower++, row++) {
    const reach = lookahead[follower];
    if (!(reach > 0) || trackOf[row] < 0 || rotates[follower] === 0) continue;
    const baked = curves[trackOf[row]];
    if (!baked.isFlat) continue;
    const beyond = progress[follower] + reach;
    const farther =
      beyond > baked.length && loop[follower] && baked.isRing ? beyond % baked.length : Math.min(beyond, baked.length);
    const span = spanAt(baked, farther);
    const weight = weightAt(baked, span, farther);
    vector.x = coordinateAt(baked, span, weight, cubicInterp[follower] !== 0, 0) - poses.x[follower];
    vector.y = coordinateAt(baked, span, weight, cubicInterp[follower] !== 0, 1) - second[follower];
    if (!(Math.abs(vector.x) + Math.abs(vector.y) > NO_DIRECTION * Math.min(reach, baked.length))) continue;
    headingToward(vector, world.up, rotation);
    poses.qx[follower] = rotation.x;
    poses.qy[follower] = rotation.y;
    poses.qz[follower] = rotation.z;
    poses.qw[follower] = rotation.w;
  }
}

function applyOffsets(world: World, { start, end, curves, trackOf }: Tracks, { x, y, z, qx, qy, qz, qw }: PoseColumns): void {
  const { hOffset, vOffset, rotates } = world.components.PathFollow;
  const { vector, rotation } = use(world, FollowerScratch);
  const { spatial, flat, flatUnturned } = world.up === 'z' ? Z_UP_OFFSETS : Y_UP_OFFSETS;
  for (let follower = start, row = 0; follower < end; follower++, row++) {
    if ((hOffset[follower] === 0 && vOffset[follower] === 0) || trackOf[row] < 0) continue;
    const flatAxes = rotates[follower] ? flat : flatUnturned;
    const { h, v } = curves[trackOf[row]].isFlat ? flatAxes : spatial;
    vector.x = h.x * hOffset[follower] + v.x * vOffset[follower];
    vector.y = h.y * hOffset[follower] + v.y * vOffset[follower];
    vector.z = h.z * hOffset[follower] + v.z * vOffset[follower];
    if (rotates[follower]) quat.xform(quat.set(rotation, qx[follower], qy[follower], qz[follower], qw[follower]), vector, vector);
    x[follower] += vector.x;
    y[follower] += vector.y;
    z[follower] += vector.z;
  }
}
