import { type Ring, readGroundPoint, type UpAxis } from '../../math/point.ts';
import type { Bounds } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import type { Floor } from '../run/floor.ts';
import { axis, chart, FULL_WIDTH, HALF_WIDTH, INK } from './chart.ts';
import { type Content, html, Markup } from './page.ts';

/** What all drawings of one plan share. */
export interface Plan {
  floor: Floor | undefined;
  extent: Bounds;
  unit: string;
  up: UpAxis;
  /** Whether the second ground axis points down the page, as in a tile map or a 3D level seen from above. */
  isYDown: boolean;
}

// In pixels.
const MARGIN = { left: 60, right: 12, top: 10, bottom: 48 };
const PADDING = 14;
const MAX_HEIGHT = 560;
const MIN_HEIGHT = 70;
const TICK_SPACING = 70;
/** A plan this much wider than high gets the page's whole width. */
const WIDE_ASPECT = 1.45;

/** The least of 1, 2 and 5 times a power of ten that is no less than the value. */
export function roundStep(value: number): number {
  const power = Number(`1e${Math.floor(Math.log10(value))}`);
  return power * ([1, 2, 5].find((factor) => factor * power >= value) ?? 10);
}

/** Draws on a plan, true to scale, inside labelled axes. Paths are in pixels, as SVG has too few digits for map coordinates. */
export class PlanView {
  readonly plan: Plan;
  readonly isWide: boolean;
  /** Pixels a unit. */
  readonly scale: number;
  /** The size of the area inside the axes, and the part of the ground that it shows. */
  readonly width: number;
  readonly height: number;
  readonly #shown: Bounds;

  constructor(plan: Plan) {
    const { minX, minY, maxX, maxY } = plan.extent;
    this.plan = plan;
    this.isWide = maxX - minX > WIDE_ASPECT * (maxY - minY);
    this.width = (this.isWide ? FULL_WIDTH : HALF_WIDTH) - MARGIN.left - MARGIN.right;
    this.scale = Math.min((this.width - 2 * PADDING) / (maxX - minX), (MAX_HEIGHT - 2 * PADDING) / (maxY - minY));
    this.height = Math.max(MIN_HEIGHT, Math.round((maxY - minY) * this.scale + 2 * PADDING));
    const [middleX, middleY] = [(minX + maxX) / 2, (minY + maxY) / 2];
    const [halfX, halfY] = [this.width / 2 / this.scale, this.height / 2 / this.scale];
    this.#shown = { minX: middleX - halfX, maxX: middleX + halfX, minY: middleY - halfY, maxY: middleY + halfY };
  }

  onGround(ring: Ring): Vector2[] {
    return ring.map((point) => readGroundPoint('point', point, this.plan.up));
  }

  toPixels({ x, y }: Vector2): Vector2 {
    const down = this.plan.isYDown ? y - this.#shown.minY : this.#shown.maxY - y;
    const tenths = (length: number): number => Math.round(length * this.scale * 10) / 10;
    return { x: tenths(x - this.#shown.minX), y: tenths(down) };
  }

  /** The `d` of an SVG path through lines or, with `close`, round polygons. */
  path(lines: readonly (readonly Vector2[])[], close = false): string {
    const corners = (points: readonly Vector2[]): string[] =>
      points.map((point) => Object.values(this.toPixels(point)).join(','));
    return lines.map((points) => `M${corners(points).join(' ')}${close ? 'Z' : ''}`).join('');
  }

  #axis(name: string, min: number, max: number, pixels: number, more: object = {}): object {
    const step = roundStep((Math.min(TICK_SPACING, pixels / 2) * (Math.abs(max) >= 1e5 ? 2 : 1)) / this.scale);
    const first = Math.ceil(min / step);
    const customValues = Array.from({ length: Math.floor(max / step) - first + 1 }, (_, index) => (first + index) * step);
    const style = axis(`${name} (${this.plan.unit})`);
    const formatter = (value: number): string => String(Number(value.toPrecision(12)));
    const axisLabel = { ...style.axisLabel, customValues, formatter, ...more };
    return { ...style, min, max, axisLabel, axisTick: { show: true, customValues }, splitLine: { show: false } };
  }

  /** The floor, then `under` cut to the floor, then the walls, then `over`. `id` must be unique in the page. */
  draw(id: string, under: Content, over: Content): Markup {
    const { floor, up, isYDown } = this.plan;
    const { minX, minY, maxX, maxY } = this.#shown;
    const size = html`width="${this.width}" height="${this.height}"`;
    const floorShape = floor
      ? html`<path id="${id}-floor" d="${this.path(floor.polygons, true)}"/>`
      : html`<rect id="${id}-floor" ${size}/>`;
    const drawing = html`<svg x="${MARGIN.left + 1}" y="${MARGIN.top - 1}" ${size} stroke-linejoin="round" stroke-linecap="round">
<defs>${floorShape}<clipPath id="${id}-clip"><use href="#${id}-floor"/></clipPath></defs>
<rect ${size} fill="#e3e7eb"/><use href="#${id}-floor" fill="#fff"/>
<g clip-path="url(#${id}-clip)">${under}</g>
<path d="${this.path(floor?.walls ?? [])}" fill="none" stroke="${INK}" stroke-width="1.2"/>
${over}</svg>`;
    const turned =
      Math.max(Math.abs(minY), Math.abs(maxY)) >= 1e4 ? { rotate: 90, align: 'center', verticalAlign: 'bottom' } : {};
    const yAxis = { ...this.#axis(up === 'y' ? 'z' : 'y', minY, maxY, this.height, turned), inverse: isYDown, nameGap: 40 };
    const axes = chart(
      { grid: { ...MARGIN, outerBoundsMode: 'none' }, xAxis: this.#axis('x', minX, maxX, this.width), yAxis },
      this.width + MARGIN.left + MARGIN.right,
      this.height + MARGIN.top + MARGIN.bottom,
    );
    return new Markup(`${axes.text.slice(0, axes.text.lastIndexOf('</svg>'))}${drawing.text}</svg>`);
  }
}
