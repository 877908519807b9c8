// Charts that fit any width without a script. A chart is an SVG with no viewBox, so its text keeps its size on a phone: marks and
// ticks are placed in per cent of the plotting area, and axes stand in the padding round it. Users' names go in HTML, which
// wraps.
import { extent, nice, ticks } from 'd3-array';
import { type Content, FIGURE_WIDTHS, html, type Markup } from './page.ts';

export const INK = '#1f2933';
export const QUIET_INK = '#5c6875';
/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#7a5195', '#8c6d31'] as const;

export const colorAt = (index: number): string => PALETTE[index % PALETTE.length];

// In pixels.
const CHART_HEIGHT = 230;
const DIGIT_WIDTH = 7.7;
const TICK_SPACING = { x: 64, y: 40 };
export const PADDING = { top: 28, right: 16, bottom: 44 };

/** Lines are drawn in a square of this side, which is stretched over the plotting area. */
const LINE_GRID = 1000;

/** A linear axis, from its left or lower end to the other. Its name should end in its unit. */
export interface Axis {
  name: string;
  from: number;
  to: number;
  /** Whether it counts, and so has no ticks between whole numbers. */
  isWhole?: boolean;
}

export type Point = readonly [x: number, y: number];

/** How something is drawn, and what a legend calls it. */
export interface Mark {
  name?: string;
  color: string;
  shape: 'line' | 'dashes' | 'dot' | 'diamond';
  /** In pixels: the width of a line, or the radius of a symbol. */
  size: number;
  opacity?: number;
}

/** Symbols at points, or a line through them. */
export interface Series extends Mark {
  points: readonly Point[];
}

/** The least of 1, 2 and 5 times a power of ten that is no less than the value. */
export function roundStep(value: number): number {
  const power = Number(`1e${Math.floor(Math.log10(value))}`);
  return power * ([1, 2, 5].find((factor) => factor * power >= value) ?? 10);
}

/** An axis with round ends that takes in all the values. */
export function axisOver(name: string, values: readonly number[], isWhole = false): Axis {
  const [low = 0, high = 0] = extent(values);
  const margin = low < high ? 0 : Math.abs(low) / 10 || 1;
  const [from, to] = nice(low === 0 ? 0 : low - margin, high + margin, 10);
  return { name, from, to, isWhole };
}

export const shareOf = ({ from, to }: Axis, value: number): number => (value - from) / (to - from);

export const percent = (share: number): string => `${Number((100 * share).toFixed(2))}%`;

const tickLabel = (value: number): string => String(Number(value.toPrecision(12)));

function ticksOf({ from, to, isWhole }: Axis, count: number): number[] {
  return ticks(from, to, Math.max(1, count)).filter((value) => !isWhole || Number.isInteger(value));
}

const widestLabel = (values: readonly number[]): number =>
  Math.ceil(DIGIT_WIDTH * Math.max(1, ...values.map((value) => tickLabel(value).length)));

/** Ticks as close as `spacing` allows. Rounding can bring them closer than was asked for, and then fewer are tried. */
function spacedTicks(axis: Axis, length: number, spacing: number, needed: (values: number[]) => number): number[] {
  for (let count = Math.max(2, Math.round(length / spacing)); count > 0; count--) {
    const values = ticksOf(axis, count);
    const gap = values.length > 1 ? length * (shareOf(axis, values[1]) - shareOf(axis, values[0])) : Infinity;
    if (gap >= needed(values)) return values;
  }
  return ticksOf(axis, 1).slice(0, 1);
}

/** Draws once for each of the page's figure widths, of which its style shows the one that fits. */
export function atEachWidth(draw: (width: number) => Content): Markup[] {
  return FIGURE_WIDTHS.map((width) => html`<g class="from-${width}">${draw(width)}</g>`);
}

/** The ticks under a plotting area that is `length` pixels wide, with grid lines that rise to `gridTop`. */
export function xTicks(axis: Axis, length: number, gridTop = '100%'): Content {
  return spacedTicks(axis, length, TICK_SPACING.x, (values) => widestLabel(values) + DIGIT_WIDTH).map((value) => {
    const x = percent(shareOf(axis, value));
    // A long label near the right end would reach out of the padding.
    const room = PADDING.right + length * (1 - shareOf(axis, value));
    return html`<line class="grid" x1="${x}" x2="${x}" y1="${gridTop}" y2="100%"/>
<line class="rule" x1="${x}" x2="${x}" y1="100%" y2="100%" transform="translate(0 2)" stroke-linecap="square"/>
${widestLabel([value]) / 2 <= room && html`<text x="${x}" y="100%" dy="17" text-anchor="middle">${tickLabel(value)}</text>`}`;
  });
}

export function xTitle({ name }: Axis): Markup {
  return html`<line class="rule" x2="100%" y1="100%" y2="100%"/>
<text x="50%" y="100%" dy="36" text-anchor="middle">${name}</text>`;
}

