// A crowd under one parent mostly has consecutive ids. Such a run is handled a column at a time, which costs far less.
import type { World } from '../../components/world.ts';
import * as vec3 from '../../math/vec3.ts';
import type { Frame, PoseColumns } from './pose.ts';
import { POSE_FIELDS, type RiderMemory } from './rider-memory.ts';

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

export function isRunAsRemembered(now: PoseColumns, then: PoseColumns, first: number, end: number): boolean {
  return POSE_FIELDS.every((name) => areEqual(wordsOf(now[name].subarray(first, end)), wordsOf(then[name].subarray(first, end))));
}

/** Whether a frame is neither turned, scaled nor sheared. */
export function isShiftOnly({ rotation, scale, shear }: Frame): boolean {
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
export function relateRun(world: World, memory: RiderMemory, { position }: Frame, first: number, end: number): void {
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
