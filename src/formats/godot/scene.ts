import RBush from 'rbush';
import { type Bounds, boundsOf } from '../../math/ring.ts';
import * as transform3d from '../../math/transform3d.ts';
import type { Vector2 } from '../../math/types.ts';
import { parseCoordinate } from '../input/words.ts';
import type { Level, LevelContent, LevelObject } from '../level.ts';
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
import { asMesh, onOpenGround, readTileMap } from './tile-maps.ts';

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
    const result: LevelNode = { ...describeNode(node, placement, project), parent, ...role };
    if (node.owner && node.owner !== nodes[0]) result.owner = indices.get(node.owner);
    if (node.section.flag('unique_name_in_owner', false)) result.uniqueNameInOwner = true;
    read.push({ node, placement, kind, result });
  }
  mergeTiles(read, project);
  assignAgents(read, reading);
  carveOnlyUnbaked(read, dimension);
  const mapSettings = readMapSettings(read, reading);
  warnOfUnread(nodes, project);
  const scene = read.map(({ result }) => result);
  for (const node of scene)
    for (const [role, things] of Object.entries(COUNTED)) if (node[role as keyof LevelNodeRole]) project.count(things);
  const objects = read.filter(({ kind }) => kind === 'marker').map((marker) => toObject(marker, dimension));
  return { up: dimension === 3 ? 'y' : 'z', scene, objects, ...(Object.keys(mapSettings).length > 0 && { mapSettings }) };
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
  const { as, margin } = project.context.options;
  const warn = (cause: string): void => project.warn({ file: project.fileName, place: undefined }, cause);
  if (as === 'obstacles' && !tileMap) warn('the scene has no tiles to read as "obstacles"');
  if (as !== 'obstacles' && margin !== undefined) warn('the option "margin" applies only to tiles read as "obstacles"');
  if (!tileMap) return;
  const { result, node } = tiled[0];
  Object.assign(
    result,
    as === 'mesh' ? asMesh(tileMap, node.section) : as === 'obstacles' ? onOpenGround(tileMap, margin) : { tileMap },
  );
}

/**
 * Godot heeds `affect_navigation_mesh` only while it bakes, so a baked mesh has its holes already, and carving would widen them
 * by the agent's radius once more. Beside such a mesh, an obstacle carves only if it reaches ground that is still to be baked.
 */
function carveOnlyUnbaked(read: readonly ReadNode[], dimension: Dimension): void {
  if (!read.some(({ kind, result }) => kind === 'region' && result.region?.mesh)) return;
  const boxOf = ({ placement }: ReadNode, points: readonly Vector2[]): Bounds =>
    boundsOf(
      points.map(({ x, y }) => {
        const placed = transform3d.xform(placement.posed, dimension === 3 ? { x, y: 0, z: y } : { x, y, z: 0 });
        return { x: placed.x, y: dimension === 3 ? placed.z : placed.y };
      }),
    );
  const unbaked = new RBush<Bounds>().load(
    read.flatMap((node) => (node.result.region?.floor ? boxOf(node, node.result.region.floor.walkable.flat()) : [])),
  );
  for (const node of read) {
    const { obstacle } = node.result;
    if (!obstacle?.carve) continue;
    const { radius = 0, vertices = [] } = obstacle;
    const square = [-radius, radius].flatMap((x) => [-radius, radius].map((y) => ({ x, y })));
    obstacle.carve = unbaked.collides(boxOf(node, [...square, ...(vertices as Vector2[])]));
  }
}

/** The distances within which regions and links join: those of Godot 3's own map node, or else of the project. */
function readMapSettings(read: readonly ReadNode[], { project, dimension }: SceneReading): NonNullable<Level['mapSettings']> {
  const settings: NonNullable<Level['mapSettings']> = {};
  const keys = { edgeConnectionMargin: 'default_edge_connection_margin', linkConnectionRadius: 'default_link_connection_radius' };
  for (const name of ['edgeConnectionMargin', 'linkConnectionRadius'] as const) {
    const key = `${dimension}d/${keys[name]}`;
    const text = project.navigationSetting(key);
    const value = parseCoordinate(text ?? '') ?? -1;
    if (value >= 0) settings[name] = value;
    else if (text)
      project.warn({ file: project.fileName, place: undefined }, `skipped ${key} of project.godot, which is ${text}`);
  }
  const maps = read
    .map(({ node }) => node.section)
    .filter((section) => isMapNode(section) && section.has('edge_connection_margin'));
  const margins = maps.map((section) => clamped(project, section, 'edge_connection_margin', 0));
  if (margins.length > 0) settings.edgeConnectionMargin = margins.reduce((a, b) => Math.max(a, b));
  if (project.navigationSetting(`${dimension}d/use_edge_connections`) === 'false')
    for (const { result } of read) if (result.region) result.region.useEdgeConnections = false;
  return settings;
}

function isMapNode({ type }: Section): boolean {
  return type === 'Navigation' || type === 'Navigation2D';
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
  const maps = nodes.filter(({ section }) => isMapNode(section));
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
