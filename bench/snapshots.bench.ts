// Saving, hashing, rolling back and loading the city, against one step of it.
import { hashWorld, loadWorld, restoreWorld, saveWorld, step } from '../src/index.ts';
import { city, scaled } from './crowds/scenes.ts';
import { warmUp, wayfolkCrowd } from './crowds/wayfolk.ts';
import { alternate, printTable } from './measure.ts';

const scene = city(scaled(10_000));
const { world, run } = warmUp(wayfolkCrowd(scene));
const snapshot = saveWorld(world);

const sides = [
  { name: 'step', run },
  { name: 'saveWorld', run: () => saveWorld(world) },
  { name: 'hashWorld', run: () => hashWorld(world) },
  {
    name: 'restoreWorld and a step',
    run() {
      restoreWorld(world, snapshot);
      run();
    },
  },
  { name: 'loadWorld and a step', run: () => step(loadWorld(snapshot), scene.timeStep) },
];
const times = alternate(sides, 20, 5);

printTable(
  `Snapshots of the city, ${scene.positions.length} agents, ${Math.round(snapshot.length / scene.positions.length)} B each`,
  sides.map(({ name }, index) => ({ call: name, 'median ms': times[index], 'in steps': times[index] / times[0] })),
);
