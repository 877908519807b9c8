import { AgentStatus } from '../../components/nav-agent.ts';
import type { World } from '../../components/world.ts';
import { NO_ENTITY } from '../../ecs/entity.ts';
import { NONE, type Surface } from '../../navigation/surface.ts';
import { entitiesWith, findSources, membersOf, type Sources } from '../../systems/maps/members.ts';
import { surfaceOf } from '../../systems/maps/surfaces.ts';
import { feetOf, findFoothold } from '../../systems/navigation/placement.ts';
import { groundDistance } from '../../systems/navigation/routes.ts';
import type { Warn } from './warnings.ts';

/** A baked border lies up to this many radii from the wall, once the radius has been rounded up and the corner mitred. */
const OFF_MESH_RADII = 2;

/** The regions that have ground, and those among them from which an edge or a link leads to another. */
function surveyRegions(surface: Surface): { grounded: Set<number>; joined: Set<number> } {
  const ownerOf = (polygon: number): number => surface.regions[surface.polygonRegion[polygon]].owner;
  const [grounded, joined] = [new Set<number>(), new Set<number>()];
  const join = (a: number, b: number): void => {
    if (ownerOf(a) !== ownerOf(b)) joined.add(ownerOf(a)).add(ownerOf(b));
  };
  surface.edgePolygon.forEach((polygon, edge) => {
    grounded.add(ownerOf(polygon));
    if (surface.edgeTwin[edge] !== NONE) join(polygon, surface.edgePolygon[surface.edgeTwin[edge]]);
  });
  for (const { start, end } of surface.links) join(start.polygon, end.polygon);
  return { grounded, joined };
}

function warnAboutGround(surface: Surface | undefined, { regions, links }: Sources, warn: Warn): void {
  const connected = new Set(surface?.links.map(({ owner }) => owner));
  for (const link of links) {
    if (!connected.has(link))
      warn(link, 'unconnected-link', "an end of the link has no ground within the map's linkConnectionRadius");
  }
  if (!surface) return;
  const { grounded, joined } = surveyRegions(surface);
  for (const region of regions) {
    if (!grounded.has(region)) warn(region, 'empty-region', 'the region has no ground: it is empty, carved away or covered');
    else if (grounded.size > 1 && !joined.has(region))
      warn(region, 'isolated-region', 'no edge or link joins the region to another');
  }
}

function warnAboutFooting(world: World, agent: number, surface: Surface, warn: Warn): void {
  const { radius, height } = world.components.NavAgent;
  const foothold = findFoothold(world, agent, surface);
  if (!foothold) {
    warn(agent, 'agent-off-mesh', "the map has no ground that fits the agent's radius and navigationLayers");
    return;
  }
  const gap = groundDistance(world, agent, foothold);
  const feet = feetOf(world, agent).height;
  // An agent that was given two numbers is at height 0 until its first step puts it on the floor.
  const drop = feet === 0 ? 0 : Math.abs(feet - foothold.height);
  if (gap > OFF_MESH_RADII * radius[agent] || drop > Math.max(height[agent], radius[agent])) {
    warn(agent, 'agent-off-mesh', `the agent is ${Number(Math.max(gap, drop).toPrecision(3))} from ground that it can stand on`);
  }
}

function warnAboutAgents(world: World, map: number, invalid: ReadonlySet<number>, warn: Warn): void {
  const { radius, status, use3DAvoidance } = world.components.NavAgent;
  const surfaces = new Map<number, Surface | undefined>();
  for (const agent of membersOf(world, map, 'NavAgent')) {
    if (invalid.has(agent) || use3DAvoidance[agent] || status[agent] === AgentStatus.onLink) continue;
    if (!surfaces.has(radius[agent])) surfaces.set(radius[agent], surfaceOf(world, map, radius[agent]));
    const surface = surfaces.get(radius[agent]);
    if (surface) warnAboutFooting(world, agent, surface, warn);
  }
}

/** Warns about regions, links and agents. `invalid` are the entities whose Transform is not finite. */
export function warnAboutMaps(world: World, invalid: ReadonlySet<number>, warn: Warn): void {
  for (const kind of ['NavRegion', 'NavLink', 'Obstacle', 'NavAgent'] as const) {
    for (const entity of membersOf(world, NO_ENTITY, kind)) warn(entity, 'no-map', 'its map has been freed');
  }
  for (const map of entitiesWith(world.stores.NavMap)) {
    const sources = findSources(world, map);
    // Such a map cannot be built, and the entity has its warning already.
    if ([...sources.regions, ...sources.links, ...sources.carvers].some((entity) => invalid.has(entity))) continue;
    warnAboutGround(surfaceOf(world, map, 0), sources, warn);
    warnAboutAgents(world, map, invalid, warn);
  }
}
