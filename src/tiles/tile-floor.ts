import type { Bounds } from '../math/ring.ts';
import type { Vector2 } from '../math/types.ts';
import { cellCenter } from './cell-grid.ts';
import { blockKeys, type Cell, forEachCellOfBlock } from './cell-store.ts';
import { dataOfCell, placePoint } from './cells.ts';
import { toParent, windPositive } from './plane.ts';
import type { TileData } from './tile-data.ts';
import { checkTileMap, type TileLayer, type TileMap } from './tile-map.ts';

/** Floor of one cost, open to the same navigation layers. */
export interface TileFloor {
  readonly rings: Vector2[][];
  readonly travelCost: number;
  readonly navigationLayers: number;
}

/** What some cells of one layer give to navigation, in the map's coordinates. Rings have positive area. */
export interface TileGeometry {
  readonly floors: TileFloor[];
  readonly blocked: Vector2[][];
  /** Lines of no thickness. */
  readonly walls: Vector2[][];
}

/** A rectangle of cells, ends included. */
type Span = Bounds;

/** Rings, and whole cells that are still to be merged. */
interface Cover {
  readonly rings: Vector2[][];
  readonly spans: Span[];
}

/** The floor and the walls of every layer together, as the outlines that `bakeNavMesh` takes. Costs are left out. */
export function getTileMapOutlines(tileMap: TileMap): { walkable: Vector2[][]; blocked: Vector2[][]; walls: Vector2[][] } {
  const blocks = checkTileMap(tileMap).layers.flatMap((layer) => blockKeys(layer.cells).map((key) => geometryOf(layer, key)));
  return {
    walkable: blocks.flatMap(({ floors }) => floors.flatMap(({ rings }) => rings)),
    blocked: blocks.flatMap(({ blocked }) => blocked),
    walls: blocks.flatMap(({ walls }) => walls),
  };
}

/** The geometry of the cells in one block of a layer's store. */
export function geometryOf(layer: TileLayer, blockKey: number): TileGeometry {
  const floors = new Map<string, Cover & Omit<TileFloor, 'rings'>>();
  const blocked: Cover = { rings: [], spans: [] };
  const walls: Vector2[][] = [];
  const visit = (x: number, y: number, cell: Cell): void => {
    const data = dataOfCell(layer, cell);
    if (!data) return;
    const place = (points: readonly Vector2[]): Vector2[] =>
      points.map((point) => placePoint(layer, { x, y }, cell, data, point));
    const { travelCost, navigationLayers } = data;
    const key = `${travelCost} ${navigationLayers}`;
    const floor = floors.get(key) ?? { rings: [], spans: [], travelCost, navigationLayers };
    floors.set(key, floor);

    const navigation = partOf(layer, data, 'navigation');
    if (navigation === 'cell') coverCell(layer, floor, x, y);
    else for (const ring of navigation) floor.rings.push(place(ring));
    const collision = partOf(layer, data, 'collision');
    if (collision === 'cell') coverCell(layer, blocked, x, y);
    else for (const { points, closed } of collision) (closed ? blocked.rings : walls).push(place(points));
  };
  if (layer.enabled) forEachCellOfBlock(layer.cells, blockKey, visit);
  return {
    floors: [...floors.values()]
      .map((floor) => ({ rings: ringsOf(layer, floor), travelCost: floor.travelCost, navigationLayers: floor.navigationLayers }))
      .filter(({ rings }) => rings.length > 0),
    blocked: ringsOf(layer, blocked),
    walls,
  };
}

function partOf<Part extends 'navigation' | 'collision'>(layer: TileLayer, data: TileData, part: Part): TileData[Part] {
  if (layer[part] === 'tiles') return data[part];
  return layer[part] === 'cells' ? 'cell' : [];
}

/** Cells must come row by row. Squares that follow one another become one span. */
function coverCell(layer: TileLayer, { spans }: Cover, x: number, y: number): void {
  const last = spans.at(-1);
  if (isPlainGrid(layer) && last?.minY === y && last.maxX === x - 1) last.maxX = x;
  else spans.push({ minX: x, minY: y, maxX: x, maxY: y });
}

function isPlainGrid({ grid }: TileLayer): boolean {
  return grid.shape === 'square';
}

function ringsOf(layer: TileLayer, { rings, spans }: Cover): Vector2[][] {
  const merged = isPlainGrid(layer) ? stackRows(spans) : spans;
  return [...rings, ...merged.map((span) => outlineOf(layer, span))].map(windPositive);
}

/** Joins each span to one of the same width that ends just above it. */
function stackRows(rows: readonly Span[]): Span[] {
  const stacks: Span[] = [];
  for (const row of rows) {
    const above = stacks.find(({ minX, maxX, maxY }) => minX === row.minX && maxX === row.maxX && maxY === row.minY - 1);
    if (above) above.maxY = row.maxY;
    else stacks.push(row);
  }
  return stacks;
}

/** Each corner of the outline comes from the cell of the span that lies farthest its way. */
function outlineOf({ grid, transform }: TileLayer, { minX, minY, maxX, maxY }: Span): Vector2[] {
  return grid.outline.map((corner) => {
    const center = cellCenter(grid, corner.x < 0 ? minX : maxX, corner.y < 0 ? minY : maxY);
    return toParent(transform, { x: center.x + corner.x, y: center.y + corner.y });
  });
}
