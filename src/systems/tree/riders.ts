// A rider is an agent or an obstacle with a parent. It moves by itself in global coordinates, and its parent carries it. To tell
// the two apart it remembers three poses: its own global one, its local one and its parent's.
import type { World } from '../../components/world.ts';
import { type Records, recordsOf, use } from '../../ecs/resource.ts';
import * as quat from '../../math/quat.ts';
import * as vec3 from '../../math/vec3.ts';
import { commutes, deriveLocal, type PoseColumns, PoseScratch, readFrame } from './pose.ts';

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

/** Writes a rider's LocalTransform as seen from where its parent was, under any parent. */
function relateInGeneral(world: World, rider: number, parent: number, memory: Float64Array): void {
  const before = readFrame(world, parent, use(world, PoseScratch).parent);
  vec3.set(before.position, memory[PARENT], memory[PARENT + 1], memory[PARENT + 2]);
  quat.set(before.rotation, memory[PARENT + 3], memory[PARENT + 4], memory[PARENT + 5], memory[PARENT + 6]);
  quat.normalized(before.rotation, before.rotation);
  vec3.set(before.scale, memory[PARENT + 7], memory[PARENT + 8], memory[PARENT + 9]);
  deriveLocal(world, rider, before);
}

/** The same, written out on the columns for a whole crowd's sake. It gives false, and writes nothing, where there may be shear. */
function relateQuickly(global: PoseColumns, local: PoseColumns, rider: number, memory: Float64Array): boolean {
  const i = memory[PARENT + 3];
  const j = memory[PARENT + 4];
  const k = memory[PARENT + 5];
  const w = memory[PARENT + 6];
  const scaleX = memory[PARENT + 7];
  const scaleY = memory[PARENT + 8];
  const scaleZ = memory[PARENT + 9];
  const factor = 1 / (i * i + j * j + k * k + w * w);
  const a = factor * global.qx[rider];
  const b = factor * global.qy[rider];
  const c = factor * global.qz[rider];
  const d = factor * global.qw[rider];
  const qx = w * a - i * d - j * c + k * b;
  const qy = w * b - j * d - k * a + i * c;
  const qz = w * c - k * d - i * b + j * a;
  const px = global.x[rider] - memory[PARENT];
  const py = global.y[rider] - memory[PARENT + 1];
  const pz = global.z[rider] - memory[PARENT + 2];
  const sx = global.sx[rider] / scaleX;
  const sy = global.sy[rider] / scaleY;
  const sz = global.sz[rider] / scaleZ;
  if (!Number.isFinite(px + py + pz + qx + sx + sy + sz) || !commutes(scaleX, scaleY, scaleZ, qx, qy, qz)) return false;
  const tx = 2 * factor * (j * pz - k * py);
  const ty = 2 * factor * (k * px - i * pz);
  const tz = 2 * factor * (i * py - j * px);
  local.x[rider] = (px - w * tx + j * tz - k * ty) / scaleX;
  local.y[rider] = (py - w * ty + k * tx - i * tz) / scaleY;
  local.z[rider] = (pz - w * tz + i * ty - j * tx) / scaleZ;
  local.qx[rider] = qx;
  local.qy[rider] = qy;
  local.qz[rider] = qz;
  local.qw[rider] = w * d + i * a + j * b + k * c;
  local.sx[rider] = sx;
  local.sy[rider] = sy;
  local.sz[rider] = sz;
  return true;
}

/**
 * Takes a rider's own move into its LocalTransform, and says whether it must be placed anew. Under a parent that stands still it
 * need not, so it walks exactly as it would with none.
 */
export function mustCarry(world: World, rider: number, parent: number, memory: Float64Array | undefined): boolean {
  const { Transform, LocalTransform } = world.stores;
  const global = Transform.columns;
  const local = LocalTransform.columns;
  if (!memory || !isAsRemembered(local, rider, memory, LOCAL)) return true;
  if (!isAsRemembered(global, rider, memory, OWN)) {
    if (LocalTransform.hidden.isSheared[parent] || !relateQuickly(global, local, rider, memory)) {
      relateInGeneral(world, rider, parent, memory);
    }
    remember(global, rider, memory, OWN);
    remember(local, rider, memory, LOCAL);
  }
  return !isAsRemembered(global, parent, memory, PARENT);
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
