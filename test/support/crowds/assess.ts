// Runs a plan and assesses the crowd from its trails alone.
import { readScenario, recordFrames, startRun, stepRun } from '../../../src/scenario/index.ts';
import { clearanceOf, GRACE, outsideBy, type Plan, type Spot } from './plan.ts';

const INTERVAL = 0.1;
const REST_FRAMES = 20;

/** The most that each figure of an assessment may be. */
export const CEILINGS = { deepestOverlap: 0.2, overlapShare: 0.005, deepestInWall: 0.1, topSpeed: 1.25, restSpeed: 0.015 };

type Walker = Plan['groups'][number]['agent'] & { trail: Spot[]; group: Plan['groups'][number]; target?: Spot };

export async function walk(plan: Plan): Promise<Walker[]> {
  const walkers = plan.groups.flatMap((group) =>
    group.positions.map((_, i): Walker => ({ ...group.agent, trail: [], group, target: group.targets?.[i] ?? group.target })),
  );
  const run = await startRun(await readScenario(JSON.stringify(plan), `${plan.name}.json`));
  recordFrames(run, INTERVAL, ({ count, ids, x, y }) => {
    for (let row = 0; row < count; row++) walkers[ids[row]].trail.push([x[row], y[row]]);
  });
  while (stepRun(run));
  return walkers;
}

const between = (a: Spot, b: Spot) => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
const largest = (values: number[]) => values.reduce((a, b) => Math.max(a, b), 0);
const mean = (values: number[]) => values.reduce((a, b) => a + b, 0) / (values.length || 1);
const speedsOf = ({ trail, maxSpeed }: Walker) => trail.slice(1).map((spot, i) => between(spot, trail[i]) / INTERVAL / maxSpeed);

/** When the walker left by an exit, or came to stay near its target: within four radii of the room that its group needs. */
function arrivalOf(plan: Plan, { trail, target, group, radius, maxSpeed }: Walker) {
  const last = trail.length - 1;
  if (!target) {
    const isAtExit = group.exits?.some((name) => outsideBy(plan.exits?.[name] ?? [], trail[last]) <= maxSpeed * INTERVAL);
    return isAtExit ? last * INTERVAL : Infinity;
  }
  const near = radius * (4 + (group.target ? 1.5 * Math.sqrt(group.positions.length) : 0));
  const lastAway = trail.findLastIndex((spot) => between(spot, target) > near);
  return lastAway === last ? Infinity : (lastAway + 1) * INTERVAL;
}

/** For each walker in a frame, its deepest overlap as a share of the distance at which the two touch. */
function overlapsIn(walkers: Walker[], frame: number) {
  const present = walkers.filter(({ trail }) => frame < trail.length).sort((a, b) => a.trail[frame][0] - b.trail[frame][0]);
  const widest = 2 * largest(present.map(({ radius }) => radius));
  const depths = present.map(() => 0);
  present.forEach(({ trail, radius }, i) => {
    for (let j = i + 1; j < present.length && present[j].trail[frame][0] - trail[frame][0] < widest; j++) {
      const depth = 1 - between(trail[frame], present[j].trail[frame]) / (radius + present[j].radius);
      [depths[i], depths[j]] = [Math.max(depths[i], depth), Math.max(depths[j], depth)];
    }
  });
  return depths;
}

function allOverlaps(plan: Plan, walkers: Walker[]) {
  const isStacked = new Set(walkers.map(({ trail }) => String(trail[0]))).size < walkers.length;
  const upsets = [...(isStacked ? [0] : []), ...(plan.events ?? []).filter(({ close }) => close).map(({ time }) => time)];
  const isExcused = (time: number) => upsets.some((start) => time >= start && time <= start + GRACE);
  const frames = Array.from({ length: largest(walkers.map(({ trail }) => trail.length)) }, (_, frame) => frame);
  return frames.filter((frame) => !isExcused(frame * INTERVAL)).flatMap((frame) => overlapsIn(walkers, frame));
}

/** How often a walker that is under way turns by over a right angle between two frames, per second of walking. */
function tremorOf({ trail, maxSpeed }: Walker) {
  const moves = trail.slice(1).map(([x, y], i) => [x - trail[i][0], y - trail[i][1]]);
  const brisk = 0.2 * maxSpeed * INTERVAL;
  const reversals = moves.slice(1).filter(([x, y], i) => x * moves[i][0] + y * moves[i][1] < -brisk * brisk);
  return reversals.length / (trail.length * INTERVAL);
}

export function assess(plan: Plan, walkers: Walker[], timeLimit = plan.duration) {
  const overlaps = allOverlaps(plan, walkers);
  const inWall = ({ trail, radius }: Walker) =>
    largest(trail.map((spot, i) => 1 - clearanceOf(plan, spot, i * INTERVAL) / radius));
  const figures = {
    lastArrival: largest(walkers.map((walker) => arrivalOf(plan, walker))),
    deepestOverlap: largest(overlaps),
    overlapShare: mean(overlaps.map((depth) => Number(depth > 0.05))),
    deepestInWall: largest(walkers.map(inWall)),
    topSpeed: largest(walkers.map((walker) => largest(speedsOf(walker)))),
    restSpeed: mean(walkers.filter(({ target }) => target).flatMap((walker) => speedsOf(walker).slice(-REST_FRAMES))),
    tremor: mean(walkers.map(tremorOf)),
  };
  const ceilings = Object.entries({ ...CEILINGS, lastArrival: timeLimit }) as [keyof typeof figures, number][];
  return { ...figures, faults: ceilings.filter(([name, ceiling]) => !(figures[name] <= ceiling)).map(([name]) => name) };
}
