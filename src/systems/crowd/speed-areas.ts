import { toGlobalGround } from '../../components/ground.ts';
import { type SpeedArea, SpeedAreas } from '../../components/speed-area.ts';
import type { World } from '../../components/world.ts';
import { type Resource, recordsOf, use } from '../../ecs/resource.ts';
import { type Area, type Copy, copyAreas } from '../../kernel/geometry-copies.ts';
import { hooksOf } from '../hooks.ts';
import { type Inputs, inputsOf, matchesInputs } from './placed-outlines.ts';

interface Copied {
  copy: Copy;
  sources: { readonly entity: number; readonly area: SpeedArea; readonly inputs: Inputs }[];
}

const CopiedAreas: Resource<Copied> = {
  name: 'copiedSpeedAreas',
  role: 'cache',
  create: () => ({ copy: { address: 0, bytes: 0 }, sources: [] }),
  dispose: ({ copy }, world) => world.ecs.arena.release(copy.address, copy.bytes),
};

function place(world: World, entity: number, { outline, factor, height }: SpeedArea): Area {
  const floor = world.ground.position.height[entity];
  const ring = outline.map(({ x, y }) => toGlobalGround(world, entity, { x, y, height: 0 }));
  return { ring, factor, bottom: height > 0 ? floor : -Infinity, top: height > 0 ? floor + height : Infinity };
}

/** The address of the kernel's copy of the speed areas, slowest first, or 0 if there are none. */
function speedAreasAddress(world: World): number {
  const areas = recordsOf(world, SpeedAreas);
  if (areas.size === 0) return 0;
  const copied = use(world, CopiedAreas);
  const pose = Object.values(world.components.Transform);
  const isCurrent = ({ entity, area, inputs }: Copied['sources'][number]): boolean =>
    areas.get(entity) === area && matchesInputs(inputs, pose, entity, area.outline);
  if (copied.sources.length === areas.size && copied.sources.every(isCurrent)) return copied.copy.address;

  const placed = Array.from(areas, ([entity, area]) => place(world, entity, area));
  const copy = copyAreas(
    world.ecs.arena,
    placed.sort((a, b) => (a.factor ?? 1) - (b.factor ?? 1)),
  );
  world.ecs.arena.release(copied.copy.address, copied.copy.bytes);
  copied.copy = copy;
  copied.sources = Array.from(areas, ([entity, area]) => ({ entity, area, inputs: inputsOf(pose, entity, area.outline) }));
  return copy.address;
}

export function enableSpeedAreas(world: World): void {
  hooksOf(world).speedAreasAddress = speedAreasAddress;
}
