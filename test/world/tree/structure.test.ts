import { addEntity, hasComponent, removeComponent, removeEntity } from 'bitecs';
import { describe, expect, it } from 'vitest';
import * as w from '../../../src/index.ts';
import { expectRefusal } from '../../support/refusal.ts';

function house() {
  const world = w.createWorld({ capacity: 32 });
  const level = w.addNode(world, { name: 'Level', parent: world.root });
  const room = w.addNode(world, { name: 'Room', parent: level, owner: level });
  const door = w.addNode(world, { name: 'Door', parent: room, owner: level });
  const lamp = w.addNode(world, { name: 'Lamp', parent: room });
  return { world, level, room, door, lamp };
}

describe('edits', () => {
  it('refuse a cycle, a dead parent and other misuse, and change nothing', () => {
    const { world, level, room, door, lamp } = house();
    const [loose, dead] = [w.addNode(world), w.addNode(world)];
    w.free(world, dead);
    expectRefusal(world, () => w.reparent(world, level, door), 'invalid-argument', /cycle/);
    expectRefusal(world, () => w.addChild(world, loose, loose), 'invalid-argument', /itself/);
    expectRefusal(world, () => w.addChild(world, dead, loose), 'dead-entity', /parent must be a live entity/);
    expectRefusal(world, () => w.addNode(world, { parent: dead }), 'dead-entity', /parent/);
    expectRefusal(world, () => w.reparent(world, door, dead), 'dead-entity', /parent/);
    expectRefusal(world, () => w.addChild(world, level, door), 'invalid-argument', /use reparent/);
    expectRefusal(world, () => w.addChild(world, loose, world.root), 'invalid-argument', /root/);
    expectRefusal(world, () => w.removeChild(world, level, door), 'invalid-argument', /a child of/);
    expectRefusal(world, () => w.moveChild(world, room, door, 2), 'invalid-argument', /from -2 to 1/);
    expectRefusal(world, () => w.addSibling(world, world.root, loose), 'invalid-argument', /with a parent/);
    expectRefusal(world, () => w.replaceBy(world, loose, loose), 'invalid-argument', /replacement/);
    expectRefusal(world, () => w.setOwner(world, door, lamp), 'invalid-argument', /ancestor/);
    expectRefusal(world, () => w.addNode(world, { parent: room, scale: Number.NaN }), 'invalid-argument', /scale/);
    expectRefusal(world, () => w.addNode(world, { script: { raedy() {} } as never }), 'invalid-argument', /mean "ready"/);
    expectRefusal(world, () => w.queueFree(world, world.root), 'invalid-argument', /root/);
  });

  it('give an agent no tree components until it needs them', () => {
    const { world, room } = house();
    const { Node, LocalTransform } = world.components;
    const agent = w.addAgent(world);
    expect([hasComponent(world, agent, Node), hasComponent(world, agent, LocalTransform)]).toEqual([false, false]);
    w.addChild(world, room, agent);
    expect(hasComponent(world, agent, LocalTransform)).toBe(true);
    w.removeChild(world, room, agent);
    expect(hasComponent(world, agent, LocalTransform)).toBe(false);
  });

  it('take a bare bitECS entity as a parent or a child', () => {
    const { world, room } = house();
    const [upper, lower] = [addEntity(world), addEntity(world)];
    w.addChild(world, upper, lower);
    w.addChild(world, room, upper);
    expect(w.getPath(world, lower)).toBe(`/root/Level/Room/@${upper}/@${lower}`);
  });

  it('keep internal children at the ends and out of lists', () => {
    const { world, room, door, lamp } = house();
    const [front, back, late] = [w.addNode(world), w.addNode(world), w.addNode(world)];
    w.addChild(world, room, back, { internal: 'back' });
    w.addChild(world, room, front, { internal: 'front' });
    w.addChild(world, room, late);
    w.moveChild(world, room, door, -1);
    w.moveChild(world, room, late, 0);
    expect(w.getChildren(world, room, { includeInternal: true })).toEqual([front, late, lamp, door, back]);
    expect(w.getChildren(world, room)).toEqual([late, lamp, door]);
    expect([w.getChild(world, room, -1), w.getIndex(world, lamp), w.getIndex(world, back)]).toEqual([door, 1, -1]);
  });

  it('hand groups to a replacement on request', () => {
    const { world, room, door } = house();
    w.addToGroup(world, room, 'lit');
    const hall = w.addNode(world, { name: 'Room' });
    w.replaceBy(world, room, hall, { keepGroups: true });
    expect([w.getPath(world, door), w.getGroups(world, hall)]).toEqual(['/root/Level/Room/Door', ['lit']]);
    expect([w.isAlive(world, room), w.getChildCount(world, room)]).toEqual([true, 0]);
  });

  it('leave nothing of a freed node to the next owner of its id', () => {
    const { world, level, room } = house();
    w.addToGroup(world, room, 'lit');
    w.setMeta(world, room, 'floor', 2);
    w.updateNode(world, room, { processMode: 'disabled', processPriority: 3, script: {} });
    w.queueFree(world, room);
    removeEntity(world, room);
    const heir = w.addAgent(world);
    w.step(world, 0.1);
    expect(heir).toBe(room);
    expect([w.getParent(world, heir), w.getChildren(world, heir), w.getChildren(world, level)]).toEqual([undefined, [], []]);
    expect([w.getName(world, heir), w.getGroups(world, heir), w.getMetaList(world, heir)]).toEqual([`@${heir}`, [], []]);
    expect(w.getNodeSettings(world, heir)).toMatchObject({ processMode: 'inherit', processPriority: 0, script: null });
    expect([w.isInsideTree(world, heir), w.canProcess(world, heir)]).toEqual([false, true]);
  });

  it('leave no link to an entity that loses its Node component', () => {
    const { world, level, room, door } = house();
    removeComponent(world, room, world.components.Node);
    expect([w.getChildren(world, level), w.isAlive(world, door)]).toEqual([[], false]);
  });

  it('build a long chain from the bottom up, where each node keeps its place', () => {
    const DEPTH = 30_000;
    const world = w.createWorld({ capacity: DEPTH });
    const tip = w.addNode(world);
    let top = tip;
    for (let i = 1; i < DEPTH; i++) {
      const above = w.addNode(world, { position: [0.1 * i, 0.7] });
      w.reparent(world, top, above);
      top = above;
    }
    w.translate(world, top, [0, 5]);
    expect(w.getGlobalTransform(world, tip).position).toMatchObject({ x: expect.closeTo(0, 6), y: expect.closeTo(5, 6) });
  });

  it('handle a chain 100,000 deep', () => {
    const DEPTH = 100_000;
    const world = w.createWorld({ capacity: 2 * DEPTH });
    const top = w.addNode(world, { name: 'n' });
    let tip = top;
    for (let i = 1; i < DEPTH; i++) tip = w.addNode(world, { name: 'n', parent: tip, position: [1, 0] });
    w.addChild(world, world.root, top);
    world.components.LocalTransform.y[top] = 7;
    w.updateNode(world, top, { processMode: 'disabled' });
    w.step(world, 0.1);
    expect(w.getGlobalTransform(world, tip).position).toEqual({ x: DEPTH - 1, y: 7, z: 0 });
    expect(w.canProcess(world, tip)).toBe(false);
    expect(w.getNode(world, top, w.getPath(world, tip))).toBe(tip);
    expect(w.getTreeString(world, top).endsWith('n (depth 99999)')).toBe(true);
    expect(w.findChildren(world, w.duplicate(world, top), 'n', { owned: false })).toHaveLength(DEPTH - 1);
    expect(() => w.reparent(world, top, tip)).toThrow(/cycle/);
    w.free(world, top);
    expect(w.isAlive(world, tip)).toBe(false);
  });
});

