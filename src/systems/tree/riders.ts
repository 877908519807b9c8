// A rider is an agent or an obstacle with a parent. It moves by itself in global coordinates, its parent carries it, and users
// may write its LocalTransform. Columns give no notice of a write, so the three are told apart by comparing with remembered
// poses.
//
// Under a parent that stands still nothing writes a rider's Transform, so it walks exactly as it would with none. A crowd under
// one parent mostly has consecutive ids. Such a run is handled a column at a time, which costs far less.

import { poseFields } from '../../components/transform.ts';
import type { World } from '../../components/world.ts';
import { type Records, type Resource, recordsOf, use } from '../../ecs/resource.ts';
import type { Vector3 } from '../../math/types.ts';
import * as vec3 from '../../math/vec3.ts';
import { forgetAgentIndex } from '../crowd/agent-index.ts';
import { placeStretch } from './place-children.ts';
import { commutes, deriveLocal, type Frame, type PoseColumns, PoseScratch, readFrame } from './pose.ts';

const POSE_FIELDS = /* @__PURE__ */ Object.keys(poseFields) as (keyof PoseColumns)[];

/** Columns that reach as far as the highest id of any rider. An `x` of NaN stands for no pose. */
export interface RiderMemory {
  /** Its LocalTransform when that last agreed with its Transform. A rider with none is placed by its LocalTransform. */
  local: PoseColumns;
  /** Its Transform then. None if it is known to have moved on since it was last placed. */
  global: PoseColumns;
}

function createColumns(length: number, from?: PoseColumns): PoseColumns {
  const entries = POSE_FIELDS.map((name) => {
    const column = poseFields[name].type === 'f64' ? new Float64Array(length) : new Float32Array(length);
    column.fill(Number.NaN).set(from?.[name] ?? []);
    return [name, column];
  });
  return Object.fromEntries(entries);
}

export const RiderMemories: Resource<RiderMemory> = {
  name: 'riderMemory',
  role: 'plan',
  create: () => ({ local: createColumns(0), global: createColumns(0) }),
};

/** Where each parent of riders was when it last carried them. */
const CarrierFrames: Records<Frame> = { name: 'carrierFrames', role: 'plan' };

export function isAsRemembered(now: PoseColumns, then: PoseColumns, rider: number): boolean {
  if (rider >= then.x.length || now.x[rider] !== then.x[rider]) return false;
  if (now.y[rider] !== then.y[rider] || now.z[rider] !== then.z[rider]) return false;
  if (now.qx[rider] !== then.qx[rider] || now.qy[rider] !== then.qy[rider]) return false;
  if (now.qz[rider] !== then.qz[rider] || now.qw[rider] !== then.qw[rider]) return false;
  return now.sx[rider] === then.sx[rider] && now.sy[rider] === then.sy[rider] && now.sz[rider] === then.sz[rider];
}

function remember(now: PoseColumns, then: PoseColumns, rider: number): void {
  then.x[rider] = now.x[rider];
  then.y[rider] = now.y[rider];
  then.z[rider] = now.z[rider];
  then.qx[rider] = now.qx[rider];
  then.qy[rider] = now.qy[rider];
  then.qz[rider] = now.qz[rider];
  then.qw[rider] = now.qw[rider];
  then.sx[rider] = now.sx[rider];
  then.sy[rider] = now.sy[rider];
  then.sz[rider] = now.sz[rider];
}

/** Notes that a rider's global and local poses agree, as they are now. */
export function rememberRider(world: World, memory: RiderMemory, rider: number): void {
  if (rider >= memory.local.x.length) {
    const length = Math.min(2 * rider, world.ecs.idLimit);
    memory.local = createColumns(length, memory.local);
    memory.global = createColumns(length, memory.global);
  }
  remember(world.components.LocalTransform, memory.local, rider);
  remember(world.components.Transform, memory.global, rider);
}

/** The next propagation then places the entity by its LocalTransform, whatever its Transform holds. */
export function forgetRider(world: World, entity: number): void {
  if (world.stores.Velocity.present[entity]) use(world, RiderMemories).local.x[entity] = Number.NaN;
}

/** For fewer riders, making the views costs more than it saves. */
export const SHORTEST_RUN = 64;

