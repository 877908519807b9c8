import { hasComponent, Prefab } from 'bitecs';
import { readGround, writeGround } from '../components/ground.ts';
import { NavAgent } from '../components/nav-agent.ts';
import type { World } from '../components/world.ts';
import { attach } from '../ecs/component.ts';
import { checkEntity, checkRoom, createEntity } from '../ecs/entity.ts';
import { type OptionsOf, optionNames, parseOptions, resolveOptions, writeValues } from '../ecs/field.ts';
import { checkOptions, invalidArgument, WayfolkError } from '../errors.ts';
import type { LayerCosts as CostList } from '../kernel/navmesh/filters.ts';
import { type GroundPoint, hasHeight, type Point, readGroundPoint } from '../math/point.ts';
import { noteAgentMoved } from '../systems/crowd/agent-index.ts';
import { assignTarget } from '../systems/navigation/agent-state.ts';
import { internLayerCosts } from '../systems/navigation/goals.ts';
import { relocateAgent } from '../systems/navigation/links.ts';
import { checkFreeable } from './free.ts';
import { resolveMap } from './maps/resolve-map.ts';
import { readVelocity } from './motion.ts';
import { type LayerCosts, readLayerCosts } from './navigation/query-options.ts';
import { readTreeOptions, TREE_OPTIONS, type TreeOptions } from './tree/nodes.ts';
import { adoptGlobalTransform } from './tree/placement.ts';

/** An agent's settings: the columns of `NavAgent` under the same names, and its map. */
export interface AgentSettings extends OptionsOf<typeof NavAgent.fields> {
  /** The default map if not given. */
  map?: number;
  /**
   * What ground and links on certain navigation layers cost it, as factors on their `travelCost`. Those with equal costs share
   * searches.
   */
  layerCosts?: LayerCosts;
}

/** What {@link addAgent} takes. */
export interface AgentOptions extends AgentSettings, TreeOptions {
  /** An entity of your own to make the agent of. It keeps its components, its pose and its place in the tree. */
  entity?: number;
  /** The origin if not given, or where `entity` is. */
  position?: Point;
  /** Where it is to go, in global coordinates. Without one it stands. */
  target?: Point;
  /** The velocity that it starts with. */
  velocity?: Point;
}

/** What {@link addAgents} takes. */
export interface AddAgentsOptions extends AgentSettings, Pick<TreeOptions, 'parent' | 'groups'> {
  /** One agent is added at each. */
  positions: readonly Point[];
  /** One target for all. */
  target?: Point;
  /** A target for each. */
  targets?: readonly Point[];
}

const SETTINGS = [...optionNames(NavAgent.fields), 'map', 'layerCosts'];
/** The settings that decide which mesh an agent stands on, and which way it takes. */
const PLACING = [
  'radius',
  'navigationLayers',
  'map',
  'use3DAvoidance',
  'layerCosts',
  'pathSearchMaxPolygons',
  'pathSearchMaxDistance',
  'pathReturnMaxLength',
  'pathReturnMaxRadius',
] as const;

function resolveSettings(world: World, settings: AgentSettings): Record<string, number> {
  return { ...resolveOptions(NavAgent.fields, settings), map: resolveMap(world, settings.map) };
}

function readTarget(world: World, name: string, target: Point, start: GroundPoint): { point: GroundPoint; hasHeight: boolean } {
  return { point: readGroundPoint(name, target, world.up, start.height), hasHeight: hasHeight(target) };
}

function spawn(world: World, values: Record<string, number>, costs: CostList, position?: GroundPoint, entity?: number): number {
  const { components } = world;
  const agent = entity ?? createEntity(world);
  attach(world, agent, components.Transform, components.Velocity, components.NavAgent);
  writeValues(components.NavAgent, agent, values);
  world.stores.NavAgent.hidden.costSet[agent] = internLayerCosts(world, costs);
  if (position) writeGround(world.ground.position, agent, position);
  relocateAgent(world, agent);
  noteAgentMoved(world, agent);
  return agent;
}

/** Refuses an entity that cannot become an agent with these options. */
function checkHost(world: World, entity: number, options: AgentOptions): void {
  checkFreeable(world, entity);
  if (entity >= world.ecs.idLimit)
    throw new WayfolkError('capacity', `entity ${entity} lies beyond the world's capacity of ${world.capacity}`);
  const refuse = (reason: string): WayfolkError => new WayfolkError('invalid-argument', `entity ${entity} ${reason}`);
  if (world.stores.NavAgent.present[entity]) throw refuse('is an agent already: change it with updateAgent');
  if (hasComponent(world, entity, Prefab)) throw refuse('is a prefab, which cannot be an agent');
  const kind = (['Obstacle', 'NavMap', 'NavRegion', 'NavLink', 'PathFollow'] as const).find(
    (name) => world.stores[name].present[entity],
  );
  if (kind) throw refuse(`has the component ${kind}, so it cannot be an agent too: give it one as a child`);
  const option =
    world.stores.Node.present[entity] &&
    (['parent', 'name', 'owner', 'groups'] as const).find((name) => options[name] !== undefined);
  if (option) throw refuse(`is a node already, so addAgent cannot set its ${option}: use the scene tree's own calls`);
}

