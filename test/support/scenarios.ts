import { existsSync, readFileSync } from 'node:fs';
import {
  type Frame,
  type Run,
  type RunOptions,
  readScenario,
  recordFrames,
  type ScenarioFile,
  startRun,
  stepRun,
  summarizeRun,
} from '../../src/scenario/index.ts';

export const box = (minX: number, minY: number, maxX: number, maxY: number) => [
  [minX, minY],
  [maxX, minY],
  [maxX, maxY],
  [minX, maxY],
];

/** A room of 10 by 6 with an exit along its east wall, and one agent bound for it. */
export const room = (changes: Partial<ScenarioFile> = {}): ScenarioFile => ({
  version: 1,
  duration: 60,
  map: { walkable: [box(0, 0, 10, 6)] },
  exits: { east: box(9, 0, 10, 6) },
  groups: [{ positions: [[1, 3]], exits: ['east'] }],
  ...changes,
});

export const start = async (file: object, options?: RunOptions) => startRun(await readScenario(file), options);

export const resolveFromDisk = (path: string) => (existsSync(path) ? readFileSync(path) : undefined);

export const startFile = async (path: string, options?: RunOptions) =>
  startRun(await readScenario(readFileSync(path), path, { resolve: resolveFromDisk }), options);

export function finish(run: Run) {
  while (stepRun(run));
  return summarizeRun(run);
}

export const rowsOf = ({ time, count, ids, x, y }: Frame) =>
  Array.from({ length: count }, (_, row) => ({ time, id: ids[row], x: x[row], y: y[row] }));

/** A list that grows by a row for each agent in each frame. */
export function recordRows(run: Run, every = 0.1) {
  const rows: ReturnType<typeof rowsOf> = [];
  recordFrames(run, every, (frame) => rows.push(...rowsOf(frame)));
  return rows;
}

export function leastGap(points: { x: number; y: number }[]) {
  let least = Infinity;
  for (const [index, a] of points.entries()) {
    for (const b of points.slice(0, index)) least = Math.min(least, Math.hypot(a.x - b.x, a.y - b.y));
  }
  return least;
}
