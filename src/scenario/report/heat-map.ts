import { contours } from 'd3-contour';
import type { Vector2 } from '../../math/types.ts';
import type { DensityMap } from '../measure/density-gauge.ts';
import { tidyTime } from '../measure/frame.ts';
import { QUIET_INK } from './chart.ts';
import { type Content, html, type Markup } from './page.ts';
import { type PlanView, roundStep } from './plan-view.ts';

/** From light to dark, so that the order survives printing in grey. */
const HEAT = ['#fff7d6', '#fee9a6', '#fed675', '#feb84f', '#fd953e', '#f9682f', '#e83723', '#c9101f', '#96062a', '#57062f'];
/** The lightest band starts at this share of a band above zero, which leaves the floor that nobody used white. */
const FIRST_LEVEL = 0.15;
/** In pixels. */
const KEY = { swatch: 32, letter: 6.5, left: 60, height: 36 };

/** The highest of the values on the floor, and the middle of its cell. */
export function highestOf(
  { minX, minY, cellSize, columns, floor }: DensityMap,
  values: readonly number[],
): Vector2 & { value: number } {
  const cell = values.reduce(
    (best, value, index) => (floor[index] > 0 && value > values[best] ? index : best),
    Math.max(0, floor.findIndex(Boolean)),
  );
  return {
    x: minX + ((cell % columns) + 0.5) * cellSize,
    y: minY + (Math.floor(cell / columns) + 0.5) * cellSize,
    value: values[cell],
  };
}

/** A ring of cells round the grid, copied from its rim, keeps contours from cutting the plan's corners. */
function padded({ columns, rows }: DensityMap, values: readonly number[]): number[] {
  const inside = (index: number, length: number): number => Math.min(Math.max(index - 1, 0), length - 1);
  return Array.from({ length: (columns + 2) * (rows + 2) }, (_, cell) => {
    return values[inside(Math.floor(cell / (columns + 2)), rows) * columns + inside(cell % (columns + 2), columns)];
  });
}

function colorKey(view: PlanView, colors: readonly string[], step: number): Markup {
  const at = (band: number): number => KEY.left + band * KEY.swatch;
  const swatches = colors.map(
    (color, band) => html`<rect x="${at(band)}" y="2" width="${KEY.swatch}" height="12" fill="${color}"/>`,
  );
  const stride = Math.ceil(((String(step).length + 1) * KEY.letter) / KEY.swatch);
  const ticks = [...colors, ''].map(
    (_, band) => band % stride === 0 && html`<text x="${at(band)}" y="28" text-anchor="middle">${tidyTime(band * step)}</text>`,
  );
  return html`<svg viewBox="0 0 ${view.width + 72} ${KEY.height}" font-size="11" fill="${QUIET_INK}">${swatches}${ticks}
<text x="${at(colors.length) + 8}" y="12" font-size="13">persons/${view.plan.unit}²</text></svg>`;
}

/** One of a density map's layers as filled contours on the plan, with its key. */
export function heatMap(view: PlanView, id: string, map: DensityMap, values: readonly number[], over: Content): Markup {
  const highest = highestOf(map, values).value || 1;
  const step = roundStep(highest / HEAT.length);
  const count = Math.min(HEAT.length, Math.ceil(highest / step));
  const colors = Array.from(
    { length: count },
    (_, band) => HEAT[Math.round((band * (HEAT.length - 1)) / Math.max(1, count - 1))],
  );
  const levels = colors.map((_, band) => step * (band || FIRST_LEVEL));
  const toGround = ([column, row]: number[]): Vector2 => ({
    x: map.minX + (column - 1) * map.cellSize,
    y: map.minY + (row - 1) * map.cellSize,
  });
  const bands = contours()
    .size([map.columns + 2, map.rows + 2])
    .thresholds(levels)(padded(map, values));
  const paths = bands.map(({ coordinates }, band) => {
    const rings = coordinates.flat().map((ring) => ring.map(toGround));
    return html`<path d="${view.path(rings, true)}" fill="${colors[band]}" fill-rule="evenodd"/>`;
  });
  return html`${view.draw(id, paths, over)}${colorKey(view, colors, step)}`;
}