/** How many riders, from this place in a list on, are siblings with consecutive ids. */
export function runLength(world: World, children: readonly number[], start: number, end: number): number {
  const movesItself = world.stores.Velocity.present;
  const parentOf = world.components.Node.parent;
  const first = children[start];
  const parent = parentOf[first];
  let length = 1;
  for (let next = first + 1; start + length < end && children[start + length] === next; next++, length++) {
    if (parentOf[next] !== parent || !movesItself[next]) break;
  }
  return length;
}

function wordsOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Int32Array {
  return new Int32Array(buffer, byteOffset, byteLength / Int32Array.BYTES_PER_ELEMENT);
}

function areEqual(a: Int32Array, b: Int32Array): boolean {
  const { length } = a;
  if (length !== b.length) return false;
  let differences = 0;
  let word = 0;
  // Four at a time, as the loop itself costs more than a comparison.
  for (; word + 3 < length; word += 4) {
    differences |= (a[word] ^ b[word]) | (a[word + 1] ^ b[word + 1]) | (a[word + 2] ^ b[word + 2]) | (a[word + 3] ^ b[word + 3]);
  }
  for (; word < length; word++) differences |= a[word] ^ b[word];
  return differences === 0;
}

function isRunAsRemembered(now: PoseColumns, then: PoseColumns, first: number, end: number): boolean {
  return POSE_FIELDS.every((name) => areEqual(wordsOf(now[name].subarray(first, end)), wordsOf(then[name].subarray(first, end))));
}

/** Whether a frame is neither turned, scaled nor sheared. */
function isShiftOnly({ rotation, scale, shear }: Frame): boolean {
  return rotation.w === 1 && vec3.equals(rotation, vec3.ZERO) && vec3.equals(scale, vec3.ONE) && vec3.equals(shear, vec3.ZERO);
}

/** Leaves what has not moved as it is, so that rounding does not wear it down, and so too what is not finite. */
function relateAxis(
  now: Float64Array,
  then: Float64Array,
  local: Float64Array,
  origin: number,
  first: number,
  end: number,
): void {
  for (let rider = first; rider < end; rider++) {
    const value = now[rider];
    if (value !== then[rider] && Number.isFinite(value)) local[rider] = value - origin;
  }
}

/** Takes a run's moves into its LocalTransform, under a parent that is only shifted. */
function relateRun(world: World, memory: RiderMemory, { position }: Frame, first: number, end: number): void {
  const { Transform, LocalTransform } = world.components;
  for (const name of POSE_FIELDS) {
    const global = Transform[name].subarray(first, end);
    if (name === 'x' || name === 'y' || name === 'z') {
      relateAxis(Transform[name], memory.global[name], LocalTransform[name], position[name], first, end);
    } else LocalTransform[name].set(global, first);
    memory.global[name].set(global, first);
    memory.local[name].set(LocalTransform[name].subarray(first, end), first);
  }
}

/** `relateFrame` written out on the columns. It gives false, and writes nothing, where there may be shear. */
function relateQuickly(global: PoseColumns, local: PoseColumns, rider: number, { position, rotation, scale }: Frame): boolean {
  const { x: i, y: j, z: k, w } = rotation;
  const a = global.qx[rider];
  const b = global.qy[rider];
  const c = global.qz[rider];
  const d = global.qw[rider];
  const qx = w * a - i * d - j * c + k * b;
  const qy = w * b - j * d - k * a + i * c;
  const qz = w * c - k * d - i * b + j * a;
  const px = global.x[rider] - position.x;
  const py = global.y[rider] - position.y;
  const pz = global.z[rider] - position.z;
  const sx = global.sx[rider] / scale.x;
  const sy = global.sy[rider] / scale.y;
  const sz = global.sz[rider] / scale.z;
  if (!Number.isFinite(px + py + pz + qx + sx + sy + sz) || !commutes(scale.x, scale.y, scale.z, qx, qy, qz)) return false;
  const tx = 2 * (j * pz - k * py);
  const ty = 2 * (k * px - i * pz);
  const tz = 2 * (i * py - j * px);
  local.x[rider] = (px - w * tx + j * tz - k * ty) / scale.x;
  local.y[rider] = (py - w * ty + k * tx - i * tz) / scale.y;
  local.z[rider] = (pz - w * tz + i * ty - j * tx) / scale.z;
  local.qx[rider] = qx;
  local.qy[rider] = qy;
  local.qz[rider] = qz;
  local.qw[rider] = w * d + i * a + j * b + k * c;
  local.sx[rider] = sx;
  local.sy[rider] = sy;
  local.sz[rider] = sz;
  return true;
}

