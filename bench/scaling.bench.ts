// How the cost of an agent changes with the size of the crowd.
import { openField, scaled } from './crowds/scenes.ts';
import { warmUp, wayfolkCrowd } from './crowds/wayfolk.ts';
import { alternate, printTable } from './measure.ts';

const counts = [10_000, 100_000, 1_000_000].map(scaled);
const sides = counts.map((count) => warmUp(wayfolkCrowd(openField(count))));
const times = alternate(sides, 40, 10);

printTable(
  'Open field, one thread',
  counts.map((agents, index) => ({
    agents: String(agents),
    'median ms a step': times[index],
    'ns an agent': (1e6 * times[index]) / agents,
    'against the smallest': times[index] / agents / (times[0] / counts[0]),
    'mean speed': sides[index].meanSpeed(),
  })),
);
