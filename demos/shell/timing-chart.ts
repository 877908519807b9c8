import { getSystemTimings, type World } from 'wayfolk';
import { byId, element, swatch } from './dom.ts';

/** The steps that the chart spans, and the latest of them that the figures are the mean of. */
const CHARTED_STEPS = 120;
const AVERAGED_STEPS = 30;
const HEADROOM = 1.2;

/** The systems that most of a step goes to. The rest share a colour, and are listed apart. */
const COLORS: Readonly<Record<string, string>> = {
  followPaths: '#f58fd0',
  syncMaps: '#d9c7a0',
  planRoutes: '#b79cff',
  steer: '#5aa9ff',
  sortBodies: '#4fd6e0',
  findNeighbors: '#5fdc9a',
  avoid: '#ffd166',
  move: '#ff8a5c',
};
const OTHER_COLOR = '#5b6779';

type Timings = Record<string, number>;

const totalOf = (timings: Timings): number => Object.values(timings).reduce((sum, time) => sum + time, 0);

/** The milliseconds that each system takes: a stacked bar for each recent step, and a table of means. */
export class TimingChart {
  readonly #canvas = byId<HTMLCanvasElement>('chart');
  #history: Timings[] = [];

  clear(): void {
    this.#history = [];
  }

  /** Call it after each step. */
  record(world: World): void {
    if (this.#history.push(getSystemTimings(world)) > CHARTED_STEPS) this.#history.shift();
  }

  draw(): void {
    const recent = this.#history.slice(-AVERAGED_STEPS);
    const meanOf = (name: string): number => recent.reduce((sum, timings) => sum + (timings[name] ?? 0), 0) / recent.length;
    const means = Object.keys(recent.at(-1) ?? {}).map((name) => [name, meanOf(name)] as const);
    const row = ([name, time]: readonly [string, number]): HTMLElement =>
      element('li', {}, swatch(COLORS[name] ?? OTHER_COLOR), name, element('span', { className: 'readout' }, time.toFixed(2)));
    const others = means.filter(([name]) => !(name in COLORS));
    byId('systems').replaceChildren(...means.filter(([name]) => name in COLORS).map(row));
    byId('other-systems').replaceChildren(...others.map(row));
    byId('other-total').textContent = totalOf(Object.fromEntries(others)).toFixed(2);
    byId('step-total').textContent = `${totalOf(Object.fromEntries(means)).toFixed(2)} ms`;
    this.#drawBars();
  }

  #drawBars(): void {
    const { width, height } = this.#canvas;
    const context = this.#canvas.getContext('2d');
    if (!context) return;
    context.clearRect(0, 0, width, height);
    // Scaled to the ninth decile, so that one slow step does not flatten the rest.
    const totals = this.#history.map(totalOf).sort((a, b) => a - b);
    const scale = height / (HEADROOM * totals[Math.floor(0.9 * totals.length)] || 1);
    const barWidth = width / CHARTED_STEPS;
    for (const [age, timings] of this.#history.toReversed().entries()) {
      let top = height;
      for (const [name, time] of Object.entries(timings)) {
        top -= time * scale;
        context.fillStyle = COLORS[name] ?? OTHER_COLOR;
        context.fillRect(width - (age + 1) * barWidth, top, barWidth, time * scale);
      }
    }
  }
}
