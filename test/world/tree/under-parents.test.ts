import { describe, expect, it } from 'vitest';
import * as w from '../../../src/index.ts';
import { curve2d } from '../../../src/math/index.ts';
import { expectSurvivesSnapshot } from '../../support/snapshot.ts';

const QUARTER = Math.PI / 2;
const box = (x0: number, y0: number, x1: number, y1: number) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];
const near = (x: number, y: number, digits = 3) => ({ x: expect.closeTo(x, digits), y: expect.closeTo(y, digits) });
const where = (world: w.World, entity: number) => w.getGlobalTransform(world, entity).position;

function run(world: w.World, seconds: number, beforeStep?: () => void) {
  for (let i = 0; i < seconds * 30; i++) {
    beforeStep?.();
    w.step(world, 1 / 30);
  }
}

function under(world: w.World, parent: number, child: number) {
  w.addChild(world, parent, child);
  return child;
}

describe('an agent', () => {
  it('walks under a parent that stands still exactly as it does with none', () => {
    const [loose, held] = [false, true].map((hasParent) => {
      const world = w.createWorld({ capacity: 8 });
      w.addRegion(world, { walkable: [box(0, 0, 10, 10)], blocked: [box(4, 2, 6, 8)] });
      const agent = w.addAgent(world, { position: [1, 5], target: [9, 5] });
      const parent = w.addNode(world, { position: [3, 1], rotation: 1, scale: [2, -3] });
      if (hasParent) w.reparent(world, agent, parent);
      run(world, 5);
      const local = w.getTransform(world, agent).position;
      if (hasParent) expect(w.toGlobal(world, parent, local)).toMatchObject(near(where(world, agent).x, where(world, agent).y));
      return w.getGlobalTransform(world, agent);
    });
    expect(loose.position.x).toBeGreaterThan(5);
    expect(held).toEqual(loose);
  });

  it('is carried by its parent while it walks, and brings its own children along within the step', () => {
    const world = w.createWorld({ capacity: 8 });
    const raft = w.addNode(world);
    const agent = under(world, raft, w.addAgent(world));
    const torch = w.addNode(world, { parent: agent, position: [0, 0.5] });
    w.setVelocity(world, agent, [1, 0]);
    const drift = (subject: w.World) => {
      subject.components.Transform.y[raft] += 0.1;
    };
    run(world, 2, () => drift(world));
    expect([where(world, agent), where(world, torch)]).toMatchObject([near(2, 6), near(2, 6.5)]);
    expect(w.getTransform(world, agent).position).toMatchObject(near(2, 0));
    expectSurvivesSnapshot(world, { beforeStep: drift, steps: 5 });
  });

  it.each([
    { rotation: 1, scale: 2 },
    { rotation: { x: 0.3, y: -0.2, z: 0.5, w: 0.8 }, scale: 0.5 },
    { rotation: -2, scale: [2, -3] },
  ])('keeps its heading and its place on a parent that is shifted, under %j', (pose) => {
    const world = w.createWorld({ capacity: 8 });
    const raft = w.addNode(world, pose);
    const agent = w.addAgent(world, { target: [3, 4] });
    w.reparent(world, agent, raft);
    run(world, 1);
    const [{ x, y }, heading] = [where(world, agent), w.getGlobalRotation(world, agent)];
    w.translate(world, raft, [10, 0]);
    expect([where(world, agent), w.getGlobalRotation(world, agent)]).toMatchObject([near(x + 10, y), expect.closeTo(heading, 4)]);
    expect(heading).toBeCloseTo(Math.atan2(4, 3), 1);
  });

  it('adds its own move to that of a parent that moves by itself', () => {
    const world = w.createWorld({ capacity: 8 });
    const cart = w.addObstacle(world, { radius: 0.1, velocity: [0, 1] });
    const agent = under(world, cart, w.addAgent(world, { position: [20, 0] }));
    w.setVelocity(world, agent, [1, 0]);
    run(world, 2);
    expect(where(world, agent)).toMatchObject(near(22, 2));
  });

  it('can be moved by hand through either transform', () => {
    const world = w.createWorld({ capacity: 8 });
    const agent = under(world, w.addNode(world, { position: [10, 0] }), w.addAgent(world, { autoMove: false }));
    world.components.Transform.y[agent] = 3;
    run(world, 0.1);
    world.components.LocalTransform.x[agent] = 2;
    run(world, 0.1);
    expect(where(world, agent)).toMatchObject(near(12, 3));
  });

  it('rides a floor that slides with the same parent, and crosses it', () => {
    const world = w.createWorld({ capacity: 8 });
    const ship = w.addNode(world);
    under(world, ship, w.addRegion(world, { walkable: [box(0, 0, 10, 4)], blocked: [box(4, -1, 6, 2)] }));
    const [sailor, idler] = [
      [1, 1],
      [1, 3.5],
    ].map((position) => under(world, ship, w.addAgent(world, { position })));
    w.setTargetEntity(world, sailor, w.addNode(world, { parent: ship, position: [9, 1] }));
    run(world, 10, () => w.translate(world, ship, [0, 0.02]));
    expect(w.getTransform(world, idler).position).toMatchObject(near(1, 3.5, 1));
    expect(w.getTransform(world, sailor).position).toMatchObject(near(9, 1, 0));
  });

  it('stands still while its process mode says so', () => {
    const world = w.createWorld({ capacity: 8 });
    const ghost = under(world, w.addNode(world, { processMode: 'always' }), w.addAgent(world, { target: [9, 0] }));
    const mortal = w.addAgent(world, { position: [0, 9], target: [9, 9] });
    w.setPaused(world, true);
    run(world, 1);
    expect([where(world, ghost).x > 1, where(world, mortal).x]).toEqual([true, 0]);
    w.setPaused(world, false);
    run(world, 1);
    expect(where(world, mortal).x).toBeGreaterThan(1);
  });

  it('reports a lost target rather than chase the next owner of its id, which inherits nothing', () => {
    const world = w.createWorld({ capacity: 8 });
    const quarry = w.addAgent(world, { position: [9, 0], target: [30, 0] });
    const chaser = w.addAgent(world);
    w.setTargetEntity(world, chaser, quarry);
    run(world, 1);
    const heard: [string, number][] = [];
    for (const type of ['targetLost', 'targetReached', 'pathChanged'] as const)
      w.on(world, type, ({ entity }) => heard.push([type, entity]));
    w.emit(world, 'targetReached', quarry);
    w.free(world, quarry);
    const heir = w.addAgent(world, { position: [0, 20] });
    run(world, 2);
    expect([heir, heard]).toEqual([quarry, [['targetLost', chaser]]]);
    expect([where(world, heir), where(world, chaser).y]).toMatchObject([near(0, 20), expect.closeTo(0)]);
    expect(w.getCurrentNavigationPath(world, heir)).toEqual(
      w.getCurrentNavigationPath(world, w.addAgent(world, { position: [0, 20] })),
    );
  });

  it('can be sent back and forth from its arrival handler', () => {
    const world = w.createWorld({ capacity: 8 });
    const guard = w.addAgent(world, { target: [2, 0] });
    let legs = 0;
    w.on(world, 'targetReached', () => ++legs < 4 && w.setTarget(world, guard, [legs % 2 ? 0 : 2, 0]), { entity: guard });
    run(world, 12);
    expect(legs).toBe(4);
  });
});

