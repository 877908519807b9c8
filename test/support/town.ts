// One small world that uses every feature, and the things that happen in it. A new feature belongs here too.
// It imports nothing of Node's or the test runner's, so that browsers can run it.
import { addComponent } from 'bitecs';
import * as wayfolk from '../../src/index.ts';
import { type Curve2D, createRandom, curve2d, randfRange } from '../../src/math/index.ts';

type World = wayfolk.World;

export const TIME_STEP = 0.1;

const box = (left: number, bottom: number, right: number, top: number): [number, number][] => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

export const Odometer = { name: 'Odometer', fields: { distance: 'f64', arrivals: { type: 'u16', default: 0 } } } as const;

const measureWalks: wayfolk.System = {
  name: 'measureWalks',
  run(world, dt) {
    const odometer = wayfolk.getColumns(world, Odometer);
    const { x, y } = world.components.Velocity;
    wayfolk.getPresence(world, odometer).forEach((has, id) => {
      if (has) odometer.distance[id] += Math.sqrt(x[id] * x[id] + y[id] * y[id]) * dt;
    });
  },
};

export const townSystems = [measureWalks];

const named = (world: World, name: string) => wayfolk.getNode(world, world.root, name);

function mount(world: World, name: string, entity: number) {
  wayfolk.addChild(world, world.root, entity);
  wayfolk.setName(world, entity, name);
  return entity;
}

/** A walled square with a muddy yard to the east, an island over a link, and a garden of tiles to the north. */
function addGround(world: World) {
  const walls = [
    [
      [20, 0],
      [20, 14],
    ],
  ] as const;
  wayfolk.addRegion(world, { walkable: [box(0, 0, 40, 30)], blocked: [box(8, 8, 12, 22), box(26, 12, 34, 16)], walls });
  mount(world, 'Yard', wayfolk.addRegion(world, { walkable: [box(40, 0, 48, 30)], travelCost: 3 }));
  const mesh = wayfolk.createNavMesh({
    vertices: [
      [0, -12, 0],
      [16, -12, 2],
      [16, -4, 2],
      [0, -4, 0],
    ],
    polygons: [[0, 1, 2, 3]],
  });
  wayfolk.addRegion(world, { mesh });
  mount(world, 'Ferry', wayfolk.addLink(world, { startPosition: [2, 1], endPosition: [2, -5, 0.25] }));

  const tileSet = wayfolk.createTileSet([{ navigation: 'cell' }, { collision: 'cell' }]);
  const tileMap = wayfolk.createTileMap({ tileSet, grid: { cellSize: [2, 2] } });
  for (let cell = 0; cell < 50; cell++) wayfolk.setCell(tileMap, 0, [cell % 10, Math.floor(cell / 10)], cell % 13 === 12 ? 1 : 0);
  mount(world, 'Garden', wayfolk.addTileMap(world, { tileMap, position: [0, 30] }));

  wayfolk.addSpeedArea(world, { vertices: box(14, 16, 18, 28), factor: 0.5 });
  mount(world, 'Gate', wayfolk.addObstacle(world, { vertices: box(-0.2, -4, 0.2, 4), position: [20, 18], carve: true }));
  wayfolk.addObstacle(world, { vertices: box(3, 12, 5, 14) });
  wayfolk.addObstacle(world, { position: [24, 3], radius: 0.8, velocity: [0.4, 0.2] });
}

function addPeople(world: World, crowdSize: number) {
  const random = createRandom(3);
  const scatter = (count: number, left: number, bottom: number, right: number, top: number) =>
    Array.from({ length: count }, () => ({ x: randfRange(random, left, right), y: randfRange(random, bottom, top) }));
  const odometer = wayfolk.defineComponent(world, Odometer);

  const crowd = { positions: scatter(crowdSize, 1, 1, 39, 29), targets: scatter(crowdSize, 1, 1, 47, 39), radius: 0.2 };
  for (const agent of wayfolk.addAgents(world, crowd)) addComponent(world, agent, odometer);
  wayfolk.addAgents(world, { positions: scatter(6, 1, 2, 5, 6), target: [12, -8, 1.5] });
  wayfolk.addAgents(world, { positions: scatter(4, 22, 20, 30, 28), target: [4, 4], radius: 0.6, avoidancePriority: 0.5 });
  wayfolk.addAgents(world, { positions: scatter(10, 14, 2, 18, 12), target: [30, 6], congestionWeight: 1 });
  const leaving = wayfolk.addAgents(world, { positions: scatter(12, 30, 1, 38, 10), model: 'pedestrian' });
  wayfolk.setExits(world, leaving, [box(36, 0, 40, 1), box(22, 0, 24, 1)]);
  wayfolk.setVelocity(world, wayfolk.addAgent(world, { position: [15, 25] }), [0.5, -0.3]);

  const sky = wayfolk.addMap(world);
  for (const x of [-3, 3]) wayfolk.addAgent(world, { map: sky, use3DAvoidance: true, position: [x, 0, 9], target: [-x, 0, 10] });

  const guide = mount(world, 'Guide', wayfolk.addAgent(world, { position: [2, 27], target: [44, 27] }));
  wayfolk.addNode(world, { parent: guide, name: 'Flag', position: [0.3, 0, 2], rotation: 0.4, groups: ['props'] });
  wayfolk.setMeta(world, guide, 'languages', ['en', 'sv']);
  wayfolk.setTargetEntity(world, wayfolk.addAgent(world, { position: [4, 24] }), guide);
  wayfolk.addTween(world, guide, { column: world.components.NavAgent.maxSpeed, to: 3, duration: 9, transition: 'sine' });
  wayfolk.addTimer(world, { parent: world.root, name: 'Bell', waitTime: 1.7, autostart: true });
}

