import * as transform2d from '../../math/transform2d.ts';
import type { Vector2 } from '../../math/types.ts';
import type { CellGrid } from '../../tiles/cell-grid.ts';
import { windPositive } from '../../tiles/plane.ts';
import { readTransform2D } from './placement.ts';
import type { Section } from './section.ts';
import { mask } from './settings.ts';
import type { TileAnchor } from './tile-set-3.ts';

const DEFAULT_CELL_SIZE = 64;
/** For each `cell_half_offset`: how far odd rows move along x, and odd columns along y, in cells. */
// biome-ignore format: a table
const HALF_OFFSETS = [[0.5, 0], [0, 0.5], [0, 0], [-0.5, 0], [0, -0.5]] as const;
const NO_HALF_OFFSET = 2;
/** For each `cell_tile_origin`: where the picture's top left goes, in cells. */
// biome-ignore format: a table
const TILE_ORIGINS = [[0, 0], [0.5, 0.5], [0, 1]] as const;

/** The cells of a Godot 3 TileMap, which are set on the node and not on its tile set. */
export function readGrid3(node: Section): { grid: CellGrid; anchor: TileAnchor } {
  const cellSize = node.vector2('cell_size', DEFAULT_CELL_SIZE);
  if (!(cellSize.x > 0 && cellSize.y > 0)) throw node.error('cell_size', 'expected two positive numbers');
  const mode = node.choice('mode', ['square', 'isometric', 'custom'] as const);
  const { x, y } = axesOf(node, mode, cellSize);
  if (x.x * y.y === x.y * y.x) throw node.error('cell_custom_transform', 'the cells have no area');
  const along = (u: number, v: number): Vector2 => transform2d.basisXform({ x, y, origin: x }, { x: u, y: v });
  const [rowShift, columnShift] = node.choice('cell_half_offset', HALF_OFFSETS, NO_HALF_OFFSET);
  const isPlain = mode === 'square' && rowShift === 0 && columnShift === 0;
  const origin = along(0.5, 0.5);
  const grid: CellGrid = {
    shape: isPlain ? 'square' : mode === 'square' ? 'halfOffsetSquare' : 'isometric',
    cellSize,
    x,
    y,
    origin,
    oddRowShift: along(rowShift, 0),
    oddColumnShift: along(0, columnShift),
    outline: windPositive([along(-0.5, -0.5), along(0.5, -0.5), along(0.5, 0.5), along(-0.5, 0.5)]),
  };

  const centered = node.flag('centered_textures', false);
  const [across, down] =
    node.flag('compatibility_mode', false) && !centered ? node.choice('cell_tile_origin', TILE_ORIGINS) : [0, 0];
  const corner = {
    x: Math.min(0, x.x, y.x) + across * cellSize.x - origin.x,
    y: Math.min(0, x.y, y.y) + down * cellSize.y - origin.y,
  };
  return {
    grid,
    anchor: { cellSize, outline: grid.outline, corner, centered, navigationLayers: mask(node, 'navigation_layers') },
  };
}

function axesOf(node: Section, mode: 'square' | 'isometric' | 'custom', size: Vector2): { x: Vector2; y: Vector2 } {
  if (mode === 'square') return { x: { x: size.x, y: 0 }, y: { x: 0, y: size.y } };
  if (mode === 'isometric') return { x: { x: size.x / 2, y: size.y / 2 }, y: { x: -size.x / 2, y: size.y / 2 } };
  if (node.has('cell_custom_transform')) return readTransform2D(node, 'cell_custom_transform');
  return axesOf(node, 'square', { x: DEFAULT_CELL_SIZE, y: DEFAULT_CELL_SIZE });
}
