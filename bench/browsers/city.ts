// What the browsers benchmark runs, in a page and in Node.
import { hashWorld } from '../../src/index.ts';
import { city } from '../crowds/scenes.ts';
import { wayfolkCrowd } from '../crowds/wayfolk.ts';
import { timeInTurns } from '../measure.ts';

export interface CityRun {
  times: number[];
  hash: string;
}

export function timeCity(agents: number, steps: number): CityRun {
  const crowd = wayfolkCrowd(city(agents));
  const [times] = timeInTurns([crowd], steps);
  return { times, hash: hashWorld(crowd.world) };
}