describe('names and paths', () => {
  it('number namesakes, and reuse a number that has come free', () => {
    const { world, room, door } = house();
    const add = (name: string) => w.getName(world, w.addNode(world, { name, parent: room }));
    expect(['Door', 'Door', 'Door2', 'Key09', 'Key09', 'a/b.c'].map(add)).toEqual([
      'Door2',
      'Door3',
      'Door4',
      'Key09',
      'Key10',
      'a_b_c',
    ]);
    w.free(world, w.getNode(world, room, 'Door2'));
    expect([add('Door'), w.setName(world, door, 'Lamp'), add('Door')]).toEqual(['Door2', 'Lamp2', 'Door']);
  });

  it('follow relative and absolute paths', () => {
    const { world, level, room, door, lamp } = house();
    const paths = ['../Door', '/root/Level', '.', '..', './../../Room/Door/', '/root'];
    expect(paths.map((path) => w.getNode(world, lamp, path))).toEqual([door, level, lamp, room, door, world.root]);
    expect([door, level, lamp].map((to) => w.getPathTo(world, lamp, to))).toEqual(['../Door', '../..', '.']);
    const unnamed = w.addNode(world, { parent: room });
    expect(w.getNode(world, door, w.getPathTo(world, door, unnamed))).toBe(unnamed);
    expect([w.isGreaterThan(world, lamp, door), w.isGreaterThan(world, room, door)]).toEqual([true, false]);
    expect([w.isAncestorOf(world, level, door), w.isAncestorOf(world, door, door)]).toEqual([true, false]);
  });

  it('say where a bad path breaks off', () => {
    const { world, level } = house();
    expectRefusal(
      world,
      () => w.getNode(world, level, 'Room/Dor'),
      'not-found',
      /"Room" has no child "Dor"; did you mean "Door"/,
    );
    expectRefusal(world, () => w.getNode(world, level, '../..'), 'not-found', /"root" has no parent/);
    expectRefusal(world, () => w.getNode(world, level, '/Level'), 'not-found', /starts with \/root/);
    expectRefusal(world, () => w.getNode(world, level, ''), 'invalid-argument', /path/);
    expect(['/', 'Attic', '@0', '@x'].map((path) => w.getNodeOrNull(world, level, path))).toEqual([null, null, null, null]);
    const loose = w.addNode(world);
    expectRefusal(world, () => w.getPath(world, loose), 'invalid-state', /not inside the tree/);
    expectRefusal(world, () => w.getPathTo(world, level, loose), 'invalid-argument', /in common/);
  });

  it('search by wildcard', () => {
    const { world, level, room, door, lamp } = house();
    expect(w.findChildren(world, level, '?oo*')).toEqual([room, door]);
    expect(w.findChild(world, level, '*m*p')).toBeUndefined();
    expect(w.findChildren(world, level, '*')).toEqual([room, door]);
    expect(w.findChildren(world, level, '*', { recursive: false })).toEqual([room]);
    expect([w.findChild(world, level, '*m*p', { owned: false }), w.findChild(world, level, 'lamp', { owned: false })]).toEqual([
      lamp,
      undefined,
    ]);
    expect([w.findParent(world, door, 'L*'), w.findParent(world, door, 'Door')]).toEqual([level, undefined]);
    w.setName(world, lamp, 'a'.repeat(200));
    expect(w.findChild(world, level, `${'*a'.repeat(50)}b`)).toBeUndefined();
  });

  it('draw the tree', () => {
    const { world, level } = house();
    w.addNode(world, { name: 'Yard', parent: level });
    expect(w.getTreeString(world, level)).toBe('Level\n├─ Room\n│  ├─ Door\n│  └─ Lamp\n└─ Yard');
  });
});

