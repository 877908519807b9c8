import { documentError } from '../../formats/input/document.ts';
import { type Point, readGroundPoint } from '../../math/point.ts';
import { type Bounds, boundsOf } from '../../math/ring.ts';
import { SCENARIO_LIMITS } from '../file/schema.ts';
import { DensityGauge } from '../measure/density-gauge.ts';
import { coverageOf } from '../measure/grid.ts';
import { Meter } from '../measure/meter.ts';
import { type Floor, floorOf } from './floor.ts';
import { onEveryStep } from './frames.ts';
import { radiusRange } from './groups.ts';
import type { Run } from './state.ts';
import { Trails } from './trails.ts';

// The density map's defaults, with lengths in body radii so that they suit any unit.
const CELLS_ACROSS = 250;
const SMOOTHING_RADII = 3;
const PEAK_INTERVAL = 2;
/** Speeds are sorted into classes of density this wide: a quarter of a person a square metre at a radius of 0.2 m. */
const DENSITY_STEP_PER_SQUARED_RADIUS = 0.01;
/** The room left round the places of a scenario that has no map. */
const MARGIN_RADII = 12;
const TRAIL_POINTS_ACROSS = 200;

const longerSide = ({ minX, minY, maxX, maxY }: Bounds): number => Math.max(maxX - minX, maxY - minY);

/** The box round the floor or, in free space, round every place that the scenario names. */
function extentOf({ scenario: { definition }, world }: Run, floor: Floor | undefined): Bounds {
  if (floor) return boundsOf(floor.polygons.flat());
  const places: Point[] = definition.groups.flatMap(({ positions = [], spawn = [], target, targets = [], journey }) => [
    ...[positions, spawn, targets, target ? [target] : []].flat(),
    ...journey.flatMap((stage) => (stage.target ? [stage.target] : (stage.area ?? []))),
  ]);
  const points = places.concat(...Object.values(definition.exits));
  const { minX, minY, maxX, maxY } = boundsOf(points.map((point) => readGroundPoint('point', point, world.up)));
  const margin = MARGIN_RADII * radiusRange(definition)[1];
  return { minX: minX - margin, minY: minY - margin, maxX: maxX + margin, maxY: maxY + margin };
}

function createDensityGauge(run: Run, floor: Floor | undefined, extent: Bounds): DensityGauge {
  const { definition, document } = run.scenario;
  const { minX, minY, maxX, maxY } = extent;
  const radius = radiusRange(definition)[1];
  const {
    cellSize = Math.max(radius, longerSide(extent) / CELLS_ACROSS),
    smoothing = SMOOTHING_RADII * radius,
    interval = PEAK_INTERVAL,
  } = definition.measurements.densityMap ?? {};
  const [columns, rows] = [maxX - minX, maxY - minY].map((length) => Math.max(1, Math.ceil(length / cellSize)));
  if (columns * rows > SCENARIO_LIMITS.densityCells) {
    const cause = `gives ${columns} by ${rows} cells, and the limit is ${SCENARIO_LIMITS.densityCells.toLocaleString('en')} in all`;
    throw documentError(document, ['measurements', 'densityMap', 'cellSize'], cause, 'limit-exceeded');
  }
  const grid = { minX, minY, cellSize, columns, rows };
  const coverage = floor ? coverageOf(grid, floor.polygons) : new Float64Array(columns * rows).fill(1);
  return new DensityGauge({
    grid,
    coverage,
    smoothing,
    interval,
    densityStep: DENSITY_STEP_PER_SQUARED_RADIUS / (radius * radius),
  });
}

/** Sets up what the scenario measures and what a report draws. It looks at the floor, so the doors should still be open. */
export function prepareGauges(run: Run, forReport: boolean): void {
  const { measurements } = run.scenario.definition;
  let density: DensityGauge | undefined;
  if (forReport || measurements.densityMap) {
    const floor = floorOf(run.world);
    const extent = extentOf(run, floor);
    density = createDensityGauge(run, floor, extent);
    if (forReport)
      run.state.drawing = { floor, extent, trails: new Trails(run.agents, longerSide(extent) / TRAIL_POINTS_ACROSS) };
  }
  run.state.meter = new Meter(measurements, run.world.up, density);
}

/** Has them shown every step, from the present one. */
export function startGauges(run: Run): void {
  const { meter, drawing } = run.state;
  if (meter && !meter.isIdle) onEveryStep(run, (frame) => meter.record(frame));
  if (drawing) onEveryStep(run, (frame) => drawing.trails.record(frame));
}
