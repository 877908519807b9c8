import * as transform2d from '../../math/transform2d.ts';
import type { Transform2D } from '../../math/types.ts';
import { bakeNavMesh } from '../../navigation/bake/bake-nav-mesh.ts';
import type { CellGrid } from '../../tiles/cell-grid.ts';
import { BLOCK_CELLS, forEachCell, storeCell } from '../../tiles/cell-store.ts';
import { dataOfCell } from '../../tiles/cells.ts';
import { getTileMapOutlines } from '../../tiles/tile-floor.ts';
import type { TileLayer, TileMap } from '../../tiles/tile-map.ts';
import { subtileKey, type TileSet } from '../../tiles/tile-set.ts';
import { limitError } from '../input/source.ts';
import { NamedLayers } from '../layers.ts';
import type { LevelNodeRole } from '../level-node.ts';
import { FILE_LIMITS } from '../limits.ts';
import { openGround } from '../plan/floor.ts';
import { toLevelMesh } from '../reading.ts';
import type { Project } from './project.ts';
import type { SceneNode } from './scene-tree.ts';
import { Section } from './section.ts';
import { mask } from './settings.ts';
import { cellsOfTileMap3, cellsOfTileMap4, cellsOfTileMapLayer, type PackedCells } from './tile-cells.ts';
import { readGrid3 } from './tile-grid-3.ts';
import { isGodot3TileSet, readTileSet3 } from './tile-set-3.ts';
import { readGrid4, readTileSet4 } from './tile-set-4.ts';

/** A TileMap or TileMapLayer, with the transform from it to the tile map that all of them make up. */
export interface TileNode {
  readonly node: SceneNode;
  readonly transform: Transform2D;
}

const PLAIN_REGION = { enabled: true, navigationLayers: 1, enterCost: 0, travelCost: 1, useEdgeConnections: true };

type Tiling = Pick<TileLayer, 'tileSet' | 'grid'>;

/** A layer whose cells are still packed. */
interface LayerDraft {
  readonly layer: TileLayer;
  readonly node: SceneNode;
  readonly section: Section;
  readonly packed: PackedCells;
}

/** A TileSet by itself, as a tile map with no layers. */
export function readLoneTileSet(set: Section, project: Project): TileMap {
  return { ...tilingOf(set, new Section('TileMap', set.origin), project, new Map()), layers: [], seed: 0 };
}

/** One tile map with the layers of all the nodes, or `undefined` if none has a tile set. */
export function readTileMap(nodes: readonly TileNode[], project: Project): TileMap | undefined {
  const tileSets = new Map<Section, Map<string, TileSet>>();
  const drafts = nodes.flatMap((node) => draftLayers(node, project, tileSets));
  const { as, blockingLayers = [] } = project.context.options;
  const names = drafts.map(({ layer, node }) => namesOf(node, layer.name));
  const named = new NamedLayers(blockingLayers, names.flat());
  const blocks = names.map((own) => named.matches(...own) || (as === 'obstacles' && blockingLayers.length === 0));
  named.checkFound(project.fileName);
  if (drafts.length === 0) return undefined;
  let room: number = FILE_LIMITS.cells;
  for (const draft of drafts) room -= unpackCells(draft, room, project);
  const fillsFloor =
    as === 'obstacles' || (!drafts.some(({ layer }) => hasFloor(layer)) && chooseFloor(drafts[0].section, project));
  const layers = drafts.map(
    ({ layer }, at): TileLayer => ({
      ...layer,
      navigation: fillsFloor ? 'cells' : layer.navigation,
      collision: blocks[at] ? 'cells' : layer.collision,
    }),
  );
  project.count('tileLayers', layers.length);
  return { tileSet: layers[0].tileSet, grid: layers[0].grid, layers, seed: 0 };
}

/** The names that a layer goes by: its own and those of the nodes above it but the root, alone or as in `Upstairs/Walls`. */
function namesOf(node: SceneNode, layerName: string): string[] {
  const path = node.name === layerName ? [node.name] : [node.name, layerName];
  for (let above = node.parent; above?.parent; above = above.parent) path.unshift(above.name);
  return path.flatMap((name, at) => [name, path.slice(0, at + 1).join('/')]);
}

/** The tiles' floor as a ready mesh, which is how Godot itself takes it. Their costs and layers are lost. */
export function asMesh(tileMap: TileMap, node: Section): LevelNodeRole {
  const outlines = getTileMapOutlines(tileMap);
  if (outlines.walkable.length === 0) return {};
  const mesh = node.blame('tile_set', () => toLevelMesh(bakeNavMesh({ ...outlines, agentRadius: 0 }), 'z'));
  return mesh.polygons.length > 0 ? { region: { mesh, ...PLAIN_REGION } } : {};
}

