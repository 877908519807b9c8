import { addComponent, hasComponent, removeComponent, removeEntity } from 'bitecs';
import { describe, expect, it } from 'vitest';
import * as w from '../../../src/index.ts';
import { curve2d } from '../../../src/math/index.ts';
import { expectRefusal } from '../../support/refusal.ts';

describe("bitECS's own calls", () => {
  it.each(['root', 'defaultMap'] as const)('cannot remove world.%s', (name) => {
    const world = w.createWorld({ capacity: 4 });
    const child = w.addNode(world, { parent: world.root });
    expectRefusal(world, () => removeEntity(world, world[name]), 'invalid-argument', /cannot be freed/);
    expect([w.isAlive(world, world[name]), w.getChildren(world, world.root)]).toEqual([true, [child]]);
  });

  it('leave nothing of the tree on an entity that loses Node', () => {
    const world = w.createWorld({ capacity: 4 });
    const child = w.addNode(world, { parent: w.addNode(world, { processMode: 'disabled' }) });
    removeComponent(world, child, world.components.Node);
    expect([hasComponent(world, child, world.components.LocalTransform), w.canProcess(world, child)]).toEqual([false, true]);
  });
});

describe('a tween', () => {
  const world = w.createWorld({ capacity: 4 });
  const { NavAgent, Transform } = world.components;
  const { level } = w.defineComponent(world, { name: 'Mood', fields: { level: 'u8' } });
  const agent = w.addAgent(world);
  const refuse = (options: Omit<w.TweenOptions, 'duration'>, message: RegExp) =>
    expectRefusal(world, () => w.addTween(world, agent, { duration: 1, ...options }), 'invalid-argument', message);

  it('is refused a column that holds no quantity', () => {
    for (const column of [NavAgent.status, NavAgent.map, NavAgent.navigationLayers]) refuse({ column, to: 1 }, /quantity/);
  });

  it('is refused a value that the column cannot take', () => {
    addComponent(world, agent, w.getColumns(world, { name: 'Mood', fields: {} }));
    refuse({ column: NavAgent.radius, to: -1 }, /to must be/);
    refuse({ column: NavAgent.maxSpeed, from: -1, to: 1 }, /from must be/);
    refuse({ column: level, to: 256 }, /fits in u8/);
    refuse({ column: Transform.sx, to: 1e39 }, /fits in f32/);
  });
});

describe('data that a snapshot could not hold', () => {
  const cycle: { self?: object } = {};
  cycle.self = cycle;

  it.each([() => 0, new Date(0), 1n, Symbol('mark'), /a/, cycle])('is refused as details and as metadata: %#', (value) => {
    const world = w.createWorld({ capacity: 4 });
    const noted = w.defineEvent<{ value: unknown }>('noted');
    expectRefusal(world, () => w.emit(world, noted, world.root, { value }), 'invalid-argument', /plain data/);
    expectRefusal(world, () => w.setMeta(world, world.root, 'note', [value]), 'invalid-argument', /plain data/);
  });

  it('cannot be slipped into an event after it was emitted', () => {
    const world = w.createWorld({ capacity: 4 });
    const noted = w.defineEvent<{ list: unknown[] }>('noted');
    const list: unknown[] = [1];
    w.emit(world, noted, world.root, { list });
    list.push(() => 0);
    w.step(world, 1);
    expect(w.getEvents(world, noted).details).toEqual([{ list: [1] }]);
  });
});

it.each(['null', '"7"', '{}'])('a curve from JSON with a coordinate of %s is refused', (coordinate) => {
  const world = w.createWorld({ capacity: 4 });
  const curve = JSON.parse(JSON.stringify(curve2d.create({ points: [{ x: 1, y: 7 }] })).replace('7', coordinate));
  expect(() => curve2d.getBakedLength(curve)).toThrow(/points\[0\]/);
  expectRefusal(world, () => w.addPath(world, { curve }), 'invalid-argument', /points\[0\]/);
});