describe('a path', () => {
  it('puts a follower that it is given on its curve at once, with its children', () => {
    const world = w.createWorld({ capacity: 8 });
    const curve = curve2d.create({ points: box(0, 0, 10, 10) });
    const follower = w.addPathFollow(world, { path: w.addPath(world, { curve }), progress: 2 });
    const flag = w.addNode(world, { parent: follower, position: [0, 1] });
    w.reparent(world, follower, w.addPath(world, { curve, position: [0, 50] }));
    expect([where(world, follower), where(world, flag)]).toMatchObject([near(2, 50), near(2, 51)]);
  });

  it('takes its followers along when its parent is moved, turned and scaled, and so does its duplicate', () => {
    const world = w.createWorld({ capacity: 8 });
    const top = w.addNode(world, { position: [100, 0], rotation: QUARTER, scale: 2 });
    const path = w.addPath(world, {
      parent: top,
      curve: curve2d.create({
        points: [
          [0, 0],
          [10, 0],
        ],
      }),
    });
    const follower = w.addPathFollow(world, { path, name: 'Cart', speed: 1 });
    run(world, 1);
    const copy = w.duplicate(world, top);
    w.setTransform(world, copy, { rotation: 0 });
    run(world, 2);
    expect([where(world, follower), where(world, w.findChild(world, copy, 'Cart', { owned: false }) as number)]).toMatchObject([
      near(100, 6),
      near(106, 0),
    ]);
  });
});

