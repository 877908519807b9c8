import { NavRegion, type Piece, RegionGeometries, type RegionGeometry } from '../../components/maps/nav-region.ts';
import type { World } from '../../components/world.ts';
import { checkEntity, createEntity } from '../../ecs/entity.ts';
import { type OptionsOf, optionNames, parseOptions, writeValues } from '../../ecs/field.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { checkMask, checkNonNegative, checkOptions, WayfolkError } from '../../errors.ts';
import { readGroundPoint, type UpAxis } from '../../math/point.ts';
import {
  checkHasFloor,
  enclosesSomething,
  OUTLINE_OPTIONS,
  type Outlines,
  readOutlines,
} from '../../navigation/bake/outlines.ts';
import { createNavMesh, type NavMesh, type NavMeshOptions } from '../../navigation/mesh/nav-mesh.ts';
import { createPose, writePose } from '../../systems/tree/pose.ts';
import { NODE_OPTIONS, type NodeOptions, readTreeOptions } from '../tree/nodes.ts';
import { readPoseOptions } from '../tree/pose-options.ts';
import { resolveMap } from './resolve-map.ts';

/** A region's settings: the columns of `NavRegion` under the same names, its map, and either a `mesh` or outlines. */
export interface RegionSettings extends OptionsOf<typeof NavRegion.fields>, Partial<Outlines> {
  /** Where the centres of agents may stand, whatever their size. Outlines, in contrast, are baked for each size. */
  mesh?: NavMeshOptions;
  /** The default map if not given. */
  map?: number;
}

/** What {@link addRegion} takes. The pose places its mesh or outlines. */
export interface RegionOptions extends RegionSettings, NodeOptions {}

const FIELDS = [...optionNames(NavRegion.fields), 'map'];
const SETTINGS = [...FIELDS, 'mesh', ...OUTLINE_OPTIONS];

function checkHasGround({ vertices, polygons }: NavMesh, up: UpAxis): void {
  const ringOf = (polygon: readonly number[]) => polygon.map((index) => readGroundPoint('a vertex', vertices[index], up));
  if (polygons.some((polygon) => enclosesSomething(ringOf(polygon)))) return;
  throw new WayfolkError(
    'invalid-geometry',
    `mesh has no area, seen along the world's up axis ${up}: was it made for the other?`,
  );
}

function readGeometry({ mesh, walkable, blocked, walls }: RegionSettings, up: UpAxis): RegionGeometry | undefined {
  if (mesh === undefined && walkable === undefined && blocked === undefined && walls === undefined) return undefined;
  if (mesh === undefined) {
    const outlines = readOutlines({ walkable, blocked, walls } as Outlines, up);
    checkHasFloor(outlines, up);
    return { pieces: new Map([['', outlines]]) };
  }
  if (walkable !== undefined || blocked !== undefined || walls !== undefined) {
    throw new WayfolkError(
      'invalid-argument',
      'a region has a mesh or outlines, not both: to cut a mesh, add an obstacle that carves',
    );
  }
  const checked = createNavMesh(mesh);
  checkHasGround(checked, up);
  return { mesh: checked };
}

function setGeometry(world: World, region: number, geometry: RegionGeometry): void {
  recordsOf(world, RegionGeometries).set(region, geometry);
  world.stores.NavRegion.hidden.revision[region]++;
}

/** Makes a region the latest on a map. */
export function joinMap(world: World, region: number, map: number): void {
  world.components.NavRegion.map[region] = map;
  world.stores.NavRegion.hidden.order[region] = world.stores.NavMap.hidden.regionsJoined[map]++;
}

function createRegion(world: World, options: RegionOptions, geometry: RegionGeometry): number {
  const [values, map] = [parseOptions(NavRegion.fields, options), resolveMap(world, options.map)];
  const pose = readPoseOptions(world, options, createPose());
  const region = createEntity(world, world.components.Transform, world.components.NavRegion);
  writeValues(world.components.NavRegion, region, values);
  writePose(world.components.Transform, region, pose);
  joinMap(world, region, map);
  setGeometry(world, region, geometry);
  return region;
}

