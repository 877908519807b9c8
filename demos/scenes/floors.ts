import { addLink, addRegion, createWorld, on, step, updateLink, type World } from 'wayfolk';
import { scatterAgents, wander } from './roaming.ts';
import type { Scene } from './scene.ts';

const DECK = 4;
const LANDING = DECK / 2;
const AGENTS = 140;
const TIME_STEP = 1 / 30;

/** Each is a region of rectangles: from x, from y, to x, to y, and the heights at the two values of y. */
const REGIONS = {
  westYard: [[0, 0, 18, 20, 0, 0]],
  eastYard: [[22, 0, 40, 20, 0, 0]],
  bridge: [[6, 11, 34, 16, DECK, DECK]],
  ramp: [
    [0, 20, 4, 25, 0, LANDING],
    [0, 25, 10, 28, LANDING, LANDING],
    [6, 16, 10, 25, DECK, LANDING],
  ],
};

const LINKS = {
  ferry: { startPosition: [17.5, 4, 0], endPosition: [22.5, 4, 0] },
  lift: { startPosition: [37.5, 13.5, 0], endPosition: [33.5, 13.5, DECK] },
  slide: { startPosition: [27, 11.5, DECK], endPosition: [27, 6, 0], bidirectional: false },
};

function addSlabs(world: World, slabs: number[][]): void {
  const vertices = slabs.flatMap(([x0, y0, x1, y1, z0, z1]) => [
    [x0, y0, z0],
    [x1, y0, z0],
    [x1, y1, z1],
    [x0, y1, z1],
  ]);
  const polygons = slabs.map((_, slab) => [0, 1, 2, 3].map((corner) => 4 * slab + corner));
  addRegion(world, { mesh: { vertices, polygons } });
}

export const floors: Scene = {
  title: 'Links and floors',
  summary:
    'A bridge spans two yards, and people pass beneath it. Links join what the ground does not. ' +
    'Those who are up high are orange.',
  speed: 2,
  start(panel) {
    const world = createWorld({ capacity: 256 });
    for (const slabs of Object.values(REGIONS)) addSlabs(world, slabs);
    for (const [name, options] of Object.entries(LINKS)) {
      const link = addLink(world, options);
      panel.toggle({
        key: name,
        label: `The ${name} is open`,
        initial: true,
        apply: (enabled) => updateLink(world, link, { enabled }),
      });
    }

    const agents = scatterAgents(world, AGENTS, { radius: 0.3 });
    for (const agent of agents) wander(world, agent);
    on(world, 'navigationFinished', ({ entity }) => wander(world, entity));
    let crossings = 0;
    on(world, 'linkExited', () => crossings++);

    const floorOf: number[] = [];
    const sortByFloor = (): void => {
      for (const agent of agents) floorOf[agent] = world.components.Transform.z[agent] > LANDING ? 1 : 0;
    };
    sortByFloor();

    return {
      world,
      timeStep: TIME_STEP,
      view: { agents: 'group', groups: floorOf },
      step() {
        step(world, TIME_STEP);
        sortByFloor();
      },
      status: () => `${agents.length} agents, ${crossings} links crossed`,
      labels: () => [
        { text: 'ferry', at: [20, 4], heights: [0] },
        { text: 'lift', at: [35.5, 13.5], heights: [0, DECK] },
        { text: 'slide', at: [29, 10], heights: [0, DECK] },
        { text: 'ramp', at: [5, 28], heights: [0, DECK] },
        { text: 'bridge', at: [20, 15.5], heights: [DECK] },
      ],
    };
  },
};
