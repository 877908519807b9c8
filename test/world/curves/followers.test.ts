import { addComponent, removeComponent } from 'bitecs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  addAgent,
  addChild,
  addNode,
  addObstacle,
  addPath,
  addPathFollow,
  createWorld,
  duplicate,
  free,
  getCurve,
  hashWorld,
  isAlive,
  on,
  reparent,
  setPaused,
  setTargetEntity,
  step,
  updateObstacle,
  updatePath,
  updatePathFollow,
} from '../../../src/index.ts';
import { basis, correctPosture, curve2d, curve3d, quat, vec2, vec3 } from '../../../src/math/index.ts';
import { readPose } from '../../../src/systems/tree/pose.ts';
import { between, expectFinite, expectNear, forAll } from '../../support/arbitraries.ts';
import { expectSurvivesSnapshot } from '../../support/snapshot.ts';

const at = vec3.create;
const SINGLE = 1e-5;
const RING = [at(0, 0, 0), at(10, 0, 0), at(10, 5, 10), at(3, 8, 6), at(0, -2, 10)];
const line = () =>
  curve2d.create({
    points: [
      [0, 0],
      [10, 0],
    ],
  });
const square = () =>
  curve2d.create({
    points: [
      [0, 0],
      [10, 0],
      [10, 10],
      [0, 10],
    ],
    closed: true,
  });

function setUp(curve, settings = {}, up: 'y' | 'z' = 'z') {
  const world = createWorld({ capacity: 32, up });
  const path = addPath(world, { curve });
  const follower = addPathFollow(world, { path, ...settings });
  const pose = (entity = follower) => readPose(world.components.Transform, entity);
  const facing = () => quat.xform(pose().rotation, up === 'z' ? vec3.RIGHT : vec3.FORWARD);
  const events = [];
  on(world, 'lapCompleted', ({ laps }) => events.push([world.stepCount, laps]));
  on(world, 'endReached', ({ atStart }) => events.push([world.stepCount, atStart ? 'start' : 'end']));
  const run = (steps: number, dt = 1) => {
    for (let i = 0; i < steps; i++) step(world, dt);
  };
  return { world, path, follower, pose, facing, events, run, columns: world.components.PathFollow };
}

describe('progress', () => {
  test('grows by speed, and the ratio with it', () => {
    const { follower, columns, pose, run } = setUp(line(), { speed: 2 });
    run(2);
    expectNear([columns.progress[follower], columns.progressRatio[follower], pose().position], [4, 0.4, at(4)]);
  });

  test('wraps with a loop, where whole laps land on the end', () => {
    const { world, follower, pose } = setUp(line());
    const placeAt = (progressRatio) => [updatePathFollow(world, follower, { progressRatio }), pose().position.x][1];
    expectNear([0, 1, 2, -1, 1.25, -0.25].map(placeAt), [0, 10, 10, 10, 2.5, 7.5]);
  });

  test.each([
    [
      { speed: 5 },
      [
        [2, 1],
        [4, 1],
      ],
    ],
    [
      { speed: -5 },
      [
        [2, -1],
        [4, -1],
      ],
    ],
    [
      { speed: 3, progress: 9 },
      [
        [1, 1],
        [4, 1],
      ],
    ],
    [
      { speed: 25 },
      [
        [1, 2],
        [2, 3],
        [3, 2],
        [4, 3],
        [5, 2],
      ],
    ],
    [{ speed: 4, loop: false }, [[3, 'end']]],
    [{ speed: -5, loop: false, progressRatio: 1 }, [[2, 'start']]],
    [{ speed: -1, loop: false }, []],
    [{ progress: 25 }, []],
  ])('raises each lap and end once: %o', (settings, wanted) => {
    const { events, run } = setUp(line(), settings);
    run(5);
    expect(events).toEqual(wanted);
  });

  test('can be written to its column, even out of range or as NaN', () => {
    const { follower, columns, pose, events, run } = setUp(line());
    for (const [progress, speed, wanted] of [
      [13, 0, 3],
      [Number.NaN, 1, 1],
      [4, Number.NaN, 4],
      [4, Infinity, 4],
    ]) {
      columns.progress[follower] = progress;
      columns.speed[follower] = speed;
      run(1);
      expectNear(pose().position, at(wanted));
    }
    expect(events).toEqual([]);
  });

  test('stands still while paused, unless its process mode says otherwise', () => {
    const { world, path, pose, run } = setUp(line(), { speed: 1 });
    const always = addPathFollow(world, { path, speed: 1, processMode: 'always' });
    setPaused(world, true);
    run(3);
    expectNear([pose().position.x, pose(always).position.x], [0, 3]);
  });
});

