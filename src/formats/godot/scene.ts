import * as transform3d from '../../math/transform3d.ts';
import type { LevelContent, LevelObject } from '../level.ts';
import type { LevelNode, LevelNodeRole } from '../level-node.ts';
import { readAgent } from './bodies.ts';
import type { GodotFile } from './godot-file.ts';
import { type Dimension, dimensionOf, dimensionOfScene, kindOf, type NodeKind } from './node-types.ts';
import { findLostPlace, type Placement, placeNode, toPlane } from './placement.ts';
import type { Project } from './project.ts';
import { readRole, type SceneReading } from './roles.ts';
import { expandScene, type SceneNode } from './scene-tree.ts';
import { Section } from './section.ts';
import { clamped, plainValues } from './settings.ts';
import { asMesh, readTileMap } from './tile-maps.ts';

/** A node of the file with what has been made of it. */
interface ReadNode {
  readonly node: SceneNode;
  readonly placement: Placement;
  readonly result: LevelNode;
  /** `undefined` also for a node that has been left out. */
  readonly kind: NodeKind | undefined;
}

const PROCESS_MODES = ['inherit', 'pausable', 'whenPaused', 'always', 'disabled'] as const;
const PAUSE_MODES = ['inherit', 'pausable', 'always'] as const;
const MOST_PRIORITY = 2 ** 31 - 1;
const COUNTED: Readonly<Partial<Record<keyof LevelNodeRole, string>>> = {
  region: 'regions',
  link: 'links',
  obstacle: 'obstacles',
  agent: 'agents',
  path: 'paths',
  follower: 'followers',
};

/** The nodes of a scene with their places and roles. */
export function readScene(file: GodotFile, project: Project): LevelContent {
  const nodes = expandScene(file, project);
  const dimension = dimensionOfScene(nodes.map(({ section }) => section));
  const reading: SceneReading = { project, dimension, grounds: new Map() };
  const indices = new Map<SceneNode | undefined, number>(nodes.map((node, index) => [node, index]));
  const read: ReadNode[] = [];
  const needed = nodesThatMatter(nodes);
  project.count('nodes', nodes.length);
  for (const node of nodes) {
    const parent = indices.get(node.parent) ?? -1;
    const placement = placeNode(
      needed.has(node) ? node.section : withoutLostPlace(node, project),
      dimension,
      read[parent]?.placement,
    );
    const kind = usableKind(node, placement, read[parent], reading);
    const role = kind ? readRole(node, placement, reading) : {};
    read.push({ node, placement, kind, result: { ...describeNode(node, placement, project), parent, ...role } });
  }
  mergeTiles(read, project);
  assignAgents(read, reading);
  warnOfUnread(nodes, project);
  const scene = read.map(({ result }) => result);
  for (const node of scene)
    for (const [role, things] of Object.entries(COUNTED)) if (node[role as keyof LevelNodeRole]) project.count(things);
  const objects = read.filter(({ kind }) => kind === 'marker').map((marker) => toObject(marker, dimension));
  return { up: dimension === 3 ? 'y' : 'z', scene, objects };
}

/** The nodes that bear on navigation, and those above them. */
function nodesThatMatter(nodes: readonly SceneNode[]): Set<SceneNode | undefined> {
  const found = new Set<SceneNode | undefined>();
  for (const node of nodes.toReversed()) if (kindOf(node.section) || found.has(node)) found.add(node).add(node.parent);
  return found;
}

/** Godot opens a scene in which some scenery is nowhere, so that is no reason to refuse it. */
function withoutLostPlace({ section, name }: SceneNode, project: Project): Section {
  const key = findLostPlace(section);
  if (key === undefined) return section;
  project.warn(section.originOf(key), `the ${key} of "${name}" is not finite, so the node sits where its parent is`);
  return new Section(section.type, section.origin);
}

