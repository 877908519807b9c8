import {
  Node,
  NodeGroups,
  NodeNames,
  NodeOwners,
  NodeProcessing,
  PROCESS_MODES,
  type Processing,
  type ProcessMode,
} from '../../components/tree/node.ts';
import type { World } from '../../components/world.ts';
import { checkEntity, createEntity, NO_ENTITY } from '../../ecs/entity.ts';
import { flag, option, parseOptions } from '../../ecs/field.ts';
import { recordsOf, use } from '../../ecs/resource.ts';
import { checkFunction, checkInteger, checkName, checkOptions, invalidArgument } from '../../errors.ts';
import { createPose, writePose } from '../../systems/tree/pose.ts';
import { forgetCallOrder, processingOf, type Script, Scripts } from '../../systems/tree/scripts.ts';
import { checkNotLeaving } from './lifecycle.ts';
import { checkNode, ensureNode } from './membership.ts';
import { readName } from './names.ts';
import { checkOwner } from './owners.ts';
import { resolveStops } from './pause.ts';
import { POSE_OPTIONS, type PoseOptions, readPoseOptions } from './pose-options.ts';
import { addChild } from './structure.ts';

/** How a node is processed. */
export interface NodeSettings extends Partial<Processing> {
  /** `'inherit'` by default. It holds for agents, followers, timers and tweens as it does for scripts. */
  processMode?: ProcessMode;
  /** Its callbacks, or null for none. Scripts are not saved in snapshots. */
  script?: Script | null;
}

/** An entity's place in the scene tree, which any function that adds one takes. */
export interface TreeOptions extends NodeSettings {
  /** The position is then in this one's coordinates. With none, the entity is outside the tree; `world.root` puts it inside. */
  parent?: number;
  name?: string;
  /** The parent or one of its ancestors. */
  owner?: number;
  groups?: readonly string[];
}

/** What {@link addNode} takes. */
export interface NodeOptions extends TreeOptions, PoseOptions {}

const PROCESSING = ['processPriority', 'processPhysicsPriority', 'processing', 'physicsProcessing'] as const;
const SETTINGS = [...PROCESSING, 'processMode', 'script'];
export const TREE_OPTIONS = [...SETTINGS, 'parent', 'name', 'owner', 'groups'];
export const NODE_OPTIONS = [...TREE_OPTIONS, ...POSE_OPTIONS];
const CALLBACKS = ['enterTree', 'ready', 'exitTree', 'process', 'physicsProcess', 'getConfigurationWarnings'] as const;
const MAX_PRIORITY = 2 ** 31 - 1;

function checkScript(script: Script): void {
  // A class may have members of its own; in a plain object, anything else is taken for a misspelt callback.
  if (typeof script !== 'object' || Array.isArray(script) || script.constructor === Object)
    checkOptions('script', script, CALLBACKS);
  for (const name of CALLBACKS) if (script[name] !== undefined) checkFunction(`script.${name}`, script[name]);
}

function checkSettings(settings: NodeSettings): void {
  const priority = option('i32', 0, (name, value: number) => checkInteger(name, value, -MAX_PRIORITY - 1, MAX_PRIORITY));
  const fields = {
    processPriority: priority,
    processPhysicsPriority: priority,
    processing: flag(true),
    physicsProcessing: flag(true),
  };
  parseOptions({ ...fields, processMode: Node.fields.processMode }, settings);
  if (settings.script !== undefined && settings.script !== null) checkScript(settings.script);
}

function applySettings(world: World, entity: number, settings: NodeSettings): void {
  const { processMode, script } = settings;
  const given = PROCESSING.filter((name) => settings[name] !== undefined);
  if (given.length > 0) {
    const changes = Object.fromEntries(given.map((name) => [name, settings[name]]));
    recordsOf(world, NodeProcessing).set(entity, { ...processingOf(world, entity), ...changes });
  }
  if (script !== undefined) use(world, Scripts).set(entity, script ?? undefined);
  if (given.length > 0 || script !== undefined) forgetCallOrder(world);
  if (processMode === undefined) return;
  world.components.Node.processMode[entity] = PROCESS_MODES.indexOf(processMode);
  resolveStops(world, entity);
}

function readGroups(groups: readonly string[]): string[] {
  if (!Array.isArray(groups)) throw invalidArgument('groups', 'a list of names', groups);
  return [...new Set(Array.from(groups, (group, index) => checkName(`groups[${index}]`, group)))];
}

/**
 * Checks the options, and gives the function that puts a new entity in the tree by them. Call that last, as a script's hooks must
 * see the entity whole. It does nothing if none was given, so that an agent pays for the tree only when it uses it.
 */
export function readTreeOptions(world: World, options: TreeOptions): (entity: number) => number {
  if (TREE_OPTIONS.every((key) => options[key as keyof TreeOptions] === undefined)) return (entity) => entity;
  const { parent, owner } = options;
  checkSettings(options);
  const name = options.name === undefined ? undefined : readName(options.name);
  const groups = readGroups(options.groups ?? []);
  if (parent !== undefined) {
    checkNode(world, 'parent', parent);
    checkNotLeaving(world, parent);
  }
  if (owner !== undefined) checkOwner(world, owner, parent ?? NO_ENTITY);

  return (entity) => {
    ensureNode(world, entity);
    if (name !== undefined) recordsOf(world, NodeNames).set(entity, name);
    if (groups.length > 0) recordsOf(world, NodeGroups).set(entity, [...groups]);
    if (owner !== undefined) recordsOf(world, NodeOwners).set(entity, owner);
    applySettings(world, entity, options);
    if (parent !== undefined) addChild(world, parent, entity);
    return entity;
  };
}

/** Adds a node whose options are known ones. `prepare` may add to it before it gets its parent and any hook sees it. */
export function createNode(world: World, options: NodeOptions, prepare?: (entity: number) => void): number {
  const joinTree = readTreeOptions(world, options);
  const pose = readPoseOptions(world, options, createPose());
  const entity = createEntity(world, world.components.Transform, world.components.Node);
  writePose(world.components.Transform, entity, pose);
  prepare?.(entity);
  return joinTree(entity);
}

/** Adds a plain node, to hang other things from, and gives its entity. */
export function addNode(world: World, options: NodeOptions = {}): number {
  checkOptions('addNode', options, NODE_OPTIONS);
  return createNode(world, options);
}

/**
 * Changes how any entity is processed. A script that is set on a node inside the tree gets no `enterTree` or `ready` for that.
 */
export function updateNode(world: World, entity: number, settings: NodeSettings): void {
  checkNode(world, 'entity', entity);
  checkOptions('updateNode', settings, SETTINGS);
  checkSettings(settings);
  ensureNode(world, entity);
  applySettings(world, entity, settings);
}

/** All that {@link updateNode} sets. */
export function getNodeSettings(world: World, entity: number): Required<NodeSettings> {
  checkEntity(world, 'entity', entity);
  const { present, columns } = world.stores.Node;
  const processMode = PROCESS_MODES[present[entity] ? columns.processMode[entity] : 0];
  const script = use(world, Scripts).get(entity) ?? null;
  return { ...processingOf(world, entity), processMode, script };
}

/** Has `ready` called again for this node, but not for its children, the next time that it enters the tree. */
export function requestReady(world: World, entity: number): void {
  checkEntity(world, 'entity', entity);
  world.stores.Node.hidden.isReady[entity] = 0;
}
