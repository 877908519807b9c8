import type { EChartsOption, LineSeriesOption, XAXisComponentOption, YAXisComponentOption } from 'echarts';
import { BarChart, LineChart, ScatterChart } from 'echarts/charts';
import { GridComponent, LegendPlainComponent } from 'echarts/components';
import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { Markup } from './page.ts';

/** In pixels: a chart across the page, and one of a pair. */
export const FULL_WIDTH = 1000;
export const HALF_WIDTH = 484;
const CHART_HEIGHT = 320;

export const INK = '#1f2933';
export const QUIET_INK = '#5c6875';
/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#7a5195', '#8c6d31'] as const;

export const colorAt = (index: number): string => PALETTE[index % PALETTE.length];

/** A longer name is cut in a legend. The tables have it whole. */
const LONGEST_NAME = 28;

export type Axis = XAXisComponentOption & YAXisComponentOption;
export type Points = (number | null)[][];

export function shorten(name: string, longest = LONGEST_NAME): string {
  return name.length > longest ? `${name.slice(0, longest - 1)}…` : name;
}

/** An axis of numbers. Its name should end in its unit. */
export function axis(name: string, more: object = {}): Axis {
  return {
    type: 'value',
    name,
    nameLocation: 'middle',
    nameGap: 28,
    nameTextStyle: { color: QUIET_INK, fontSize: 13 },
    axisLabel: { color: QUIET_INK, hideOverlap: true },
    axisLine: { show: true, onZero: false, lineStyle: { color: '#aab3bd' } },
    axisTick: { show: true },
    splitLine: { lineStyle: { color: '#edf0f3' } },
    ...more,
  } as Axis;
}

export function line(name: string, data: Points, color: string, more: LineSeriesOption = {}): LineSeriesOption {
  return { type: 'line', name, data, color, showSymbol: false, symbol: 'none', lineStyle: { width: 2 }, ...more };
}

/** A chart as SVG, drawn by ECharts without a browser. ECharts escapes the text in it. */
export function chart(option: EChartsOption, width = HALF_WIDTH, height = CHART_HEIGHT): Markup {
  use([BarChart, LineChart, ScatterChart, GridComponent, LegendPlainComponent, SVGRenderer]);
  const drawing = init(null, null, { renderer: 'svg', ssr: true, width, height });
  try {
    drawing.setOption({
      animation: false,
      textStyle: { fontFamily: 'system-ui, Helvetica, Arial, sans-serif' },
      grid: { left: 56, right: 16, top: option.legend ? 40 : 16, bottom: 48 },
      ...option,
      series: [option.series ?? []].flat().map((series) => ({ ...series, silent: true, emphasis: { disabled: true } })),
    });
    return new Markup(drawing.renderToSVGString());
  } finally {
    drawing.dispose();
  }
}

const LEGEND_ROW = 22;
/** In pixels: a legend's letter, and its symbol with the gaps round it. */
const LEGEND_LETTER = 7;
const LEGEND_ITEM = 50;

/** A legend of these series above the chart, and a grid that leaves room for as many rows as it takes. */
export function legend(names: readonly string[], width: number): EChartsOption {
  const length = names.reduce((sum, name) => sum + shorten(name).length * LEGEND_LETTER + LEGEND_ITEM, 0);
  return {
    legend: {
      data: [...names],
      top: 4,
      left: 56,
      itemWidth: 18,
      itemHeight: 10,
      itemGap: 26,
      formatter: (name: string): string => shorten(name),
      textStyle: { color: INK },
    },
    grid: { left: 56, right: 16, top: 16 + LEGEND_ROW * Math.ceil(length / (width - 72)), bottom: 48 },
  };
}