function usableKind(
  node: SceneNode,
  placement: Placement,
  parent: ReadNode | undefined,
  reading: SceneReading,
): NodeKind | undefined {
  const { section, name } = node;
  const kind = kindOf(section);
  if (!kind) return undefined;
  let fault: string | undefined;
  if (dimensionOf(section) !== reading.dimension) fault = `the level is ${reading.dimension}D`;
  else if (placement.isFlat && kind !== 'marker' && kind !== 'agent') fault = 'it is scaled to nothing';
  else if (kind === 'follower' && !parent?.result.path) fault = 'its parent is not a path with a curve';
  if (fault) reading.project.warn(section.origin, `the ${section.type} "${name}" is read as a plain node, since ${fault}`);
  return fault ? undefined : kind;
}

function describeNode(
  { name, section, groups, release }: SceneNode,
  placement: Placement,
  project: Project,
): Omit<LevelNode, 'parent'> {
  const metadata = release === 3 ? section.dictionary('__meta__') : section.groups(/^(metadata)\//).get('metadata');
  return {
    name,
    type: section.type,
    position: placement.position,
    rotation: placement.rotation,
    scale: placement.scale,
    groups: groups.filter((group) => group !== ''),
    metadata: Object.fromEntries(Object.entries(plainValues(metadata)).filter(([key]) => /^[^_]/.test(key))),
    // In Godot 3 `process_mode` is a property of cameras and timers, with another meaning.
    processMode: release === 3 ? section.choice('pause_mode', PAUSE_MODES) : section.choice('process_mode', PROCESS_MODES),
    processPriority: Math.trunc(clamped(project, section, 'process_priority', 0, -MOST_PRIORITY, MOST_PRIORITY)),
  };
}

function mergeTiles(read: readonly ReadNode[], project: Project): void {
  const tiled = read.filter(({ kind }) => kind === 'tiles');
  const toFirst = transform3d.affineInverse(tiled.length > 0 ? tiled[0].placement.posed : transform3d.IDENTITY);
  const nodes = tiled.map(({ node, placement }) => ({
    node,
    transform: toPlane(transform3d.multiply(toFirst, placement.global)),
  }));
  const tileMap = readTileMap(nodes, project);
  if (tileMap)
    Object.assign(tiled[0].result, project.context.options.as === 'mesh' ? asMesh(tileMap, tiled[0].node.section) : { tileMap });
}

/** Godot's agent steers its parent, so the parent becomes the agent. One that holds the ground must stay where it is. */
function assignAgents(read: readonly ReadNode[], { project, dimension }: SceneReading): void {
  const holdsGround = read.map(({ kind }) => kind === 'region' || kind === 'tiles');
  for (let index = read.length - 1; index > 0; index--) holdsGround[read[index].result.parent] ||= holdsGround[index];
  for (const { node, kind, result } of read) {
    if (kind !== 'agent') continue;
    const parent = read[result.parent];
    const isFree = parent && (parent.kind ?? 'marker') === 'marker' && !parent.result.agent && !holdsGround[result.parent];
    (isFree ? parent.result : result).agent = readAgent(node, dimension, project);
  }
}

function warnOfUnread(nodes: readonly SceneNode[], project: Project): void {
  const maps = nodes.filter(({ section }) => section.type === 'Navigation' || section.type === 'Navigation2D');
  if (maps.length > 1)
    project.warn(maps[1].section.origin, `the regions of all ${maps.length} ${maps[0].section.type} nodes share one map`);
  for (const { section, name } of nodes)
    if (section.type === 'GridMap') project.warn(section.origin, `the cells of the GridMap "${name}" are left out`);
}

function toObject({ result: { name, type, metadata }, placement }: ReadNode, dimension: Dimension): LevelObject {
  const position = placement.global.origin;
  const point = { x: position.x, y: dimension === 3 ? position.z : position.y };
  return { name, type, shape: 'point', points: [point], properties: { ...metadata } };
}