/** A rectangle of floor round the tiles, less those that block. */
export function onOpenGround(tileMap: TileMap, margin: number | undefined): LevelNodeRole {
  const { walkable, blocked, walls } = getTileMapOutlines(tileMap);
  const corners = [...walkable, ...blocked, ...walls].flat();
  return corners.length > 0
    ? { region: { floor: { walkable: [openGround(corners, margin)], blocked, walls }, ...PLAIN_REGION } }
    : {};
}

function tilingOf(set: Section, node: Section, project: Project, known: Map<Section, Map<string, TileSet>>): Tiling {
  const older = isGodot3TileSet(set) ? readGrid3(node) : undefined;
  const grid: CellGrid = older?.grid ?? readGrid4(set);
  const byAnchor = known.get(set) ?? new Map<string, TileSet>();
  const key = JSON.stringify(older?.anchor ?? null);
  const tileSet = byAnchor.get(key) ?? (older ? readTileSet3(set, older.anchor, project) : readTileSet4(set, grid, project));
  known.set(set, byAnchor.set(key, tileSet));
  return { tileSet, grid };
}

function draftLayers({ node, transform }: TileNode, project: Project, known: Map<Section, Map<string, TileSet>>): LayerDraft[] {
  const { section, name: nodeName } = node;
  const set = project.resource(section, 'tile_set', /^TileSet$/);
  if (!set) project.warn(section.origin, `"${nodeName}" has no tile set, so its cells are left out`);
  if (!set) return [];
  const tiling = tilingOf(set, section, project, known);
  const tint = section.tuple('modulate', [1, 1, 1, 1]);
  const draft = (own: Section, packed: PackedCells): LayerDraft => {
    const isWhole = own === section;
    const layer: TileLayer = {
      name: isWhole ? nodeName : own.text('name', nodeName),
      ...tiling,
      transform: transform2d.copy(transform),
      enabled: own.flag('enabled', true),
      navigation: own.flag('navigation_enabled', true) ? 'tiles' : 'none',
      collision: own.flag('collision_enabled', true) && mask(own, 'collision_layer') !== 0 ? 'tiles' : 'none',
      visible: section.flag('visible', true),
      modulate: isWhole ? tint : own.tuple('modulate', [1, 1, 1, 1]).map((channel, at) => channel * tint[at]),
      zIndex: section.number('z_index', 0) + (isWhole ? 0 : own.number('z_index', 0)),
      cells: new Map(),
    };
    if (project.count('cells', packed.count) > FILE_LIMITS.cells) throw tooManyCells(own);
    return { layer, node, section: own, packed };
  };
  if (section.type === 'TileMapLayer') return [draft(section, cellsOfTileMapLayer(section))];
  const layers = [...section.groups(/^layer_(\d+)\//)].sort(([a], [b]) => Number(a) - Number(b));
  if (layers.length === 0) return [draft(section, cellsOfTileMap3(section))];
  return layers.map(([, layer]) => draft(layer, cellsOfTileMap4(layer)));
}

function tooManyCells({ origin }: Section): Error {
  return limitError(origin.file, origin.place, 'cells', FILE_LIMITS.cells);
}

/** Gives the room taken. Cells that lie far apart take a whole block each. */
function unpackCells({ layer, section, packed }: LayerDraft, room: number, project: Project): number {
  const { cells } = layer;
  let unknown = 0;
  for (let index = 0; index < packed.count; index++) {
    const { x, y, cell } = packed.at(index);
    const tile = layer.tileSet.tiles.get(cell.tile);
    const isListed = tile?.subtiles.has(subtileKey(cell.subtile, cell.alternative));
    if (tile && (isListed || !packed.listsSubtiles)) storeCell(cells, x, y, cell);
    else unknown++;
    if (cells.size * BLOCK_CELLS > room) throw tooManyCells(section);
  }
  if (unknown > 0)
    project.warn(section.origin, `${unknown} cells of "${layer.name}" name tiles that its tile set lacks, and are left out`);
  return cells.size * BLOCK_CELLS;
}

function hasFloor(layer: TileLayer): boolean {
  let found = false;
  if (!layer.enabled || layer.navigation === 'none') return false;
  forEachCell(layer.cells, (_x, _y, cell) => {
    found ||= (dataOfCell(layer, cell)?.navigation.length ?? 0) > 0;
  });
  return found;
}

/** Whether cells with no navigation polygons are to be the floor. */
function chooseFloor({ origin }: Section, project: Project): boolean {
  if (project.context.options.as === 'floor') return true;
  project.warn(
    origin,
    'no cell has a navigation polygon, so the tiles give no floor; ' +
      'read the file as "floor" to walk on every cell, or as "obstacles" to walk round them',
  );
  return false;
}
