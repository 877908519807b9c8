// Replays of recorded experiments. Each person enters when and where they were first seen, and leaves by the end at which they
// were last seen. Recorded and simulated trails then go through the same measurement.
import { readFileSync } from 'node:fs';
import { AgentStatus, addAgent, addRegion, createWorld, free, setExits, step } from '../../src/index.ts';
import { createRandom, randfn } from '../../src/math/random.ts';
import { readPedPy } from '../../src/scenario/index.ts';
import { meanOf } from '../../src/scenario/measure/statistics.ts';
import { sharedPath } from '../../test/support/shared-path.ts';
import { box } from './experiments.ts';

export type Trail = { time: number; x: number; y: number }[];

export interface Experiment {
  title: string;
  /** The name of the picture that shows it. */
  picture: string;
  walkable: number[][][];
  /** Boxes, as their least x and y and then their greatest. */
  exits: number[][];
  /** Flow is counted where this coordinate passes this value. */
  line: ['x' | 'y', number];
  /** The box in which density and speed are taken. */
  area: number[];
}

const TIME_STEP = 0.05;
const TIME_LIMIT = 400;
/** Somebody enters once nobody is nearer than this to their place, in metres. */
const ENTRY_ROOM = 0.3;

/** The barriers that narrow the exit are not in the data. They are drawn where the trails are narrowest. */
const oneWay = (exit: number): Experiment => ({
  title: `One way, exit ${exit} m`,
  picture: 'one-way',
  walkable: [box(-1, 4, 2.8, 8.2), box(0, -4, 1.8, 4), box(0.9 - exit / 2, -4.2, 0.9 + exit / 2, -4), box(-1, -6.5, 2.8, -4.2)],
  exits: [[-1, -6.5, 2.8, -6]],
  line: ['y', 0],
  area: [0, -2, 1.8, 0],
});

/** By the name of its file. */
export const EXPERIMENTS: Record<string, Experiment> = {
  'corner-300': {
    title: 'Corner',
    picture: 'corner',
    walkable: [box(-3, -3, 5, 0), box(-3, -3, 0, 5)],
    exits: [[-3, 4, 0, 5]],
    line: ['y', 2],
    area: [-1, -1, 0, 0],
  },
  bi_corr_400_b_03: {
    title: 'Counterflow',
    picture: 'counterflow',
    walkable: [box(-7, 0, 6, 4.1)],
    exits: [
      [-7, 0, -6, 4.1],
      [5, 0, 6, 4.1],
    ],
    line: ['x', 0],
    area: [-2, 0, 2, 4.1],
  },
  'bottleneck-AO-300': {
    title: 'Wide opening',
    picture: 'wide-opening',
    walkable: [box(-2.25, -8.5, 4, -0.53), box(-0.6, -0.53, 2.4, 0.53), box(-2.25, 0.53, 4, 6.25)],
    exits: [[-2.25, 5.75, 4, 6.25]],
    line: ['y', 0],
    area: [-0.1, -2.5, 1.9, -0.6],
  },
  'uo-180-180-180': oneWay(1.8),
  'uo-180-180-120': oneWay(1.2),
  'uo-180-180-070': oneWay(0.7),
};

export function recordedTrails(name: string): Trail[] {
  const trails = new Map<number, Trail>();
  for (const { time, count, ids, x, y } of readPedPy(readFileSync(sharedPath('data/pedestrians', `${name}.txt`)), name)) {
    for (let row = 0; row < count; row++) {
      const point = { time, x: x[row], y: y[row] };
      if (!trails.get(ids[row])?.push(point)) trails.set(ids[row], [point]);
    }
  }
  return [...trails.values()];
}

/** The simulated trails, of people with free speeds of 1.34 ± 0.26 m/s. It throws if anybody is left. */
export function replay({ title, walkable, exits }: Experiment, recorded: readonly Trail[], seed: number): Trail[] {
  const [world, random] = [createWorld({ capacity: 1024 }), createRandom(seed)];
  addRegion(world, { walkable });
  const { x, y } = world.components.Transform;
  const trails: Trail[] = [];
  const inside = new Map<number, Trail>();
  const admit = (trail: Trail): boolean => {
    const [first, last] = [trail[0], trail[trail.length - 1]];
    const isTaken = (other: number): boolean => Math.hypot(x[other] - first.x, y[other] - first.y) < ENTRY_ROOM;
    if (first.time > world.time || [...inside.keys()].some(isTaken)) return false;
    const maxSpeed = Math.min(2.2, Math.max(0.5, randfn(random, 1.34, 0.26)));
    const agent = addAgent(world, { model: 'pedestrian', maxSpeed, position: [first.x, first.y] });
    const [[minX, minY, maxX, maxY]] = exits.toSorted((a, b) => Math.abs(a[0] - last.x) - Math.abs(b[0] - last.x));
    setExits(world, agent, [box(minX, minY, maxX, maxY)]);
    inside.set(agent, trails[trails.push([]) - 1]);
    return true;
  };
  for (let waiting = recorded; waiting.length + inside.size > 0; step(world, TIME_STEP)) {
    if (world.time > TIME_LIMIT) throw new Error(`${title}: ${waiting.length + inside.size} people are left`);
    waiting = waiting.filter((trail) => !admit(trail));
    for (const [agent, trail] of inside) {
      if (world.stepCount % 4 === 0) trail.push({ time: world.time, x: x[agent], y: y[agent] });
      if (world.components.NavAgent.status[agent] === AgentStatus.finished && inside.delete(agent)) free(world, agent);
    }
  }
  return trails;
}

const quantile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

/** When and where a trail first crosses the line, and whether it does so toward greater values. */
export interface Crossing {
  time: number;
  place: number;
  isForward: boolean;
}

export function crossingsOf({ line: [axis, value] }: Experiment, trails: readonly Trail[]): Crossing[] {
  const across = axis === 'x' ? 'y' : 'x';
  return trails.flatMap((trail) => {
    const index = trail.findIndex((point) => point[axis] < value !== trail[0][axis] < value);
    if (index < 0) return [];
    const [from, to] = [trail[index - 1], trail[index]];
    const share = (value - from[axis]) / (to[axis] - from[axis]);
    const place = from[across] + share * (to[across] - from[across]);
    return { time: from.time + share * (to.time - from.time), place, isForward: to[axis] > from[axis] };
  });
}

/** All is taken between the 20th and the 80th percentile of the crossings. */
export function measureTrails(experiment: Experiment, trails: readonly Trail[]): Record<'flow' | 'density' | 'speed', number> {
  const times = crossingsOf(experiment, trails).map(({ time }) => time);
  const [start, end] = [quantile(times, 0.2), quantile(times, 0.8)];
  const [minX, minY, maxX, maxY] = experiment.area;
  const moves = trails.flatMap((trail) =>
    trail.slice(2).flatMap((next, index) => {
      const [last, { time, x, y }] = [trail[index], trail[index + 1]];
      if (time < start || time >= end || x < minX || x > maxX || y < minY || y > maxY) return [];
      return { seconds: next.time - time, speed: Math.hypot(next.x - last.x, next.y - last.y) / (next.time - last.time) };
    }),
  );
  return {
    flow: (0.6 * times.length) / (end - start),
    density: moves.reduce((sum, { seconds }) => sum + seconds, 0) / ((maxX - minX) * (maxY - minY) * (end - start)),
    speed: meanOf(moves.map(({ speed }) => speed)),
  };
}