/** The room that the labels of an upright axis need to its left. */
export function leftPadding(axis: Axis): number {
  return 10 + widestLabel([2, 5, 10, 20].flatMap((count) => ticksOf(axis, count)));
}

interface Frame {
  x: Axis;
  y: Axis;
  /** Of the plotting area: pixels, or a share of its width. */
  height: { pixels: number } | { share: number };
  hasGrid: boolean;
}

/** Labelled axes round a plotting area that holds `content`. */
export function framed({ x, y, height, hasGrid }: Frame, content: Content): Markup {
  const { top, right, bottom } = PADDING;
  const left = leftPadding(y);
  const yTicks = (length: number): Content =>
    spacedTicks(y, length, TICK_SPACING.y, () => 18).map((value) => {
      const at = percent(1 - shareOf(y, value));
      return html`<line class="${hasGrid ? 'grid' : 'rule'}" x1="-3" x2="${hasGrid ? '100%' : 0}" y1="${at}" y2="${at}"/>
<text x="-7" y="${at}" dy="4" text-anchor="end">${tickLabel(value)}</text>`;
    });
  const marks = atEachWidth((width) => {
    const length = width - left - right;
    return [xTicks(x, length, hasGrid ? '0' : '100%'), yTicks('pixels' in height ? height.pixels : height.share * length)];
  });
  const size = 'pixels' in height ? `height: ${height.pixels}px` : `aspect-ratio: ${(1 / height.share).toFixed(5)}`;
  const style = `${size}; width: calc(100% - ${left + right}px); padding: ${top}px ${right}px ${bottom}px ${left}px`;
  return html`<svg class="chart" role="img" aria-label="${y.name} against ${x.name}" style="${style}">${marks}
<text x="${-left}" y="-13">${y.name}</text><line class="rule" y2="100%"/>${xTitle(x)}${content}</svg>`;
}

/** A series, where `place` gives each point as shares of the plotting area from its top left corner. */
export function drawSeries({ color, shape, size, opacity = 1, points }: Series, place: (point: Point) => Point): Markup {
  const places = points.map(place);
  if (shape === 'line' || shape === 'dashes') {
    const corners = places.map((shares) => shares.map((share) => Number((LINE_GRID * share).toFixed(1))).join(','));
    return html`<svg viewBox="0 0 ${LINE_GRID} ${LINE_GRID}" preserveAspectRatio="none"><polyline points="${corners.join(' ')}"
fill="none" stroke="${color}" stroke-width="${size}" stroke-dasharray="${shape === 'dashes' ? '6 4' : 'none'}"
opacity="${opacity}" stroke-linejoin="round" vector-effect="non-scaling-stroke"/></svg>`;
  }
  const symbols = places.map(([x, y]) =>
    shape === 'dot'
      ? html`<circle cx="${percent(x)}" cy="${percent(y)}" r="${size}"/>`
      : html`<svg x="${percent(x)}" y="${percent(y)}"><path d="M0,-${size} ${size},0 0,${size} -${size},0Z"/></svg>`,
  );
  return html`<g fill="${color}" fill-opacity="${opacity}">${symbols}</g>`;
}

/** A key to the marks that have names. */
export function legend(marks: readonly Mark[]): Content {
  const entries = marks.flatMap((mark) => {
    const ends = mark.shape === 'line' || mark.shape === 'dashes' ? [0, 1] : [0.5];
    const sample = drawSeries({ ...mark, points: ends.map((x) => [x, 0.5]) }, (point) => point);
    return mark.name ? html`<li><svg class="chart" aria-hidden="true">${sample}</svg><span>${mark.name}</span></li>` : [];
  });
  return entries.length > 0 && html`<ul class="legend">${entries}</ul>`;
}

/** Series under their legend, on axes that start at zero. */
export function xyChart(xName: string, yName: string, series: readonly Series[], isCount = false): Markup {
  const values = (index: number): number[] => [0, ...series.flatMap(({ points }) => points.map((point) => point[index]))];
  const [x, y] = [axisOver(xName, values(0)), axisOver(yName, values(1), isCount)];
  const drawn = series.map((one) => drawSeries(one, (point) => [shareOf(x, point[0]), 1 - shareOf(y, point[1])]));
  return html`${legend(series)}${framed({ x, y, height: { pixels: CHART_HEIGHT }, hasGrid: true }, drawn)}`;
}

/** Bars side by side from zero, each `width` wide. */
export function histogram(xName: string, yName: string, counts: readonly number[], width: number): Markup {
  const [x, y] = [axisOver(xName, [0, counts.length * width]), axisOver(yName, [0, ...counts], true)];
  const bars = counts.map(
    (count, bar) => html`<rect x="${percent(shareOf(x, (bar + 0.04) * width))}" width="${percent(shareOf(x, 0.92 * width))}"
y="${percent(1 - shareOf(y, count))}" height="${percent(shareOf(y, count))}"/>`,
  );
  return framed({ x, y, height: { pixels: CHART_HEIGHT }, hasGrid: true }, html`<g fill="${colorAt(0)}">${bars}</g>`);
}