/**
 * Adds walkable ground to a map and gives its entity. It joins other regions wherever their edges run together; where two overlap
 * at one height, the later one counts. Queries see it at once.
 */
export function addRegion(world: World, options: RegionOptions): number {
  checkOptions('addRegion', options, [...SETTINGS, ...NODE_OPTIONS]);
  const geometry = readGeometry(options, world.up);
  if (!geometry) throw new WayfolkError('invalid-argument', 'a region needs a mesh or walkable outlines');
  const joinTree = readTreeOptions(world, options);
  return joinTree(createRegion(world, options, geometry));
}

/**
 * Changes some of a region's settings. A `mesh` or `walkable` replaces all of its geometry; `blocked` or `walls` alone, just
 * those.
 */
export function updateRegion(world: World, region: number, settings: RegionSettings): void {
  checkEntity(world, 'region', region, world.stores.NavRegion);
  checkOptions('updateRegion', settings, SETTINGS);
  const values = parseOptions(NavRegion.fields, settings);
  const map = settings.map === undefined ? undefined : resolveMap(world, settings.map);
  const geometry = amendOutlines(world, region, settings) ?? readGeometry(settings, world.up);
  writeValues(world.components.NavRegion, region, values);
  if (map !== undefined && map !== world.components.NavRegion.map[region]) joinMap(world, region, map);
  if (geometry) setGeometry(world, region, geometry);
}

/** The region's outlines with other `blocked` rings or `walls`, if the settings give those alone. */
function amendOutlines(
  world: World,
  region: number,
  { mesh, walkable, blocked, walls }: RegionSettings,
): RegionGeometry | undefined {
  const old = piecesOf(world, region).get('');
  if (!old || mesh !== undefined || walkable !== undefined || (blocked === undefined && walls === undefined)) return undefined;
  const given = readOutlines({ walkable: [], blocked, walls }, world.up);
  const outlines = {
    walkable: old.walkable,
    blocked: blocked ? given.blocked : old.blocked,
    walls: walls ? given.walls : old.walls,
  };
  return { pieces: new Map([['', outlines]]) };
}

function piecesOf(world: World, region: number): ReadonlyMap<string, Piece> {
  const geometry = recordsOf(world, RegionGeometries).get(region);
  return geometry && 'pieces' in geometry ? geometry.pieces : new Map();
}

/** Adds a region whose floor is then given piece by piece. Putting it in the tree is left to the caller, for after that. */
export function addPiecedRegion(world: World, options: Omit<RegionOptions, 'mesh' | keyof Outlines> = {}): number {
  checkOptions('a region', options, [...FIELDS, ...NODE_OPTIONS]);
  return createRegion(world, options, { pieces: new Map() });
}

/** Outlines in a region's own coordinates, with a cost that multiplies the region's and layers that narrow its own. */
export type PieceOptions = Outlines & Pick<Piece, 'travelCost' | 'navigationLayers'>;

function readPiece(options: PieceOptions, up: UpAxis): Piece {
  const { travelCost = 1, navigationLayers = -1 } = options;
  return {
    ...readOutlines(options, up),
    travelCost: checkNonNegative('travelCost', travelCost),
    navigationLayers: checkMask('navigationLayers', navigationLayers),
  };
}

/**
 * Replaces some pieces of a region's floor, or removes them. Pieces are one floor, without walls along their seams, and a change
 * bakes only the piece and those whose walls it moved. `blocked` cuts its own piece only. Where two overlap, the later key
 * counts.
 */
export function setRegionPieces(world: World, region: number, changes: ReadonlyMap<string, PieceOptions | undefined>): void {
  checkEntity(world, 'region', region, world.stores.NavRegion);
  const pieces = new Map(piecesOf(world, region));
  for (const [key, piece] of changes) {
    if (piece) pieces.set(key, readPiece(piece, world.up));
    else pieces.delete(key);
  }
  setGeometry(world, region, { pieces });
}
