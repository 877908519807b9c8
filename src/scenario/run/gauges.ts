import { documentError } from '../../formats/input/document.ts';
import { type Point, readGroundPoint } from '../../math/point.ts';
import { type Bounds, boundsOf } from '../../math/ring.ts';
import { stagesOf } from '../file/definition.ts';
import { SCENARIO_LIMITS } from '../file/schema.ts';
import { DensityGauge, type SpeedClasses } from '../measure/density-gauge.ts';
import type { Gauge, Move } from '../measure/frame.ts';
import { coverageOf, type Grid } from '../measure/grid.ts';
import { Meter, type PlacedGauge } from '../measure/meter.ts';
import { type Floor, hasMap } from './floor.ts';
import { onEveryStep } from './frames.ts';
import { radiusRange } from './groups.ts';
import type { Run, Sheet } from './state.ts';
import { Trails } from './trails.ts';

// The density map's defaults, with lengths in body radii so that they suit any unit.
const CELLS_ACROSS = 250;
const SMOOTHING_RADII = 3;
const PEAK_INTERVAL = 2;
/** Speeds are sorted into classes of density this wide: a quarter of a person a square metre at a radius of 0.2 m. */
const DENSITY_STEP_PER_SQUARED_RADIUS = 0.01;
/** The room left round the places of a scenario that has no map. */
const MARGIN_RADII = 12;
/** The maps of all storeys together may have this many times the cells of one. */
const CELLS_OF_ALL_STOREYS = 4;
const TRAIL_POINTS_ACROSS = 200;

const longerSide = ({ minX, minY, maxX, maxY }: Bounds): number => Math.max(maxX - minX, maxY - minY);

/** The box round the floor or, in free space, round every place that the scenario names. */
function extentOf({ scenario: { definition }, world }: Run, floor: Floor | undefined): Bounds {
  if (floor) return boundsOf(floor.polygons.flat());
  const places: Point[] = definition.groups.flatMap(({ positions = [], spawn = [], target, targets = [], journey }) => [
    ...[positions, spawn, targets, target ? [target] : []].flat(),
    ...journey.flatMap(({ branches = [] }) => branches.flatMap((branch) => (branch.target ? [branch.target] : []))),
    ...stagesOf(journey).flatMap((stage) => (stage.target ? [stage.target] : (stage.area ?? []))),
  ]);
  const points = places.concat(...Object.values(definition.exits));
  const { minX, minY, maxX, maxY } = boundsOf(points.map((point) => readGroundPoint('point', point, world.up)));
  const margin = MARGIN_RADII * radiusRange(definition)[1];
  return { minX: minX - margin, minY: minY - margin, maxX: maxX + margin, maxY: maxY + margin };
}

/** The cells of a grid that a box touches. */
function partOf(grid: Grid, { minX, minY, maxX, maxY }: Bounds): Grid {
  const { cellSize } = grid;
  const [left, bottom] = [minX - grid.minX, minY - grid.minY].map((offset) => Math.floor(offset / cellSize));
  const [right, top] = [maxX - grid.minX, maxY - grid.minY].map((offset) => Math.ceil(offset / cellSize));
  const corner = { minX: grid.minX + left * cellSize, minY: grid.minY + bottom * cellSize };
  return { ...corner, cellSize, columns: Math.max(1, right - left), rows: Math.max(1, top - bottom) };
}

/** The floor of each storey, or the one floor. */
function floorsOf(run: Run): Omit<Sheet, 'density'>[] {
  const { heights } = run.state;
  if (!hasMap(run.world)) return [{ floor: undefined, extent: extentOf(run, undefined) }];
  const step = heights.reach / 2;
  const decks = heights.decks.length > 0 ? [...heights.facesByDeck()] : [[undefined, heights.faces.all] as const];
  return decks.flatMap(([deck, faces]) => {
    const floor = heights.faces.floorOf(faces, step);
    return faces.length > 0 ? { deck, floor, extent: extentOf(run, floor) } : [];
  });
}

