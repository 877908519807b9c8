import { type Ring, readGroundPoint, type UpAxis } from '../../math/point.ts';
import type { Bounds } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import type { Floor } from '../run/floor.ts';
import type { Deck } from '../run/heights.ts';
import { type Axis, framed, INK, leftPadding, PADDING } from './chart.ts';
import { type Content, html, type Markup } from './page.ts';

/** What all drawings of one plan share. */
export interface Plan {
  /** The storey that is shown, where there are several, and what makes the ids of its drawings unique. */
  deck?: Deck;
  key: string;
  floor: Floor | undefined;
  extent: Bounds;
  unit: string;
  up: UpAxis;
  /** Whether the second ground axis points down the page, as in a tile map or a 3D level seen from above. */
  isYDown: boolean;
}

// In the drawing's units, which are pixels on a wide screen.
const WIDTH = { whole: 950, half: 430 };
const MARGIN = 14;
const MAX_HEIGHT = 560;
const MIN_HEIGHT = 130;
/** A plan this much wider than high gets the page's whole width. */
const WIDE_ASPECT = 1.45;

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
    this.width = this.isWide ? WIDTH.whole : WIDTH.half;
    this.scale = Math.min((this.width - 2 * MARGIN) / (maxX - minX), (MAX_HEIGHT - 2 * MARGIN) / (maxY - minY));
    this.height = Math.max(MIN_HEIGHT, Math.round((maxY - minY) * this.scale + 2 * MARGIN));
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

  #axes(): { x: Axis; y: Axis } {
    const { up, unit, isYDown } = this.plan;
    const { minX, minY, maxX, maxY } = this.#shown;
    const [from, to] = isYDown ? [maxY, minY] : [minY, maxY];
    return { x: { name: `x (${unit})`, from: minX, to: maxX }, y: { name: `${up === 'y' ? 'z' : 'y'} (${unit})`, from, to } };
  }

  /** By how much the drawing is scaled in a figure of this width. */
  zoomAt(figureWidth: number): number {
    return (figureWidth - leftPadding(this.#axes().y) - PADDING.right) / this.width;
  }

  /**
   * The floor, then `under` cut to the floor, then the walls, then `over`, all of which scale with the figure. `labels` do not,
   * and are placed in per cent. `name` must be unique among the plan's drawings.
   */
  draw(name: string, under: Content, over: Content, labels?: Content): Markup {
    const { floor, key } = this.plan;
    const id = name + key;
    const size = html`width="${this.width}" height="${this.height}"`;
    const floorShape = floor
      ? html`<path id="${id}-floor" d="${this.path(floor.polygons, true)}"/>`
      : html`<rect id="${id}-floor" ${size}/>`;
    const drawing = html`<svg class="plan" viewBox="0 0 ${this.width} ${this.height}"
stroke-linejoin="round" stroke-linecap="round">
<defs>${floorShape}<clipPath id="${id}-clip"><use href="#${id}-floor"/></clipPath></defs>
<rect ${size} fill="#e3e7eb"/><use href="#${id}-floor" fill="#fff"/>
<g clip-path="url(#${id}-clip)">${under}</g>
<path d="${this.path(floor?.walls ?? [])}" fill="none" stroke="${INK}" vector-effect="non-scaling-stroke"/>
${over}</svg>`;
    return framed({ ...this.#axes(), height: { share: this.height / this.width }, hasGrid: false }, [drawing, labels]);
  }
}