describe('the pose', () => {
  test.each(['y', 'z'] as const)('at the very end is exact and faces forward, in any order of visits, with %s up', (up) => {
    const { world, follower, pose, facing } = setUp(curve3d.create({ points: [at(), at(10)] }), { loop: false }, up);
    for (const progressRatio of [1, 0.999, 1, 0, 1]) {
      updatePathFollow(world, follower, { progressRatio });
      expectNear(facing(), vec3.RIGHT, SINGLE);
    }
    expect(pose().position).toEqual(at(10));
  });

  test("is the curve's own frame under the mode's correction, however the follower got there", () => {
    const curve = curve3d.throughPoints(RING, { closed: true });
    const { world, follower, columns, pose, run } = setUp(curve, { speed: 7 }, 'y');
    forAll([between(0, 1), fc.constantFrom('none', 'y', 'xy', 'xyz', 'oriented')], (progressRatio, rotationMode) => {
      updatePathFollow(world, follower, { progressRatio, rotationMode });
      run(1);
      const wanted = correctPosture(curve3d.sampleBakedWithRotation(curve, columns.progress[follower], true), rotationMode);
      expectNear([basis.fromQuaternion(pose().rotation), pose().position], wanted, 0.01);
    });
  });

  test('rolls by the tilt and turns about for a model front', () => {
    const points = [
      { position: at(), tilt: Math.PI / 2 },
      { position: at(10), tilt: Math.PI / 2 },
    ];
    const { world, follower, pose } = setUp(curve3d.create({ points }), { progress: 5 }, 'y');
    expectNear(basis.fromQuaternion(pose().rotation), [at(0, -1), at(0, 0, 1), at(-1)], SINGLE);
    updatePathFollow(world, follower, { tiltEnabled: false, useModelFront: true });
    expectNear(basis.fromQuaternion(pose().rotation), [at(0, 0, -1), at(0, 1), at(1)], SINGLE);
  });

  test('on a 3D curve stands upright where Z is up, with offsets to the right and upward', () => {
    const { pose } = setUp(curve3d.create({ points: [at(), at(0, 10)] }), { progress: 5, hOffset: 1, vOffset: 2 });
    expectNear([basis.fromQuaternion(pose().rotation), pose().position], [at(0, 1), at(-1), at(0, 0, 1), at(1, 5, 2)], SINGLE);
  });

  test('on a 2D curve lies on the ground where Y is up', () => {
    const { world, follower, pose, facing } = setUp(square(), { progress: 15, hOffset: 1, vOffset: 2 }, 'y');
    expectNear([pose().position, facing()], [at(8, 0, 6), at(0, 0, 1)], SINGLE);
    updatePathFollow(world, follower, { rotates: false });
    expectNear([pose().position, pose().rotation], [at(11, 0, 7), quat.IDENTITY], SINGLE);
  });

  test('keeps a rotation and a scale of its own if it does not turn with the curve', () => {
    const { pose, facing, run } = setUp(square(), { speed: 12, rotates: false, rotation: Math.PI, scale: 2 });
    run(1);
    expectNear([pose().position, facing(), pose().scale], [at(10, 2), at(-1), at(2, 2, 2)], SINGLE);
  });

  test('looks ahead round corners and across a seam, and along the tangent at an end', () => {
    const { world, follower, facing } = setUp(square(), { progress: 9, lookahead: 2 });
    expectNear(facing(), at(Math.SQRT1_2, Math.SQRT1_2), SINGLE);
    updatePathFollow(world, follower, { progress: 39 });
    expectNear(facing(), at(Math.SQRT1_2, -Math.SQRT1_2), SINGLE);
    updatePathFollow(world, follower, { progress: 99, loop: false });
    expectNear(facing(), at(0, -1), SINGLE);
  });

  test.each([[[]], [[at(1, 2)]], [[at(1, 2), at(1, 2)]]])('is finite on a curve with no length: %j', (points) => {
    for (const module of [curve2d, curve3d]) {
      const { follower, columns, pose, events, run } = setUp(module.create({ points }), {
        speed: 1,
        progressRatio: 0.5,
        lookahead: 1,
      });
      run(2);
      expectFinite(pose());
      expect([pose().position, columns.progressRatio[follower], events]).toEqual([points[0] ?? at(), 0, []]);
    }
  });
});

