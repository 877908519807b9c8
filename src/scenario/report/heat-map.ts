import { contours } from 'd3-contour';
import type { Vector2 } from '../../math/types.ts';
import { type DensityMap, highestOf } from '../measure/density-gauge.ts';
import { tidyTime } from '../measure/frame.ts';
import { percent, roundStep } from './chart.ts';
import { type Content, html, type Markup } from './page.ts';
import type { PlanView } from './plan-view.ts';

/** From light to dark, so that the order survives printing in grey. */
const HEAT = ['#fff7d6', '#fee9a6', '#fed675', '#feb84f', '#fd953e', '#f9682f', '#e83723', '#c9101f', '#96062a', '#57062f'];
/** The lightest band starts at this share of a band above zero, which leaves the floor that nobody used white. */
const FIRST_LEVEL = 0.15;
/** How many characters of labels the colour key has room for. */
const KEY_LETTERS = 34;

/** A ring of cells round the grid, copied from its rim, keeps contours from cutting the plan's corners. */
function padded({ columns, rows }: DensityMap, values: readonly number[]): number[] {
  const inside = (index: number, length: number): number => Math.min(Math.max(index - 1, 0), length - 1);
  return Array.from({ length: (columns + 2) * (rows + 2) }, (_, cell) => {
    return values[inside(Math.floor(cell / (columns + 2)), rows) * columns + inside(cell % (columns + 2), columns)];
  });
}

function colorKey(view: PlanView, colors: readonly string[], step: number): Markup {
  const at = (band: number): string => percent(band / colors.length);
  const swatches = colors.map((color, band) => html`<rect x="${at(band)}" width="${at(1)}" height="12" fill="${color}"/>`);
  const labels = [...colors, ''].map((_, band) => String(tidyTime(band * step)));
  const stride = Math.ceil((colors.length * (1 + Math.max(...labels.map(({ length }) => length)))) / KEY_LETTERS);
  const ticks = labels.map(
    (label, band) => band % stride === 0 && html`<text x="${at(band)}" y="26" text-anchor="middle">${label}</text>`,
  );
  return html`<svg class="chart" height="50" style="width: min(100% - 48px, 340px); padding: 0 24px; margin: auto">
${swatches}${ticks}
<text x="50%" y="43" text-anchor="middle">persons/${view.plan.unit}²</text></svg>`;
}

/** One of a density map's layers as filled contours on the plan, with its key. Maps that are given one `top` share a scale. */
export function heatMap(
  view: PlanView,
  id: string,
  map: DensityMap,
  values: readonly number[],
  over: Content,
  top?: number,
): Markup {
  const highest = (top ?? highestOf(map, values).value) || 1;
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