/** Gives each floor a density map, all on one grid. */
function laySheets(run: Run): { grid: Grid; sheets: Sheet[] } {
  const { definition, document } = run.scenario;
  const floors = floorsOf(run);
  const whole = boundsOf(
    floors.flatMap(({ extent: { minX, minY, maxX, maxY } }) => [
      { x: minX, y: minY },
      { x: maxX, y: maxY },
    ]),
  );
  const radius = radiusRange(definition)[1];
  const mostCells = CELLS_OF_ALL_STOREYS * SCENARIO_LIMITS.densityCells;
  const area = floors.reduce((sum, { extent: { minX, minY, maxX, maxY } }) => sum + (maxX - minX) * (maxY - minY), 0);
  const {
    cellSize = Math.max(radius, longerSide(whole) / CELLS_ACROSS, 2 * Math.sqrt(area / mostCells)),
    smoothing = SMOOTHING_RADII * radius,
    interval = PEAK_INTERVAL,
  } = definition.measurements.densityMap ?? {};
  const grid = partOf({ ...whole, cellSize, columns: 0, rows: 0 }, whole);
  const parts = floors.map(({ extent }) => partOf(grid, extent));
  const cells = parts.reduce((sum, { columns, rows }) => sum + columns * rows, 0);
  if (grid.columns * grid.rows > SCENARIO_LIMITS.densityCells || cells > mostCells) {
    const limit =
      cells > mostCells && parts.length > 1
        ? `${mostCells.toLocaleString('en')} on all storeys`
        : `${SCENARIO_LIMITS.densityCells.toLocaleString('en')} in all`;
    const cause = `gives ${grid.columns} by ${grid.rows} cells, and the limit is ${limit}`;
    throw documentError(document, ['measurements', 'densityMap', 'cellSize'], cause, 'limit-exceeded');
  }
  const classes: SpeedClasses = new Map();
  const densityStep = DENSITY_STEP_PER_SQUARED_RADIUS / (radius * radius);
  const sheets = floors.map((sheet, index) => {
    const own = parts[index];
    const coverage = sheet.floor ? coverageOf(own, sheet.floor.polygons) : new Float64Array(own.columns * own.rows).fill(1);
    return { ...sheet, density: new DensityGauge({ grid: own, coverage, smoothing, interval, densityStep }, classes) };
  });
  return { grid, sheets };
}

/** Those on escalators and in lifts stand on no floor, and would count towards the floor beside them. */
function withoutRiders({ world, state }: Run, gauge: DensityGauge): Gauge {
  if (state.fittings.stairs.size + state.fittings.lifts.size === 0) return gauge;
  const { paused } = world.components.NavAgent;
  return {
    addMove: (move: Move): void => (paused[state.walkers[move.id].body.entity] ? undefined : gauge.addMove(move)),
    endFrame: (time: number): void => gauge.endFrame(time),
  };
}

/** Sets up what the scenario measures and what a report draws. It looks at the floor, so the doors should still be open. */
export function prepareGauges(run: Run, forReport: boolean): void {
  const { state, scenario, world, agents } = run;
  const { measurements } = scenario.definition;
  state.density = forReport || measurements.densityMap ? laySheets(run) : undefined;
  const { grid, sheets = [] } = state.density ?? {};
  if (forReport && grid) {
    const tolerance = (grid.cellSize * Math.max(grid.columns, grid.rows)) / TRAIL_POINTS_ACROSS;
    state.trails = new Trails(agents, tolerance);
  }
  const densities = sheets.map(({ density, deck }): PlacedGauge => [withoutRiders(run, density), deck]);
  state.meter = new Meter(measurements, world.up, (shape) => state.heights.bandOf(shape), densities);
}

/** Feeds the gauges at every step, from the present one on. */
export function startGauges(run: Run): void {
  const { meter, trails } = run.state;
  if (meter && !meter.isIdle) onEveryStep(run, (frame) => meter.record(frame));
  if (trails) onEveryStep(run, (frame) => trails.record(frame));
}
