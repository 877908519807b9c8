// Takes the moves that riders have made by themselves into their LocalTransform.
import type { World } from '../../components/world.ts';
import { recordsOf, use } from '../../ecs/resource.ts';
import * as vec3 from '../../math/vec3.ts';
import { commutes, deriveLocal, type Frame, type PoseColumns } from './pose.ts';
import { CarrierFrames, isAsRemembered, RiderMemories, type RiderMemory, remember } from './rider-memory.ts';
import { isShiftOnly, relateRun, runLength, SHORTEST_RUN } from './rider-runs.ts';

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
