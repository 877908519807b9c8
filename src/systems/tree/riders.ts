// Under a parent that stands still nothing writes a rider's Transform, so it walks exactly as it would with none.
import type { World } from '../../components/world.ts';
import { type Resource, recordsOf, use } from '../../ecs/resource.ts';
import type { Vector3 } from '../../math/types.ts';
import { forgetAgentIndex } from '../crowd/agent-index.ts';
import { takeUpMoves } from './own-moves.ts';
import { placeStretch } from './place-children.ts';
import { type Frame, PoseScratch, readFrame } from './pose.ts';
import { CarrierFrames, isAsRemembered, RiderMemories, type RiderMemory, rememberRider } from './rider-memory.ts';
import { isRunAsRemembered, SHORTEST_RUN } from './rider-runs.ts';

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
