// A rider is an agent or an obstacle with a parent. It moves by itself in global coordinates, its parent carries it, and users may
// write its LocalTransform. Columns give no notice of a write, so the three are told apart by what is remembered here.
import { poseFields } from '../../components/transform.ts';
import type { World } from '../../components/world.ts';
import { type Records, type Resource, use } from '../../ecs/resource.ts';
import type { Frame, PoseColumns } from './pose.ts';

export const POSE_FIELDS = /* @__PURE__ */ Object.keys(poseFields) as (keyof PoseColumns)[];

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
export const CarrierFrames: Records<Frame> = { name: 'carrierFrames', role: 'plan' };

export function isAsRemembered(now: PoseColumns, then: PoseColumns, rider: number): boolean {
  if (rider >= then.x.length || now.x[rider] !== then.x[rider]) return false;
  if (now.y[rider] !== then.y[rider] || now.z[rider] !== then.z[rider]) return false;
  if (now.qx[rider] !== then.qx[rider] || now.qy[rider] !== then.qy[rider]) return false;
  if (now.qz[rider] !== then.qz[rider] || now.qw[rider] !== then.qw[rider]) return false;
  return now.sx[rider] === then.sx[rider] && now.sy[rider] === then.sy[rider] && now.sz[rider] === then.sz[rider];
}

export function remember(now: PoseColumns, then: PoseColumns, rider: number): void {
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

/** Has an entity placed by its LocalTransform next time, whatever its Transform holds. */
export function forgetRider(world: World, entity: number): void {
  if (world.stores.Velocity.present[entity]) use(world, RiderMemories).local.x[entity] = Number.NaN;
}