describe('duplicate', () => {
  it('copies groups, scripts, handlers and metadata, each unless told not to', () => {
    const { world, room, door } = house();
    const [script, heard] = [{}, [] as number[]];
    w.addToGroup(world, door, 'doors');
    w.updateNode(world, door, { script });
    w.setMeta(world, door, 'keys', ['brass']);
    w.on(world, 'renamed', ({ entity }) => heard.push(entity), { entity: door });
    const full = w.getNode(world, w.duplicate(world, room), 'Door');
    const bare = w.duplicate(world, door, { groups: false, scripts: false, signals: false });
    for (const copy of [full, bare]) w.setName(world, copy, 'Gate');
    w.step(world, 0.1);
    expect([heard, w.getNodesInGroup(world, 'doors')]).toEqual([[full], [door, full]]);
    expect([full, bare].map((copy) => w.getNodeSettings(world, copy).script)).toEqual([script, null]);
    (w.getMeta(world, bare, 'keys') as string[]).push('iron');
    expect(w.getMeta(world, bare, 'keys')).toEqual(['brass']);
  });

  it('copies nothing if not all of it fits', () => {
    const { world, level } = house();
    for (let i = 0; i < 25; i++) w.addNode(world);
    expectRefusal(world, () => w.duplicate(world, level), 'capacity', /room for 3 more entities, not 4/);
  });
});