/** A tram on a loop, which carries an obstacle through the crowd. */
function addTram(world: World) {
  const curve = curve2d.throughPoints(box(23, 19, 37, 27), { closed: true });
  const path = wayfolk.addPath(world, { parent: world.root, name: 'Tramway', curve });
  const tram = wayfolk.addPathFollow(world, { path, name: 'Tram', speed: 2 });
  wayfolk.addChild(world, tram, wayfolk.addObstacle(world, { radius: 0.7 }));
}

/** Handlers are code, so a loaded town needs them again. */
export function attachHandlers(world: World) {
  wayfolk.on(world, 'targetReached', ({ entity }) => {
    const odometer = wayfolk.getColumns(world, Odometer);
    if (!wayfolk.getPresence(world, odometer)[entity]) return;
    odometer.arrivals[entity]++;
    wayfolk.setTarget(world, entity, wayfolk.getRandomPoint(world, { radius: 0.2 }) ?? [1, 1]);
  });
  wayfolk.on(world, 'timeout', () => wayfolk.addAgent(world, { position: [18, 28], target: [38, 2] }));
}

export function createTown(crowdSize = 100) {
  const world = wayfolk.createWorld({ capacity: crowdSize + 200, seed: 11 });
  addGround(world);
  addPeople(world, crowdSize);
  addTram(world);
  wayfolk.addSystem(world, measureWalks, { after: 'move' });
  // So tight that there are searches in progress at most steps.
  wayfolk.setPlanningBudget(world, 3 * crowdSize);
  attachHandlers(world);
  return world;
}

function blockGarden(world: World) {
  const tileMap = wayfolk.getTileMap(world, named(world, 'Garden'));
  wayfolk.setCell(tileMap, 0, [4, 1], 1);
  wayfolk.updateTileMap(world, named(world, 'Garden'), tileMap);
}

const HAPPENINGS: Record<number, (world: World) => unknown> = {
  8: (world) => wayfolk.updateLink(world, named(world, 'Ferry'), { enabled: false }),
  16: (world) => wayfolk.updateLink(world, named(world, 'Ferry'), { enabled: true }),
  24: (world) => wayfolk.teleport(world, named(world, 'Gate'), [20, 26]),
  32: blockGarden,
  36: (world) => curve2d.setPointPosition(wayfolk.getCurve(world, named(world, 'Tramway')) as Curve2D, 0, [24, 21]),
  40: (world) => mount(world, 'Deputy', wayfolk.duplicate(world, named(world, 'Guide'))),
  48: (world) => wayfolk.setPaused(world, true),
  51: (world) => wayfolk.setPaused(world, false),
  56: (world) => wayfolk.updateRegion(world, named(world, 'Yard'), { travelCost: 0.5 }),
  64: (world) => wayfolk.queueFree(world, named(world, 'Guide')),
  72: (world) => wayfolk.free(world, named(world, 'Gate')),
};

/** Makes the change, if any, that is due before the next step. */
export function disturbTown(world: World) {
  HAPPENINGS[world.stepCount]?.(world);
}

export function runTown(world: World, steps: number) {
  for (let i = 0; i < steps; i++) {
    disturbTown(world);
    wayfolk.step(world, TIME_STEP);
  }
  return world;
}

export function loadTown(snapshot: Uint8Array) {
  const world = wayfolk.loadWorld(snapshot, { systems: townSystems });
  attachHandlers(world);
  return world;
}
