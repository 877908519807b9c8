// The playground's Siege: its step while walls go up, against its steady one.
import { type Cell, Siege, TIME_STEP } from '../demos/scenes/siege-game.ts';
import { setTarget, step } from '../src/index.ts';
import { mean, median, percentile, printTable } from './measure.ts';

const BURST = 30;
const ROUNDS = 12;
/** Two walls a second, which is as fast as a hand draws them. */
const STEPS_PER_WALL = 15;
const BLOCKS_PER_WALL = 6;

const game = new Siege(10_000);
const { world } = game;
/** Rings of wall round the player, with gaps, in the order in which they go up. */
const plots: Cell[] = [9, 12, 15].flatMap((ring) =>
  [0, 1, 2, 3].flatMap((side) =>
    Array.from({ length: 2 * ring - 2 }, (_, index) => {
      const along = index + 2 - ring;
      const [column, row] = [
        [along, -ring],
        [ring, along],
        [-along, ring],
        [-ring, -along],
      ][side];
      return { column, row };
    }).filter((_, index) => index % 8 < 6),
  ),
);

function timeStep(before?: () => void): number {
  const angle = world.time / 2;
  setTarget(world, game.player, [2 + 10 * Math.cos(angle), 2 + 10 * Math.sin(angle)]);
  const start = performance.now();
  before?.();
  step(world, TIME_STEP);
  return performance.now() - start;
}

const opening = Array.from({ length: 150 }, () => timeStep());
const [steady, building, taking, asking]: number[][] = [[], [], [], []];
for (let round = 0; round < ROUNDS; round++) {
  for (let count = 0; count < BURST; count++) steady.push(timeStep());
  for (let count = 0; count < BURST; count++) {
    const wall = count % STEPS_PER_WALL === 0 ? plots.splice(0, BLOCKS_PER_WALL) : [];
    const start = performance.now();
    if (wall.length > 0 && !game.wouldSeal(wall)) asking.push(performance.now() - start);
    const time = timeStep(() => game.build(wall));
    building.push(time);
    if (wall.length > 0) taking.push(time);
  }
}

printTable(
  `Siege: 10,000 chase a player who runs, and puts up a wall of ${BLOCKS_PER_WALL} blocks every ${STEPS_PER_WALL} steps`,
  Object.entries({
    'every step, from the first': [...opening, ...steady, ...building],
    'steady step': steady,
    'step while walls go up': building,
    'the step that takes a wall in': taking,
    'asking whether a wall seals': asking,
  }).map(([what, times]) => ({
    what,
    'median ms': median(times),
    'mean ms': mean(times),
    '99th percentile': percentile(times, 99),
    'over the mean': percentile(times, 99) / mean(times),
    'mean against steady': mean(times) / mean(steady),
  })),
);
