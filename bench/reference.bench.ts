// The plain TypeScript systems against the kernel's, in the open field.
import { referenceSystems, replaceSystem } from '../src/index.ts';
import { openField, scaled } from './crowds/scenes.ts';
import { warmUp, wayfolkCrowd } from './crowds/wayfolk.ts';
import { alternate, printTable } from './measure.ts';

const scene = openField(scaled(10_000));
const all = Object.values(referenceSystems);
const sides = [[], ...all.map((system) => [system]), all].map((systems) => {
  const crowd = wayfolkCrowd(scene, systems.map(({ name }) => name).join(' and ') || 'none');
  for (const system of systems) replaceSystem(crowd.world, system);
  return warmUp(crowd, 10);
});
const times = alternate(sides, 40, 10);

printTable(
  `Reference systems in the open field, ${scene.positions.length} agents`,
  sides.map((side, index) => ({
    'swapped in': side.name,
    'median ms a step': times[index],
    "times the kernel's": times[index] / times[0],
    'mean speed': side.meanSpeed(),
  })),
);
