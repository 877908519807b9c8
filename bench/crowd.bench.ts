// Wayfolk against DetourCrowd and navcat, on one thread: the first 200 steps of the city, and of the open field.
import { getSystemTimings } from '../src/index.ts';
import type { Contender } from './crowds/contender.ts';
import { detourCrowd } from './crowds/detour.ts';
import { navcatCrowd } from './crowds/navcat.ts';
import { city, openField, type Scene, scaled } from './crowds/scenes.ts';
import { wayfolkCrowd } from './crowds/wayfolk.ts';
import { describeSteps, mean, median, printTable, timeInTurns } from './measure.ts';

const STEPS = 200;
/** All 200 would take navcat minutes. */
const NAVCAT_STEPS = 40;
const BURST = 10;

/** Has a contender note something before every so many of its steps, outside the timing. Gives the growing list. */
function sampled<Sample>(side: Contender, period: number, read: () => Sample): Sample[] {
  const samples: Sample[] = [];
  const { before } = side;
  let steps = 0;
  side.before = () => {
    before?.();
    if (++steps % period === 0) samples.push(read());
  };
  return samples;
}

function compare(title: string, scene: Scene, peer: Contender, steps: number): Record<string, number>[] {
  const ours = wayfolkCrowd(scene);
  const sides = [ours, peer];
  const speeds = sides.map((side) => sampled(side, BURST, side.meanSpeed));
  const timings = sampled(ours, 2, () => getSystemTimings(ours.world));
  const times = timeInTurns(sides, steps, BURST);
  printTable(
    `${title}, ${scene.positions.length} agents, the first ${steps} steps`,
    sides.map(({ name }, side) => ({
      library: name,
      ...describeSteps(times[side]),
      "times Wayfolk's mean": mean(times[side]) / mean(times[0]),
      'mean speed': mean(speeds[side]),
    })),
  );
  return timings;
}

for (const [title, scene] of Object.entries({ City: city(scaled(10_000)), 'Open field': openField(scaled(10_000)) })) {
  const timings = compare(title, scene, await detourCrowd(scene), STEPS);
  compare(title, scene, navcatCrowd(scene), NAVCAT_STEPS);
  const systems = Object.keys(timings[0]).map((system) => ({ system, 'median ms': median(timings.map((ms) => ms[system])) }));
  printTable(`${title}: where Wayfolk's time goes`, systems);
}
