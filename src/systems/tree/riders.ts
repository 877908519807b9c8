// A rider is an agent or an obstacle with a parent. It moves by itself in global coordinates, and its parent carries it. To tell
// the two apart it remembers three poses: its own global one, its local one and its parent's.
import type { World } from '../../components/world.ts';
import { type Records, recordsOf, use } from '../../ecs/resource.ts';
import * as quat from '../../math/quat.ts';
import * as vec3 from '../../math/vec3.ts';
import { deriveLocal, type PoseColumns, PoseScratch, readFrame } from './pose.ts';

const OWN = 0;
const LOCAL = 10;
const PARENT = 20;
const MEMORY_LENGTH = 30;

/** A rider with no memory is placed by its LocalTransform. */
export const RiderMemories: Records<Float64Array> = { name: 'riderMemories', role: 'plan' };

function isAsRemembered(columns: PoseColumns, entity: number, memory: Float64Array, at: number): boolean {
  const { x, y, z, qx, qy, qz, qw, sx, sy, sz } = columns;
  if (x[entity] !== memory[at] || y[entity] !== memory[at + 1] || z[entity] !== memory[at + 2]) return false;
  if (qx[entity] !== memory[at + 3] || qy[entity] !== memory[at + 4] || qz[entity] !== memory[at + 5]) return false;
  if (qw[entity] !== memory[at + 6]) return false;
  return sx[entity] === memory[at + 7] && sy[entity] === memory[at + 8] && sz[entity] === memory[at + 9];
}

function remember(columns: PoseColumns, entity: number, memory: Float64Array, at: number): void {
  memory[at] = columns.x[entity];
  memory[at + 1] = columns.y[entity];
  memory[at + 2] = columns.z[entity];
  memory[at + 3] = columns.qx[entity];
  memory[at + 4] = columns.qy[entity];
  memory[at + 5] = columns.qz[entity];
  memory[at + 6] = columns.qw[entity];
  memory[at + 7] = columns.sx[entity];
  memory[at + 8] = columns.sy[entity];
  memory[at + 9] = columns.sz[entity];
}

/** Adds the rider's own move to its LocalTransform, as seen from where its parent was before either moved. */
function adoptOwnMove(world: World, rider: number, parent: number, memory: Float64Array): void {
  const before = readFrame(world, parent, use(world, PoseScratch).parent);
  vec3.set(before.position, memory[PARENT], memory[PARENT + 1], memory[PARENT + 2]);
  quat.set(before.rotation, memory[PARENT + 3], memory[PARENT + 4], memory[PARENT + 5], memory[PARENT + 6]);
  quat.normalized(before.rotation, before.rotation);
  vec3.set(before.scale, memory[PARENT + 7], memory[PARENT + 8], memory[PARENT + 9]);
  deriveLocal(world, rider, before);
  remember(world.components.Transform, rider, memory, OWN);
  remember(world.components.LocalTransform, rider, memory, LOCAL);
}

/**
 * Takes up a rider's own move, and says whether it must be placed anew. Under a parent that stands still it need not, so it walks
 * exactly as it would with none.
 */
export function mustCarry(world: World, rider: number, parent: number, memory: Float64Array | undefined): boolean {
  const { Transform, LocalTransform } = world.components;
  if (!memory || !isAsRemembered(LocalTransform, rider, memory, LOCAL)) return true;
  if (!isAsRemembered(Transform, rider, memory, OWN)) adoptOwnMove(world, rider, parent, memory);
  return !isAsRemembered(Transform, parent, memory, PARENT);
}

/** Notes that a rider's global and local poses agree, as they are now. */
export function rememberRider(world: World, rider: number): void {
  const { Transform, LocalTransform, Node } = world.components;
  const memories = recordsOf(world, RiderMemories);
  const memory = memories.get(rider) ?? new Float64Array(MEMORY_LENGTH);
  remember(Transform, rider, memory, OWN);
  remember(LocalTransform, rider, memory, LOCAL);
  remember(Transform, Node.parent[rider], memory, PARENT);
  memories.set(rider, memory);
}
