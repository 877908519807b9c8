// What games add to a crowd, each against the plain city on one thread: mixed agents and discs, births and deaths, and
// pedestrians.
import { addAgent, free } from '../src/index.ts';
import { createRandom, randiRange } from '../src/math/random.ts';
import { city, mixedCity, type Scene, scaled } from './crowds/scenes.ts';
import { type WayfolkCrowd, wayfolkCrowd } from './crowds/wayfolk.ts';
import { describeSteps, mean, printTable, timeInTurns } from './measure.ts';

const STEPS = 200;
const BURST = 10;
const TURNOVER = scaled(20);

/** Before each step, and timed with it, some agents are freed and as many new ones start from the scene's places. */
function withTurnover(scene: Scene): WayfolkCrowd {
  const crowd = wayfolkCrowd(scene, `${TURNOVER} spawns and deaths a step`);
  const agents = [...crowd.agents];
  const random = createRandom(1);
  const pick = (): number => randiRange(random, 0, agents.length - 1);
  function run(): void {
    for (let count = 0; count < TURNOVER; count++) {
      const place = pick();
      free(crowd.world, agents[place]);
      agents[place] = addAgent(crowd.world, { ...scene.agent, position: scene.positions[pick()], target: scene.targets[pick()] });
    }
    crowd.run();
  }
  return { ...crowd, agents, run };
}

const plain = city(scaled(10_000));
const startAll = (plain: Scene, mixed: Scene): WayfolkCrowd[] => [
  wayfolkCrowd(plain, 'plain'),
  wayfolkCrowd(mixed, 'mixed'),
  withTurnover(plain),
  wayfolkCrowd({ ...plain, agent: { ...plain.agent, model: 'pedestrian' } }, 'pedestrians'),
];

// Whichever side ran first would otherwise pay for compiling the code that all share.
for (const crowd of startAll(city(scaled(1000)), mixedCity(scaled(1000)))) for (let done = 0; done < 100; done++) crowd.run();

const sides = startAll(plain, mixedCity(scaled(10_000)));
for (const stretch of ['first', 'next']) {
  const times = timeInTurns(sides, STEPS, BURST);
  printTable(
    `The city, ${plain.positions.length} agents, the ${stretch} ${STEPS} steps`,
    sides.map(({ name, meanSpeed }, side) => ({
      crowd: name,
      ...describeSteps(times[side]),
      "times the plain city's mean": mean(times[side]) / mean(times[0]),
      'mean speed': meanSpeed(),
    })),
  );
}