describe('a room under a parent', () => {
  function room(pose: w.PoseOptions) {
    const world = w.createWorld({ capacity: 16 });
    const top = w.addNode(world, pose);
    under(world, top, w.addRegion(world, { walkable: [box(0, 0, 10, 4)] }));
    under(world, top, w.addObstacle(world, { vertices: box(4, -1, 6, 3), carve: true }));
    return { world, top };
  }

  it('is moved, turned and scaled with it, at once', () => {
    const { world, top } = room({ position: [100, 0], rotation: QUARTER, scale: 2 });
    const way = () => w.findPath(world, w.toGlobal(world, top, [1, 1]), w.toGlobal(world, top, [9, 1])).points;
    expect(way()).toMatchObject([near(98, 2), near(94, 8), near(94, 12), near(98, 18)]);
    w.setTransform(world, top, { rotation: 0, scale: [-1, 3] });
    expect(way()).toMatchObject([near(99, 3), near(96, 9), near(94, 9), near(91, 3)]);
  });

  it('is sheared when turned under an uneven scale', () => {
    const { world, top } = room({ rotation: QUARTER / 2 });
    w.addChild(world, w.addNode(world, { scale: [2, 1] }), top);
    const corners = [
      [1, 1],
      [4, 3],
      [6, 3],
      [9, 1],
    ].map((point) => w.toGlobal(world, top, point));
    expect(w.findPath(world, corners[0], corners[3]).points).toMatchObject(corners.map(({ x, y }) => near(x, y, 2)));
  });

  it('works on as a duplicate, with its agent', () => {
    const { world, top } = room({});
    const walker = under(world, top, w.addAgent(world, { position: [1, 1] }));
    w.setTargetEntity(world, walker, w.addNode(world, { parent: top, position: [9, 1] }));
    run(world, 1);
    const copy = w.duplicate(world, top);
    w.teleport(world, copy, [0, 50]);
    w.free(world, top);
    expectSurvivesSnapshot(world, { steps: 5 });
    run(world, 10);
    expect(where(world, w.getChild(world, copy, 2))).toMatchObject(near(9, 51, 0));
  });

  it('goes on the copy of its map, if that is duplicated with it', () => {
    const world = w.createWorld({ capacity: 8 });
    const map = w.addMap(world);
    under(world, map, w.addRegion(world, { map, walkable: [box(0, 0, 10, 4)] }));
    const copy = w.duplicate(world, map);
    expect(w.getMapInfo(world, { map: copy })).toMatchObject({ regions: w.getChildren(world, copy), area: 40 });
  });
});

describe.each([
  ['in free space', false],
  ['on its deck', true],
])('agents that ride a ship with the node that they follow, %s', (_, hasDeck) => {
  it.each([1, 7])('stay finished and in their places, as a group of %i', (count) => {
    const world = w.createWorld({ capacity: 16 });
    const ship = w.addNode(world);
    if (hasDeck) w.addRegion(world, { parent: ship, walkable: [box(0, 0, 20, 8)] });
    const mast = w.addNode(world, { parent: ship, position: [12, 4] });
    const crew = Array.from({ length: count }, (_, i) => w.addAgent(world, { parent: ship, position: [8, 1 + i] }));
    for (const sailor of crew) w.setTargetEntity(world, sailor, mast);
    run(world, 15);
    let finishes = 0;
    w.on(world, 'navigationFinished', () => void finishes++);
    const places = crew.map((sailor) => w.getTransform(world, sailor).position);

    run(world, 10, () => (world.components.Transform.x[ship] += 0.1));
    expect(finishes).toBe(0);
    expect(crew.every((sailor) => w.isNavigationFinished(world, sailor))).toBe(true);
    expect(crew.map((sailor) => w.getTransform(world, sailor).position)).toMatchObject(places.map(({ x, y }) => near(x, y)));
  });
});