/** Adds an agent and gives its entity. It avoids others and is moved for you, unless the options say otherwise. */
export function addAgent(world: World, options: AgentOptions = {}): number {
  checkOptions('addAgent', options, [...SETTINGS, ...TREE_OPTIONS, 'entity', 'position', 'target', 'velocity']);
  const [values, costs] = [resolveSettings(world, options), readLayerCosts(options.layerCosts ?? {})];
  const { entity, position: at, target: to, velocity: speed } = options;
  if (entity !== undefined) checkHost(world, entity, options);
  const hasPose = entity !== undefined && world.stores.Transform.present[entity] === 1;
  const position =
    hasPose && at === undefined
      ? readGround(world.ground.position, entity)
      : readGroundPoint('position', at === undefined ? [0, 0] : at, world.up);
  const target = to === undefined ? undefined : readTarget(world, 'target', to, position);
  const velocity = speed === undefined ? undefined : readVelocity(world, speed);
  const joinTree = readTreeOptions(world, options);
  const agent = spawn(world, values, costs, position, entity);
  if (hasPose && at !== undefined) adoptGlobalTransform(world, agent);
  if (target) assignTarget(world, agent, target.point, target.hasHeight);
  if (velocity) writeGround(world.ground.velocity, agent, velocity);
  return joinTree(agent);
}

/** Completes an entity that bitECS's `addComponent` has given `NavAgent`. */
export function adoptAgent(world: World, agent: number): void {
  spawn(world, resolveSettings(world, {}), [], undefined, agent);
}

/**
 * Takes the values of bitECS's `set`. Until the agent's first step, the defaults that derive from them follow, as in `addAgent`.
 */
export function setAgentValues(world: World, agent: number, settings: AgentSettings): void {
  checkOptions('set(NavAgent), like updateAgent,', settings, SETTINGS);
  const { columns, hidden } = world.stores.NavAgent;
  const defaults = resolveOptions(NavAgent.fields, {});
  const cells: Readonly<Record<string, ArrayLike<number>>> = columns;
  const isFresh =
    hidden.mesh[agent] === 0 && Object.keys(defaults).every((name) => cells[name][agent] === Math.fround(defaults[name]));
  updateAgent(world, agent, settings);
  if (isFresh) writeValues(columns, agent, resolveOptions(NavAgent.fields, settings));
}

/** Adds many agents with the same settings and gives their entities: all of them or, on an error, none. */
export function addAgents(world: World, options: AddAgentsOptions): number[] {
  checkOptions('addAgents', options, [...SETTINGS, 'positions', 'target', 'targets', 'parent', 'groups']);
  const { positions, target, targets } = options;
  if (!Array.isArray(positions)) throw invalidArgument('positions', 'a list of points', positions);
  if (targets !== undefined && (target !== undefined || targets?.length !== positions.length)) {
    throw invalidArgument('targets', `a list of ${positions.length} points, with no target beside it`, targets);
  }
  const [values, costs] = [resolveSettings(world, options), readLayerCosts(options.layerCosts ?? {})];
  const starts = Array.from(positions, (point, index) => readGroundPoint(`positions[${index}]`, point, world.up));
  const ends = starts.map((start, index) => {
    if (targets) return readTarget(world, `targets[${index}]`, targets[index], start);
    return target === undefined ? undefined : readTarget(world, 'target', target, start);
  });
  const joinTree = readTreeOptions(world, options);
  checkRoom(world, starts.length);
  return starts.map((start, index) => {
    const agent = spawn(world, values, costs, start);
    const end = ends[index];
    if (end) assignTarget(world, agent, end.point, end.hasHeight);
    return joinTree(agent);
  });
}

/** Changes some of an agent's settings. Distances that were derived from its radius or speed stay as they are. */
export function updateAgent(world: World, agent: number, settings: AgentSettings): void {
  checkEntity(world, 'agent', agent, world.stores.NavAgent);
  checkOptions('updateAgent', settings, SETTINGS);
  const values = parseOptions(NavAgent.fields, settings);
  if (settings.map !== undefined) values.map = resolveMap(world, settings.map);
  const costs = settings.layerCosts === undefined ? undefined : readLayerCosts(settings.layerCosts);
  writeValues(world.components.NavAgent, agent, values);
  if (costs) world.stores.NavAgent.hidden.costSet[agent] = internLayerCosts(world, costs);
  if (PLACING.some((name) => settings[name] !== undefined)) relocateAgent(world, agent);
}