function relateEach(world: World, memory: RiderMemory, frame: Frame, first: number, end: number): void {
  const { Transform, LocalTransform } = world.components;
  const isSheared = !vec3.equals(frame.shear, vec3.ZERO);
  for (let rider = first; rider < end; rider++) {
    // Going to global coordinates and back would wear down the LocalTransform of one that only rides.
    if (isAsRemembered(Transform, memory.global, rider)) continue;
    if (isSheared || !relateQuickly(Transform, LocalTransform, rider, frame)) deriveLocal(world, rider, frame);
    remember(LocalTransform, memory.local, rider);
    memory.global.x[rider] = Number.NaN;
  }
}

/** Writes the LocalTransform of each rider that has moved, as seen from where its parent last carried it. */
export function takeUpMoves(world: World, riders: readonly number[], count = riders.length): void {
  const frames = recordsOf(world, CarrierFrames);
  const memory = use(world, RiderMemories);
  for (let index = 0; index < count; ) {
    const first = riders[index];
    const length = runLength(world, riders, index, count);
    const end = Math.min(first + length, memory.local.x.length);
    const frame = frames.get(world.components.Node.parent[first]);
    if (frame && end - first >= SHORTEST_RUN && isShiftOnly(frame)) relateRun(world, memory, frame, first, end);
    else if (frame) relateEach(world, memory, frame, first, end);
    index += length;
  }
}

/** Working space, so that a step allocates nothing. */
const CarriedRiders: Resource<number[]> = { name: 'carriedRiders', role: 'cache', create: () => [] };

/** NaN equals itself here, or a parent that has it would seem to move for ever. */
function isSameVector(a: Vector3, b: Vector3): boolean {
  return Object.is(a.x, b.x) && Object.is(a.y, b.y) && Object.is(a.z, b.z);
}

function isSameFrame(a: Frame, b: Frame): boolean {
  const isSameTurn = isSameVector(a.rotation, b.rotation) && Object.is(a.rotation.w, b.rotation.w);
  return isSameTurn && isSameVector(a.position, b.position) && isSameVector(a.scale, b.scale) && isSameVector(a.shear, b.shear);
}

/** If a parent has moved since it last carried its riders, brings them along, each with the move that it has made meanwhile. */
export function carryRiders(world: World, parent: number): void {
  const frames = recordsOf(world, CarrierFrames);
  const before = frames.get(parent);
  if (before && isSameFrame(before, readFrame(world, parent, use(world, PoseScratch).parent))) return;
  const { Node, LocalTransform } = world.components;
  const memory = use(world, RiderMemories);
  const riders = use(world, CarriedRiders);
  let count = 0;
  for (let child = Node.firstChild[parent]; child; child = Node.nextSibling[child]) {
    // One whose LocalTransform has been written is placed when its own turn comes.
    if (world.stores.Velocity.present[child] && isAsRemembered(LocalTransform, memory.local, child)) riders[count++] = child;
  }
  takeUpMoves(world, riders, count);
  placeStretch(world, riders, 0, count);
  for (let index = 0; index < count; index++) rememberRider(world, memory, riders[index]);
  frames.set(parent, readFrame(world, parent, before));
  forgetAgentIndex(world);
}

/** Places those of a run of riders, in a list from `start` to `end`, whose LocalTransform has been written. */
export function placeWrittenRiders(
  world: World,
  memory: RiderMemory,
  children: readonly number[],
  start: number,
  end: number,
): void {
  const { LocalTransform } = world.components;
  const first = children[start];
  if (end - start >= SHORTEST_RUN && isRunAsRemembered(LocalTransform, memory.local, first, first + end - start)) return;
  for (let index = start; index < end; index++) {
    if (isAsRemembered(LocalTransform, memory.local, children[index])) continue;
    placeStretch(world, children, index, index + 1);
    rememberRider(world, memory, children[index]);
  }
}
