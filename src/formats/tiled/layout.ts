import * as transform2d from '../../math/transform2d.ts';
import type { Transform2D, Vector2 } from '../../math/types.ts';
import type { CellGridOptions } from '../../tiles/cell-grid.ts';
import type { TiledMap } from './schema.ts';

/** Where a map's cells and objects lie, in the pixels of the picture that Tiled shows. */
export interface MapLayout {
  grid: CellGridOptions & { cellSize: Vector2 };
  /** Leans the cells of an oblique map. */
  shear: Transform2D;
  /** From the coordinates that objects are saved in. */
  projection: Transform2D;
}

/** Objects on an isometric map are saved along the two axes of its cells, on each of which a cell is as long as it is high. */
export function isometricProjection(cellSize: Vector2, rows: number): Transform2D {
  const across = cellSize.x / cellSize.y / 2;
  return transform2d.create({ x: across, y: 0.5 }, { x: -across, y: 0.5 }, { x: (rows * cellSize.x) / 2, y: 0 });
}

/** Tiled gives each slanted side of a cell a whole number of pixels, so a cell may be one pixel smaller than the map says. */
function staggeredGrid(map: TiledMap, size: Vector2): MapLayout['grid'] {
  const hexSideLength = map.orientation === 'hexagonal' ? Math.min(map.hexsidelength, size[map.staggeraxis]) : 0;
  const drawn = (axis: 'x' | 'y'): number => {
    const side = axis === map.staggeraxis ? hexSideLength : 0;
    return side + 2 * Math.floor((size[axis] - side) / 2) || size[axis];
  };
  const cellSize = { x: drawn('x'), y: drawn('y') };
  const layout = map.staggerindex === 'odd' ? 'stacked' : 'stackedOffset';
  const offsetAxis = map.staggeraxis === 'y' ? 'horizontal' : 'vertical';
  if (map.orientation === 'staggered') return { cellSize, shape: 'isometric', layout, offsetAxis };
  return { cellSize, shape: 'hexagon', layout, offsetAxis, hexSideLength };
}

export function layoutOf(map: TiledMap): MapLayout {
  const cellSize = { x: map.tilewidth, y: map.tileheight };
  const same = transform2d.create();
  if (map.orientation === 'orthogonal') return { grid: { cellSize }, shear: same, projection: same };
  if (map.orientation === 'oblique') {
    const shear = transform2d.create({ x: 1, y: map.skewy / cellSize.x }, { x: map.skewx / cellSize.y, y: 1 });
    return { grid: { cellSize }, shear, projection: shear };
  }
  if (map.orientation !== 'isometric') return { grid: staggeredGrid(map, cellSize), shear: same, projection: same };
  const origin = { x: ((map.height - 1) * cellSize.x) / 2, y: 0 };
  const projection = isometricProjection(cellSize, map.height);
  return { grid: { cellSize, shape: 'isometric', layout: 'diamondDown', origin }, shear: same, projection };
}
