import { PathCurves } from '../../components/curves/path.ts';
import { AgentStatus } from '../../components/nav-agent.ts';
import type { World } from '../../components/world.ts';
import { checkEntity, forEachEntity, NO_ENTITY } from '../../ecs/entity.ts';
import { recordsOf, use } from '../../ecs/resource.ts';
import type { TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import { getBakedLength } from '../../math/curve/sampling.ts';
import { entitiesWith, findSources, membersOf, type Sources } from '../../systems/maps/members.ts';
import { meshesOf, meshOf, sizeClassOf } from '../../systems/maps/meshes.ts';
import { feetOf, findNearestPoint, groundDistance } from '../../systems/navigation/routes.ts';
import { parentsFirst } from '../../systems/tree/links.ts';
import { isFlat, readPose } from '../../systems/tree/pose.ts';
import { Scripts } from '../../systems/tree/scripts.ts';
import { nameOf } from './names.ts';

/** A baked border lies up to this many radii from the wall, once the radius has been rounded up and the corner mitred. */
const OFF_MESH_RADII = 2;

/** The regions that have ground, and those among them from which an edge or a link leads to another. */
function surveyRegions(mesh: TiledMesh): { grounded: Set<number>; joined: Set<number> } {
  const ownerOf = (polygon: number): number => mesh.costsOf(polygon).owner;
  const [grounded, joined] = [new Set<number>(), new Set<number>()];
  const join = (a: number, b: number): void => {
    if (ownerOf(a) !== ownerOf(b)) joined.add(ownerOf(a)).add(ownerOf(b));
  };
  for (const polygon of mesh.polygons()) {
    grounded.add(ownerOf(polygon));
    for (const edge of mesh.edgesOf(polygon)) if (mesh.joinsRegions(edge)) join(polygon, mesh.neighborOf(edge));
  }
  for (const { starts, ends } of mesh.links.landed) join(starts[0].polygon, ends[0].polygon);
  return { grounded, joined };
}

function warnAboutGround(mesh: TiledMesh | undefined, { regions, links }: Sources, warn: Warn): void {
  for (const link of links) {
    if (!mesh?.links.get(link))
      warn(link, 'unconnected-link', "an end of the link has no ground within the map's linkConnectionRadius");
  }
  if (!mesh) return;
  const { grounded, joined } = surveyRegions(mesh);
  for (const region of regions) {
    if (!grounded.has(region)) warn(region, 'empty-region', 'the region has no ground: it is empty, carved away or covered');
    else if (grounded.size > 1 && !joined.has(region))
      warn(region, 'isolated-region', 'no edge or link joins the region to another');
  }
}

function warnAboutFooting(world: World, agent: number, mesh: TiledMesh, warn: Warn): void {
  const { radius, height } = world.components.NavAgent;
  const nearest = findNearestPoint(world, agent, mesh);
  if (!nearest) {
    warn(agent, 'agent-off-mesh', "the map has no ground that fits the agent's radius and navigationLayers");
    return;
  }
  const gap = groundDistance(world, agent, nearest);
  const feet = feetOf(world, agent).height;
  // An agent that was given two numbers is at height 0 until its first step puts it on the floor.
  const drop = feet === 0 ? 0 : Math.abs(feet - nearest.height);
  if (gap > OFF_MESH_RADII * radius[agent] || drop > Math.max(height[agent], radius[agent])) {
    warn(agent, 'agent-off-mesh', `the agent is ${Number(Math.max(gap, drop).toPrecision(3))} from ground that it can stand on`);
  }
}

function warnAboutAgents(world: World, map: number, invalid: ReadonlySet<number>, warn: Warn): void {
  const { radius, status, use3DAvoidance } = world.components.NavAgent;
  const meshes = meshesOf(world, map);
  for (const agent of membersOf(world, map, 'NavAgent')) {
    if (invalid.has(agent) || use3DAvoidance[agent] || status[agent] === AgentStatus.onLink) continue;
    if (!meshes.isEmpty) warnAboutFooting(world, agent, meshes.mesh(sizeClassOf(world, map, radius[agent])), warn);
  }
}

/** Warns about regions, links and agents. `invalid` are the entities whose Transform is not finite. */
function warnAboutMaps(world: World, invalid: ReadonlySet<number>, warn: Warn): void {
  for (const kind of ['NavRegion', 'NavLink', 'Obstacle', 'NavAgent'] as const) {
    for (const entity of membersOf(world, NO_ENTITY, kind)) warn(entity, 'no-map', 'its map has been freed');
  }
  for (const map of entitiesWith(world.stores.NavMap)) {
    const sources = findSources(world, map);
    // Such a map cannot be built, and the entity has its warning already.
    if ([...sources.regions, ...sources.links, ...sources.carvers].some((entity) => invalid.has(entity))) continue;
    warnAboutGround(meshOf(world, map, 0), sources, warn);
    warnAboutAgents(world, map, invalid, warn);
  }
}

/** The kinds of thing that can be set up wrongly. */
export type WarningCode =
  | 'invalid-transform'
  | 'zero-scale'
  | 'follower-without-path'
  | 'empty-path'
  | 'no-map'
  | 'empty-region'
  | 'isolated-region'
  | 'unconnected-link'
  | 'agent-off-mesh'
  | 'script';

/** Something that is allowed, but hardly what was meant. */
export interface ConfigurationWarning {
  entity: number;
  code: WarningCode;
  /** Starts with the entity's name. */
  message: string;
}

export type Warn = (entity: number, code: WarningCode, problem: string) => void;

/** Gives the entities whose Transform is not finite. */
function warnAboutTransforms(world: World, warn: Warn): Set<number> {
  const columns = Object.values(world.components.Transform);
  const invalid = new Set<number>();
  forEachEntity(world, world.stores.Transform, (entity) => {
    if (!columns.every((column) => Number.isFinite(column[entity]))) {
      invalid.add(entity);
      warn(entity, 'invalid-transform', 'its Transform holds a value that is not finite');
    } else if (isFlat(readPose(world.components.Transform, entity)))
      warn(entity, 'zero-scale', 'its global scale is 0 along an axis');
  });
  return invalid;
}

function warnAboutPaths(world: World, warn: Warn): void {
  const { Path, PathFollow, Node } = world.stores;
  forEachEntity(world, PathFollow, (follower) => {
    if (!Path.present[Node.columns.parent[follower]])
      warn(follower, 'follower-without-path', "the follower's parent is not a path");
  });
  forEachEntity(world, Path, (path) => {
    const curve = recordsOf(world, PathCurves).get(path);
    if (!curve || getBakedLength(curve) === 0) warn(path, 'empty-path', "the path's curve has no length");
  });
}

function warnFromScripts(world: World, warn: Warn): void {
  const scripts = use(world, Scripts);
  for (const entity of scripts.entities()) {
    for (const problem of scripts.get(entity)?.getConfigurationWarnings?.(world, entity) ?? []) warn(entity, 'script', problem);
  }
}

/** Lists what is set up wrongly in the world, or in one entity and its descendants, in order of id. It changes nothing. */
export function getConfigurationWarnings(world: World, top?: number): ConfigurationWarning[] {
  if (top !== undefined) checkEntity(world, 'entity', top);
  const subtree = top === undefined ? undefined : new Set(parentsFirst(world, top));
  const warnings: ConfigurationWarning[] = [];
  const warn: Warn = (entity, code, problem) => {
    if (subtree?.has(entity) ?? true) warnings.push({ entity, code, message: `${nameOf(world, entity)}: ${problem}` });
  };
  const invalid = warnAboutTransforms(world, warn);
  warnAboutPaths(world, warn);
  warnAboutMaps(world, invalid, warn);
  warnFromScripts(world, warn);
  return warnings.sort((a, b) => a.entity - b.entity);
}
