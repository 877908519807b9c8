import { WayfolkError } from '../../errors.ts';
import { MAX_COORDINATE } from '../../math/point.ts';
import { type Bounds, boundsOf } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { geometryOf, type TileFloor, type TileGeometry } from '../../tiles/tile-floor.ts';
import type { TileLayer, TileMap } from '../../tiles/tile-map.ts';
import { isSameData } from '../runtime/snapshot/plain-data.ts';

/** The geometry of one block of cells, through a stack of layers. Its floors are listed from the bottom up. */
export interface Block extends TileGeometry {
  /** Round its floors, and round what blocks. Either is missing if the block has none. */
  readonly floorBox?: Bounds;
  readonly obstacleBox?: Bounds;
}

/** A tile map's blocks, by names that sort from the bottom stack up. */
export type Blocks = ReadonlyMap<string, Block>;

const SORTABLE_DIGITS = 6;
const GEOMETRIC_SETTINGS = ['tileSet', 'grid', 'transform', 'enabled', 'navigation', 'collision'] as const;

/** A number as text that sorts as the number does. */
export function sortable(index: number): string {
  return String(index).padStart(SORTABLE_DIGITS, '0');
}

/** The blocks of a tile map. Those that an earlier state of it had, with the same cells and settings, are taken over. */
export function readBlocks(tileMap: TileMap, earlier?: { tileMap: TileMap; blocks: Blocks }): Blocks {
  const blocks = new Map<string, Block>();
  const earlierStacks = earlier ? stacksOf(earlier.tileMap) : [];
  for (const [index, stack] of stacksOf(tileMap).entries()) {
    const before = earlierStacks[index];
    const isAlike = before?.length === stack.length && stack.every((layer, at) => hasSameSettings(layer, before[at]));
    const keys = new Set(stack.flatMap(({ cells }) => [...cells.keys()]));
    for (const key of [...keys].sort((a, b) => a - b)) {
      const name = `${sortable(index)}/${key}`;
      const known = earlier?.blocks.get(name);
      const isUntouched = known && isAlike && stack.every(({ cells }, at) => cells.get(key) === before[at].cells.get(key));
      const block = isUntouched ? known : readBlock(stack, key);
      blocks.set(name, known && isSameData(block, known) ? known : block);
    }
  }
  return blocks;
}

/** Runs of layers whose cells lie exactly on one another. Their floors are baked together, which gives fewer polygons. */
function stacksOf({ layers }: TileMap): TileLayer[][] {
  const stacks: TileLayer[][] = [];
  for (const layer of layers) {
    const top = stacks.at(-1);
    if (top && isSameData(top[0].grid, layer.grid) && isSameData(top[0].transform, layer.transform)) top.push(layer);
    else stacks.push([layer]);
  }
  return stacks;
}

function hasSameSettings(a: TileLayer, b: TileLayer): boolean {
  return GEOMETRIC_SETTINGS.every((setting) => isSameData(a[setting], b[setting]));
}

function readBlock(stack: readonly TileLayer[], key: number): Block {
  const parts = stack.map((layer) => geometryOf(layer, key));
  const floors = joinAlike(parts.flatMap((part) => part.floors));
  const [blocked, walls] = [parts.flatMap((part) => part.blocked), parts.flatMap((part) => part.walls)];
  return {
    floors,
    blocked,
    walls,
    floorBox: boxOf(floors.flatMap(({ rings }) => rings)),
    obstacleBox: boxOf([...blocked, ...walls]),
  };
}

/** Only floors that follow one another are joined, since one of another kind between them covers the first but not the second. */
function joinAlike(floors: readonly TileFloor[]): TileFloor[] {
  const joined: TileFloor[] = [];
  for (const floor of floors) {
    const below = joined.at(-1);
    if (below?.travelCost === floor.travelCost && below.navigationLayers === floor.navigationLayers)
      joined[joined.length - 1] = { ...floor, rings: [...below.rings, ...floor.rings] };
    else joined.push(floor);
  }
  return joined;
}

function boxOf(rings: readonly Vector2[][]): Bounds | undefined {
  if (rings.length === 0) return undefined;
  const box = boundsOf(rings.flat());
  if (Object.values(box).every((side) => Math.abs(side) <= MAX_COORDINATE)) return box;
  throw new WayfolkError('invalid-geometry', 'the tile map has cells that lie more than 1e12 from its origin');
}
