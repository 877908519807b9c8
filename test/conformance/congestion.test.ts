import { expect, test } from 'vitest';
import { addAgents, addRegion, createWorld, free, on, setExits } from '../../src/index.ts';
import { record, run } from '../support/navigation.ts';
import { box } from '../support/surfaces.ts';

const COUNT = 1200;

/** A crowd before three parallel streets 3 m wide, of which the middle one leads straight to the exit. */
function clearThreeStreets({ model, length }, congestionWeight: number) {
  const [streetEnd, floorEnd] = [40 + length, 40 + 2 * length];
  const world = createWorld({ capacity: COUNT + 8 });
  const blocked = [
    [0, 6.5],
    [9.5, 18.5],
    [21.5, 30.5],
    [33.5, 40],
  ].map(([low, high]) => box(40, streetEnd, low, high));
  addRegion(world, { walkable: [box(0, floorEnd, 0, 40)], blocked });
  const positions = Array.from({ length: COUNT }, (_, at) => [2 + 0.8 * (at % 40), 8.4 + 0.8 * Math.floor(at / 40)]);
  const agents = addAgents(world, { positions, model, radius: 0.25, maxSpeed: 1.4, congestionWeight });
  setExits(world, agents, [box(floorEnd - 3, floorEnd, 18, 22)]);
  const changes = record(world, 'pathChanged');
  let out = 0;
  on(world, 'exitReached', ({ entity }) => {
    out++;
    free(world, entity);
  });
  return { seconds: run(world, 600, () => out === COUNT, 0.1), routesEach: changes.length / COUNT };
}

// No choice of street shortens the walk itself. ORCA's queues are brief, so with long streets that would be most of its time.
test.each([
  { model: 'pedestrian', length: 30 },
  { model: 'orca', length: 10 },
])('a crowd of the $model model that minds queues splits over three streets, and does not swing between them', (streets) => {
  const [plain, minding] = [0, 1].map((weight) => clearThreeStreets(streets, weight));
  expect(plain.seconds).toBeLessThan(600);
  expect(minding.seconds).toBeLessThan(0.6 * plain.seconds);
  expect(minding.routesEach).toBeLessThan(2);
});
