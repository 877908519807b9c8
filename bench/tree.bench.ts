// Propagates transforms over 100,000 moving nodes, beside three.js's updateMatrixWorld on the same trees.
import { Object3D } from 'three';
import {
  addAgents,
  addNode,
  createWorld,
  defineEvent,
  emit,
  on,
  type PoseOptions,
  reparent,
  step,
  type World,
} from '../src/index.ts';
import { createRandom, randf, randiRange } from '../src/math/random.ts';
import { propagateTransforms } from '../src/systems/tree/propagate.ts';
import { alternate, printTable } from './measure.ts';

const NODES = 100_000;
const AGENTS = 10_000;
const EVENTS = 10_000;
const ROUNDS = 60;
const BURST = 10;

const random = createRandom(1);

/** For each shape, the parent of the node at an index. Index 0 is the root. */
const SHAPES: Record<string, (index: number) => number> = {
  'one parent': () => 0,
  'four children each': (index) => (index - 1) >> 2,
  'chains of 10': (index) => (index % 10 === 1 ? 0 : index - 1),
  'random parents': (index) => randiRange(random, 0, index - 1),
};

function buildBoth(world: World, parentOf: (index: number) => number): { nodes: number[]; objects: Object3D[] } {
  const nodes = [world.root];
  const objects = [new Object3D()];
  for (let index = 1; index <= NODES; index++) {
    const [parent, scale] = [parentOf(index), 0.9 + 0.2 * randf(random)];
    const object = new Object3D();
    object.position.set(randf(random), randf(random), randf(random));
    object.rotation.set(randf(random), randf(random), randf(random));
    object.scale.setScalar(scale);
    objects[parent].add(object);
    objects.push(object);
    nodes.push(addNode(world, { parent: nodes[parent], position: object.position, rotation: object.quaternion, scale }));
  }
  return { nodes, objects };
}

function comparePropagation(shape: string): Record<string, string | number> {
  const world = createWorld({ capacity: NODES });
  const { nodes, objects } = buildBoth(world, SHAPES[shape]);
  const { LocalTransform, Transform } = world.components;
  const moveNodes = (): void => {
    for (let index = 1; index <= NODES; index++) LocalTransform.x[nodes[index]] += 0.01;
  };
  const moveObjects = (): void => {
    for (let index = 1; index <= NODES; index++) objects[index].position.x += 0.01;
  };
  const sides = [
    { name: 'Wayfolk', before: moveNodes, run: () => propagateTransforms(world) },
    { name: 'three.js', before: moveObjects, run: () => objects[0].updateMatrixWorld() },
  ];
  const [ours, theirs] = alternate(sides, ROUNDS, BURST);
  const gaps = nodes.map((node, index) => Math.abs(Transform.x[node] - objects[index].matrixWorld.elements[12]));
  const largestGap = gaps.reduce((a, b) => Math.max(a, b));
  return { tree: shape, 'Wayfolk ms': ours, 'three.js ms': theirs, 'times as fast': theirs / ours, 'largest gap': largestGap };
}

/** A crowd that walks across open ground, under a parent with this pose or else under none. */
function walkingCrowd(pose?: PoseOptions): World {
  const world = createWorld({ capacity: AGENTS + 1 });
  const parent = addNode(world, pose);
  const positions = Array.from({ length: AGENTS }, (_, index) => [index % 100, Math.floor(index / 100)]);
  const agents = addAgents(world, { positions, targets: positions.map(([x, y]) => [x + 500, y + (x % 3) * 100]) });
  if (pose) for (const agent of agents) reparent(world, agent, parent);
  return world;
}

function compareParents(): Record<string, string | number>[] {
  const poses = { none: undefined, shifted: { position: [3, 4] }, turned: { rotation: 1 } };
  const sides = Object.entries(poses).map(([name, pose]) => {
    const world = walkingCrowd(pose);
    return { name, run: () => step(world, 1 / 60) };
  });
  const times = alternate(sides, ROUNDS, BURST);
  return sides.map(({ name }, index) => ({ parent: name, ms: times[index], 'times as long': times[index] / times[0] }));
}

function timeDelivery(listener: 'none' | 'one for all' | 'one each'): Record<string, string | number> {
  const world = createWorld({ capacity: EVENTS });
  const ping = defineEvent('ping');
  const nodes = Array.from({ length: EVENTS }, () => addNode(world));
  let calls = 0;
  if (listener === 'one for all') on(world, ping, () => calls++);
  if (listener === 'one each') for (const entity of nodes) on(world, ping, () => calls++, { entity });
  const before = (): void => {
    for (const entity of nodes) emit(world, ping, entity);
  };
  const [ms] = alternate([{ name: listener, before, run: () => step(world, 1 / 60) }], ROUNDS);
  return { handlers: listener, 'calls a step': calls / ROUNDS, ms };
}

printTable('Propagating transforms over 100,000 moving nodes', Object.keys(SHAPES).map(comparePropagation));
printTable('A step of 10,000 agents under a parent that stands still', compareParents());
printTable('A step that delivers 10,000 events', (['none', 'one for all', 'one each'] as const).map(timeDelivery));
