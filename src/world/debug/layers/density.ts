import type { World } from '../../../components/world.ts';
import type { GroundPoint } from '../../../math/point.ts';
import { debugPalette, type Ink, ink, sampleRamp } from '../palette.ts';
import { agentsInSight, boundsOfEntities, type Layer } from '../scene.ts';
import type { Sketch } from '../sketch.ts';

/** The finest cells, in mean radii of a body. They double until the crowd in sight spans no more than `MOST_CELLS`. */
const CELL_RADII = 3;
const MOST_CELLS = 96;
/** Empty nodes round the crowd, for the blur to spread into. */
const RIM = 3;
/** The share of the ground under bodies at which the ramp ends, and below which it fades out. Colours go with its root. */
const FULL_COVER = 0.75;
const FAINT_COVER = 0.1;
const OPACITY = 0.85;

/** Values at the nodes of a square grid, row by row. */
interface Field {
  readonly left: number;
  readonly top: number;
  readonly cell: number;
  readonly columns: number;
  readonly rows: number;
  /** The share of the ground that bodies cover, and the same times their mean height. */
  readonly cover: Float64Array;
  readonly raisedCover: Float64Array;
}

function emptyField(world: World, agents: readonly number[]): Field {
  const { radius } = world.components.NavAgent;
  const { minX, minY, maxX, maxY } = boundsOfEntities(world, agents);
  const meanRadius = agents.reduce((sum, agent) => sum + (radius[agent] || 0), 0) / agents.length;
  const wanted = Math.max(CELL_RADII * meanRadius, (maxX - minX) / MOST_CELLS, (maxY - minY) / MOST_CELLS);
  // A power of two, with nodes at its multiples, keeps the grid still while the crowd moves.
  const cell = 2 ** Math.ceil(Math.log2(wanted));
  const [left, top] = [minX, minY].map((least) => (Math.floor(least / cell) - RIM) * cell);
  const [columns, rows] = [maxX - left, maxY - top].map((span) => Math.ceil(span / cell) + RIM + 2 || 0);
  return {
    left,
    top,
    cell,
    columns,
    rows,
    cover: new Float64Array(columns * rows),
    raisedCover: new Float64Array(columns * rows),
  };
}

/** Shares each body's area out among the four nodes round it. */
function deposit(world: World, agents: readonly number[], { left, top, cell, columns, cover, raisedCover }: Field): void {
  const { x, y, height } = world.ground.position;
  const { radius, pathHeightOffset } = world.components.NavAgent;
  for (const agent of agents) {
    const u = (x[agent] - left) / cell;
    const v = (y[agent] - top) / cell;
    const first = Math.floor(v) * columns + Math.floor(u);
    const area = Math.PI * (radius[agent] / cell) ** 2 || 0;
    for (let corner = 0; corner < 4; corner++) {
      const node = first + (corner & 1) + (corner >> 1) * columns;
      const share = area * (corner & 1 ? u % 1 : 1 - (u % 1)) * (corner >> 1 ? v % 1 : 1 - (v % 1));
      cover[node] += share;
      raisedCover[node] += share * (height[agent] - pathHeightOffset[agent]);
    }
  }
}

/** A binomial blur between nodes that lie `stride` apart. */
function blur(values: Float64Array, stride: number): void {
  const before = values.slice();
  for (let node = stride; node < values.length - stride; node++) {
    values[node] = (before[node - stride] + 2 * before[node] + before[node + stride]) / 4;
  }
}

function drawField(sketch: Sketch, { left, top, cell, columns, rows, cover, raisedCover }: Field): void {
  const inks = Array.from(
    cover,
    (share): Ink =>
      ink(sampleRamp(debugPalette.density, Math.sqrt(share / FULL_COVER)), OPACITY * Math.min(1, share / FAINT_COVER)),
  );
  for (let row = 0; row < rows - 1; row++) {
    for (let column = 0; column < columns - 1; column++) {
      const a = row * columns + column;
      const [b, c, d] = [a + 1, a + columns + 1, a + columns];
      const total = cover[a] + cover[b] + cover[c] + cover[d];
      if (!(total > 0)) continue;
      const height = (raisedCover[a] + raisedCover[b] + raisedCover[c] + raisedCover[d]) / total;
      const at = (dx: number, dy: number): GroundPoint => ({
        x: left + (column + dx) * cell,
        y: top + (row + dy) * cell,
        height,
      });
      sketch.triangle(at(0, 0), at(1, 0), at(1, 1), inks[a], inks[b], inks[c]);
      sketch.triangle(at(0, 0), at(1, 1), at(0, 1), inks[a], inks[c], inks[d]);
    }
  }
}

export const densityLayer: Layer = {
  name: 'density',
  isOn: ({ settings }) => settings.density,
  inputs: 'crowd',
  draw(sketch, scene) {
    const agents = agentsInSight(scene);
    if (agents.length === 0) return;
    const field = emptyField(scene.world, agents);
    deposit(scene.world, agents, field);
    for (const values of [field.cover, field.raisedCover]) for (const stride of [1, field.columns]) blur(values, stride);
    drawField(sketch, field);
  },
};