describe('paths', () => {
  test('an edit to the curve moves its followers at the next step, or at once through updatePath', () => {
    const curve = line();
    const { world, path, pose, run } = setUp(curve, { progress: 5, loop: false });
    curve2d.setPointPosition(curve, 1, [0, 10]);
    run(1);
    expectNear(pose().position, at(0, 5));
    curve2d.setPointPosition(curve, 1, [0, 3]);
    updatePath(world, path);
    expectNear(pose().position, at(0, 3));
    updatePath(world, path, { curve: square() });
    expectNear(pose().position, at(3));
  });

  test('work under a moved, turned and scaled parent, and carry children', () => {
    const { world, path, follower, pose, facing, run } = setUp(line(), { speed: 3 });
    addChild(world, addNode(world, { position: [100, 0], rotation: Math.PI / 2, scale: 2 }), path);
    const rider = addNode(world, { parent: follower, position: [1, 0] });
    run(1);
    expectNear([pose().position, facing(), pose(rider).position], [at(100, 6), at(0, 1), at(100, 8)], SINGLE);
  });

  test('a follower keeps to whichever path is its parent, and rests under anything else', () => {
    const { world, path, follower, pose, run } = setUp(line(), { speed: 1 });
    const other = addPath(world, { curve: square(), position: [0, 50] });
    reparent(world, follower, other);
    run(1);
    expectNear(pose().position, at(1, 50));
    removeComponent(world, other, world.components.Path);
    run(1);
    expectNear(pose().position, at(1, 50));
    reparent(world, follower, path);
    free(world, path);
    expect(isAlive(world, follower)).toBe(false);
  });

  test('a duplicate shares the curve and has followers of its own', () => {
    const { world, path, pose, run } = setUp(line(), { speed: 1 });
    const copy = duplicate(world, path);
    free(world, path);
    curve2d.setPointPosition(getCurve(world, copy), 1, [0, 10]);
    run(2);
    expectNear(pose(world.components.Node.firstChild[copy]).position, at(0, 2));
  });

  test('misuse is refused before anything changes, and queries change nothing', () => {
    const { world, path, follower } = setUp(square());
    const before = hashWorld(world);
    expect(() => addPath(world, { curve: [[0, 0]] as never })).toThrow(/curve must be a curve made by/);
    expect(() => addPathFollow(world, { path: follower })).toThrow(/must have the component Path/);
    expect(() => addPathFollow(world, { path, progress: 1, progressRatio: 1 })).toThrow(/not both/);
    expect(() => updatePathFollow(world, follower, { speed: 1, rotationMode: 'z' as never })).toThrow(
      /rotationMode must be one of/,
    );
    curve2d.getClosestOffset(getCurve(world, path), [3, 3]);
    expect(hashWorld(world)).toBe(before);
  });

  test('go on identically after a snapshot, with a shared curve that is being edited', () => {
    const curve = curve3d.throughPoints(RING, { closed: true });
    const { world, path } = setUp(curve, { speed: 90, hOffset: 1 }, 'y');
    addPathFollow(world, { path: addPath(world, { curve, rotation: 1 }), speed: -40, loop: false, progressRatio: 0.2 });
    expectSurvivesSnapshot(world, {
      beforeStep: (subject, index) => curve3d.setPointTilt(getCurve(subject, path), 2, index / 10),
    });
  });
});

describe('in a crowd', () => {
  test('an agent catches up with a follower that is its target', () => {
    const { world, follower, pose, run } = setUp(square(), { speed: 0.7 });
    const agent = addAgent(world, { position: [-3, 4] });
    setTargetEntity(world, agent, follower);
    run(400, 0.05);
    expect(pose().position.y).toBeGreaterThan(3);
    expect(vec2.distanceTo(pose(agent).position, pose().position)).toBeLessThan(1.5);
  });

  test.each([
    ['carries an obstacle', (world, follower) => addChild(world, follower, addObstacle(world, { radius: 1 }))],
    [
      'is an obstacle',
      (world, follower) => {
        addComponent(world, follower, world.components.Obstacle);
        updateObstacle(world, follower, { radius: 1, map: world.defaultMap });
      },
    ],
  ])('an agent makes way for a follower that %s', (_, makeObstacle) => {
    const { world, follower, pose, run } = setUp(line(), { speed: 1, loop: false });
    makeObstacle(world, follower);
    const agent = addAgent(world, { position: [9, 0.1], target: [-3, 0.1], radius: 0.25 });
    for (let i = 0; i < 240; i++) {
      run(1, 0.05);
      expect(vec2.distanceTo(pose(agent).position, pose().position)).toBeGreaterThan(1.2);
    }
    expectNear(pose().position, at(10));
    expect(pose(agent).position.x).toBeLessThan(0);
  });
});
