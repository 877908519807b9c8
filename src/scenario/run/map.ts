import type { World } from '../../components/world.ts';
import { addLevel } from '../../formats/add-level.ts';
import { documentError } from '../../formats/input/document.ts';
import { surfaceOf } from '../../systems/maps/surfaces.ts';
import { addSpeedArea } from '../../world/crowd/speed-areas.ts';
import { addRegion, updateMap } from '../../world/maps/index.ts';
import type { Scenario } from '../file/read.ts';
import { cutOut } from './floor.ts';
import { radiusClasses, radiusRange } from './groups.ts';

/** How many entities {@link buildMap} adds at most. */
export function countMapEntities({ definition: { map, speedAreas }, level }: Scenario): number {
  return (level?.scene?.length ?? 1) + (map?.file ? map.blocked.length : 0) + Object.keys(speedAreas).length;
}

/** Puts the scenario's map in an empty world, and gives the warnings of that. */
export async function buildMap(world: World, { definition, level, document }: Scenario): Promise<string[]> {
  const { map } = definition;
  for (const { polygon, factor } of Object.values(definition.speedAreas)) addSpeedArea(world, { vertices: polygon, factor });
  if (!map) return [];
  const agentRadii = radiusClasses(definition);
  if (agentRadii) updateMap(world, world.defaultMap, { agentRadii });
  const [smallest, largest] = radiusRange(definition);
  if (level) {
    await addLevel(world, level, { agents: false, agentRadius: largest });
    for (const ring of map.blocked) cutOut(world, ring);
  } else {
    addRegion(world, { walkable: map.walkable, blocked: map.blocked, walls: map.walls });
  }
  if (!surfaceOf(world, world.defaultMap, smallest)?.polygonCount) {
    throw documentError(
      document,
      ['map'],
      `there is no floor on which a body of radius ${smallest} can stand`,
      'invalid-geometry',
    );
  }
  return [...(level?.warnings ?? [])];
}
