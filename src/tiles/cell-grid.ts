import { checkChoice, checkOptions, checkPositive, checkRange, invalidArgument } from '../errors.ts';
import type { Point } from '../math/point.ts';
import type { Transform2D, Vector2 } from '../math/types.ts';
import { readVector2, toLocal, windPositive } from './plane.ts';

const SHAPES = ['square', 'isometric', 'halfOffsetSquare', 'hexagon'] as const;
const LAYOUTS = ['stacked', 'stackedOffset', 'stairsRight', 'stairsDown', 'diamondRight', 'diamondDown'] as const;

/** The outline of a cell. */
export type CellShape = (typeof SHAPES)[number];

/** How cells that are not square are numbered. The two stacked layouts are what Tiled calls staggered, odd and even. */
export type CellLayout = (typeof LAYOUTS)[number];

/** The shape, size and numbering of cells, as on a Godot 4 `TileSet`. */
export interface CellGridOptions {
  /** The width and height of the box round one cell. Default `[16, 16]`. */
  cellSize?: Point;
  /** Default `'square'`. */
  shape?: CellShape;
  /** Default `'stacked'`. Square cells ignore it. */
  layout?: CellLayout;
  /** `'horizontal'` (the default) shifts every other row by half a cell, `'vertical'` every other column. */
  offsetAxis?: 'horizontal' | 'vertical';
  /** The length of the two sides of a hexagon that run along an axis. Default: half the cell's extent along that axis. */
  hexSideLength?: number;
  /** The top left of the box round cell (0, 0), before any half-cell shift. Default `[0, 0]`. */
  origin?: Point;
}

/** Where cells lie: a lattice whose `origin` is the centre of cell (0, 0), with a shift for odd rows or odd columns. */
export interface CellGrid extends Transform2D {
  readonly shape: CellShape;
  readonly cellSize: Vector2;
  readonly oddRowShift: Vector2;
  readonly oddColumnShift: Vector2;
  /** The corners of a cell, from its centre. */
  readonly outline: readonly Vector2[];
}

type Pair = readonly [along: number, across: number];

/** The step to the next cell in x and in y, in cells along a row and in rows across, for each offset axis. */
// biome-ignore format: a table
const STEPS: Record<'horizontal' | 'vertical', Record<CellLayout, readonly [Pair, Pair]>> = {
  horizontal: {
    stacked: [[1, 0], [0, 1]], stackedOffset: [[1, 0], [0, 1]],
    stairsRight: [[1, 0], [0.5, 1]], stairsDown: [[0.5, 1], [0, 2]],
    diamondRight: [[0.5, -1], [0.5, 1]], diamondDown: [[0.5, 1], [-0.5, 1]],
  },
  vertical: {
    stacked: [[0, 1], [1, 0]], stackedOffset: [[0, 1], [1, 0]],
    stairsRight: [[0, 2], [0.5, 1]], stairsDown: [[0.5, 1], [1, 0]],
    diamondRight: [[-0.5, 1], [0.5, 1]], diamondDown: [[0.5, 1], [0.5, -1]],
  },
};

/** Checks a description of cells and works out their lattice. */
export function createCellGrid(options: CellGridOptions = {}): CellGrid {
  checkOptions('grid', options, ['cellSize', 'shape', 'layout', 'offsetAxis', 'hexSideLength', 'origin']);
  const cellSize = readVector2('cellSize', options.cellSize ?? [16, 16]);
  checkPositive('cellSize.x', cellSize.x);
  checkPositive('cellSize.y', cellSize.y);
  const shape = checkChoice('shape', options.shape ?? 'square', SHAPES);
  const layout = checkChoice('layout', options.layout ?? 'stacked', LAYOUTS);
  const axis = checkChoice('offsetAxis', options.offsetAxis ?? 'horizontal', ['horizontal', 'vertical']);
  const corner = readVector2('origin', options.origin ?? [0, 0]);
  if (options.hexSideLength !== undefined && shape !== 'hexagon')
    throw invalidArgument('hexSideLength', 'left out unless the shape is "hexagon"', options.hexSideLength);

  // Worked out for rows that run along x. A vertical grid is the same with its axes exchanged.
  const inRows = axis === 'horizontal';
  const point = (along: number, across: number): Vector2 => (inRows ? { x: along, y: across } : { x: across, y: along });
  const [width, height] = inRows ? [cellSize.x, cellSize.y] : [cellSize.y, cellSize.x];
  const sides = { square: height, halfOffsetSquare: height, isometric: 0, hexagon: options.hexSideLength ?? height / 2 };
  const side = checkRange('hexSideLength', sides[shape], 0, height);
  const rowPitch = (height + side) / 2;
  const [x, y] = STEPS[axis][shape === 'square' ? 'stacked' : layout].map(([u, v]) => point(u * width, v * rowPitch));
  const [evenShift, oddShift] = shape === 'square' ? [0, 0] : halfCellShifts(layout, width);
  const center = point(width / 2 + evenShift, height / 2);
  return {
    shape,
    cellSize,
    x,
    y,
    origin: { x: corner.x + center.x, y: corner.y + center.y },
    oddRowShift: point(inRows ? oddShift - evenShift : 0, 0),
    oddColumnShift: point(inRows ? 0 : oddShift - evenShift, 0),
    outline: windPositive(hexagon(width, height, side).map(([along, across]) => point(along, across))),
  };
}

function halfCellShifts(layout: CellLayout, width: number): [even: number, odd: number] {
  return [layout === 'stackedOffset' ? width / 2 : 0, layout === 'stacked' ? width / 2 : 0];
}

/** A hexagon with two upright sides. With sides of no length it is a diamond, and with sides of the full height a rectangle. */
function hexagon(width: number, height: number, side: number): Pair[] {
  const tip: Pair[] = side < height ? [[0, -height / 2]] : [];
  const lowerCorner: Pair[] = side > 0 ? [[width / 2, side / 2]] : [];
  const rightHalf: Pair[] = [...tip, [width / 2, 0 - side / 2], ...lowerCorner];
  return [...rightHalf, ...rightHalf.map(([along, across]): Pair => [0 - along, 0 - across])];
}

/** The centre of a cell. */
export function cellCenter(grid: CellGrid, x: number, y: number): Vector2 {
  return {
    x: grid.origin.x + x * grid.x.x + y * grid.y.x + (y & 1) * grid.oddRowShift.x + (x & 1) * grid.oddColumnShift.x,
    y: grid.origin.y + x * grid.x.y + y * grid.y.y + (y & 1) * grid.oddRowShift.y + (x & 1) * grid.oddColumnShift.y,
  };
}

/** The cell that holds a point. A point on a border belongs to the cell with the larger coordinates. */
export function cellAt(grid: CellGrid, point: Vector2): Vector2 {
  const guess = toLocal(grid, point);
  const [guessX, guessY] = [Math.round(guess.x), Math.round(guess.y)];
  let best = { x: guessX, y: guessY };
  let bestDepth = -Infinity;
  for (let y = guessY - 1, row = 0; row < 3; y++, row++) {
    for (let x = guessX - 1, column = 0; column < 3; x++, column++) {
      const center = cellCenter(grid, x, y);
      const depth = depthInside(grid.outline, point.x - center.x, point.y - center.y);
      if (depth >= bestDepth) [best, bestDepth] = [{ x, y }, depth];
    }
  }
  return best;
}

/** Positive inside a convex ring of positive area, and negative outside it. */
function depthInside(ring: readonly Vector2[], x: number, y: number): number {
  const depths = ring.map((from, index) => {
    const to = ring[(index + 1) % ring.length];
    return (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x);
  });
  return Math.min(...depths);
}
