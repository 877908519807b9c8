import type * as z from 'zod';
import { type Point, readGroundPoint, type UpAxis } from '../../math/point.ts';
import type { Vector2 } from '../../math/types.ts';
import { distanceBetween } from '../../navigation/mesh/ring.ts';
import { checkMeasuredShapes } from '../file/geometry.ts';
import { measurements, type ScenarioDefinition } from '../file/schema.ts';
import { toDocument, validate } from '../file/validate.ts';
import { AreaGauge, type AreaResult } from './area-gauge.ts';
import type { DensityGauge, DensityMap } from './density-gauge.ts';
import type { Frame, Gauge, Move } from './frame.ts';
import { LineGauge, type LineResult } from './line-gauge.ts';

/** The results of a scenario's `measurements`, under the names that it gives them. */
export interface Measurements {
  lines: Record<string, LineResult>;
  areas: Record<string, AreaResult>;
  densityMap?: DensityMap;
}

type Declared = Omit<ScenarioDefinition['measurements'], 'densityMap'>;

/** Turns frames into moves, and shows them to the gauges. It knows nothing of where the frames come from. */
export class Meter {
  readonly #lines: [string, LineGauge][];
  readonly #areas: [string, AreaGauge][];
  readonly #density: DensityGauge | undefined;
  readonly #gauges: Gauge[];
  /** Each person's last move, by id. */
  readonly #moves: (Move | undefined)[] = [];

  constructor({ lines, areas, interval }: Declared, up: UpAxis, density?: DensityGauge) {
    const onGround = (point: Point): Vector2 => readGroundPoint('point', point, up);
    this.#lines = Object.entries(lines).map(([name, [start, end]]) => [name, new LineGauge(onGround(start), onGround(end))]);
    this.#areas = Object.entries(areas).map(([name, ring]) => [name, new AreaGauge(ring.map(onGround), interval)]);
    this.#density = density;
    this.#gauges = [...this.#lines, ...this.#areas].map(([, gauge]) => gauge);
    if (density) this.#gauges.push(density);
  }

  get isIdle(): boolean {
    return this.#gauges.length === 0;
  }

  record({ time, count, ids, x, y, resting }: Frame): void {
    for (let row = 0; row < count; row++) {
      const id = ids[row];
      const move = this.#moves[id];
      if (!move) {
        this.#moves[id] = {
          id,
          from: { x: 0, y: 0 },
          to: { x: x[row], y: y[row] },
          distance: 0,
          time,
          duration: 0,
          resting: false,
        };
        continue;
      }
      const { from, to } = move;
      from.x = to.x;
      from.y = to.y;
      to.x = x[row];
      to.y = y[row];
      move.distance = distanceBetween(from, to);
      move.duration = time - move.time;
      move.time = time;
      move.resting = resting[row] === 1;
      for (const gauge of this.#gauges) gauge.addMove(move);
    }
    for (const gauge of this.#gauges) gauge.endFrame?.(time);
  }

  results(): Measurements {
    return {
      lines: Object.fromEntries(this.#lines.map(([name, gauge]) => [name, gauge.result()])),
      areas: Object.fromEntries(this.#areas.map(([name, gauge]) => [name, gauge.result()])),
      densityMap: this.#density?.result(),
    };
  }
}

/** The lines and areas to measure, as a scenario's `measurements` declares them. */
export type MeasureOptions = Omit<z.input<typeof measurements>, 'densityMap'>;

/** Measures recorded trajectories, such as a real experiment's, exactly as a run's are measured. */
export function measureFrames(frames: Iterable<Frame>, options: MeasureOptions): Measurements {
  const document = toDocument(options, 'measureFrames');
  const declared = validate(document, measurements.omit({ densityMap: true }));
  checkMeasuredShapes(document, [], declared, 'z');
  const meter = new Meter(declared, 'z');
  for (const frame of frames) meter.record(frame);
  return meter.results();
}
