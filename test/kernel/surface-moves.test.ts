import { describe, expect, it } from 'vitest';
import { AgentStatus, addAgent, addRegion, createNavMesh, createWorld, setVelocity, step } from '../../src/index.ts';
import { BODY, box, DT, distanceTo, positionOf, runFor, speedOf } from '../support/crowds/motion.ts';

/** The floor [0,width]x[0,depth] as a grid of quads, or of twice as many triangles. */
function gridMesh(width, depth, columns, rows, asTriangles, heightAt = (_x) => 0) {
  const vertices = [];
  const polygons = [];
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      const x = (width * column) / columns;
      const a = vertices.push([x, (depth * row) / rows, heightAt(x)]) - 1;
      const [b, c, d] = [a + 1, a + columns + 2, a + columns + 1];
      if (row === rows || column === columns) continue;
      if (asTriangles) polygons.push([a, b, c], [a, c, d]);
      else polygons.push([a, b, c, d]);
    }
  }
  return createNavMesh({ vertices, polygons });
}

function worldWith(region) {
  const world = createWorld({ capacity: 8 });
  addRegion(world, region);
  return world;
}

describe.each([
  ['one quad', () => gridMesh(10, 4, 1, 1, false)],
  ['two triangles', () => gridMesh(10, 4, 1, 1, true)],
  ['eighty triangles', () => gridMesh(10, 4, 10, 4, true)],
])('on a floor of %s', (_, mesh) => {
  it.each([true, false])('a move into a wall slides along it without catching or jumping (avoidance %s)', (avoidanceEnabled) => {
    const world = worldWith({ mesh: mesh() });
    const agent = addAgent(world, { ...BODY, position: [1, 3.9], avoidanceEnabled });
    setVelocity(world, agent, [1, 1]);
    for (let count = 0; count < 50; count++) {
      const before = positionOf(world, agent);
      step(world, 0.1);
      expect(distanceTo(world, agent, before)).toBeLessThanOrEqual(Math.hypot(0.1, 0.1) + 1e-7);
    }
    expect(distanceTo(world, agent, [6, 4])).toBeLessThan(1e-3);
  });

  it('a move into a corner ends there, at rest', () => {
    const world = worldWith({ mesh: mesh() });
    const agent = addAgent(world, { ...BODY, maxSpeed: 500, position: [5, 1] });
    setVelocity(world, agent, [400, 90]);
    runFor(world, 1);
    expect(distanceTo(world, agent, [10, 4])).toBeLessThan(1e-3);
    expect(speedOf(world, agent)).toBeLessThan(1e-2);
  });
});

describe('an agent on a mesh', () => {
  it('heads straight for its target after being pushed across tiles', () => {
    const world = worldWith({ mesh: gridMesh(30, 30, 30, 30, false) });
    const agent = addAgent(world, { ...BODY, position: [1.5, 10.5], target: [28.5, 10.5] });
    runFor(world, 1);
    runFor(world, 0.5, () => {
      world.components.Transform.y[agent] += 0.1;
    });
    const straight = distanceTo(world, agent, [28.5, 10.5]);
    const start = world.time;
    expect(runFor(world, 30, () => world.components.NavAgent.status[agent] === AgentStatus.finished)).toBe(true);
    expect((world.time - start) * BODY.maxSpeed).toBeLessThan(1.01 * straight);
  });

  it('walks onto the mesh at its own speed if it starts just outside', () => {
    const world = worldWith({ walkable: [box(0, 10, 0, 10)] });
    const agent = addAgent(world, { ...BODY, position: [0.1, 5], target: [9, 5] });
    step(world, DT);
    expect(positionOf(world, agent)[0]).toBeCloseTo(0.1 + 2 * DT, 6);
    runFor(world, 6);
    expect(distanceTo(world, agent, [9, 5])).toBeLessThanOrEqual(0.25);
  });

  it('follows the height of a slope, with its offset', () => {
    const world = worldWith({ mesh: gridMesh(10, 2, 4, 1, true, (x) => 0.3 * x) });
    const agent = addAgent(world, { ...BODY, position: [0.5, 1, 1.05], pathHeightOffset: 0.9, target: [9.5, 1] });
    runFor(world, 6, () => {
      const [x, , z] = positionOf(world, agent);
      expect(z).toBeCloseTo(0.3 * x + 0.9, 5);
    });
    expect(positionOf(world, agent)[0]).toBeGreaterThan(9);
  });

  it('still moves slowly at map coordinates', () => {
    const world = worldWith({ walkable: [box(5e6, 5e6 + 10, 5e6, 5e6 + 10)] });
    const agent = addAgent(world, { position: [5e6 + 1, 5e6 + 1], target: [5e6 + 9, 5e6 + 1], maxSpeed: 0.01 });
    runFor(world, 2);
    expect(positionOf(world, agent)[0] - 5e6).toBeCloseTo(1.02, 3);
  });

  it('leaves the moving to a physics engine if asked, and still arrives round a corner', () => {
    const world = worldWith({ walkable: [box(0, 10, 0, 10)], blocked: [box(3, 7, 0, 7)] });
    const agent = addAgent(world, { ...BODY, position: [1, 1], target: [9, 1], autoMove: false });
    const { Transform, Velocity, NavAgent } = world.components;
    step(world, DT);
    expect(positionOf(world, agent)).toEqual([1, 1, 0]);
    const hasArrived = runFor(world, 15, () => {
      Transform.x[agent] += DT * Velocity.x[agent];
      Transform.y[agent] += DT * Velocity.y[agent];
      return NavAgent.status[agent] === AgentStatus.finished;
    });
    expect(hasArrived).toBe(true);
  });
});

describe('a heading', () => {
  it.each([
    ['z', [0, 9], { qz: Math.SQRT1_2, qw: Math.SQRT1_2 }],
    ['y', [-9, 0], { qy: Math.SQRT1_2, qw: Math.SQRT1_2 }],
  ])('turns smoothly to the way that the agent walks, with %s up', (up, target, expected) => {
    const world = createWorld({ capacity: 2, up });
    const agent = addAgent(world, { target, turnSpeed: 3 });
    const { Transform } = world.components;
    let angle = 0;
    runFor(world, 2, () => {
      const next = 2 * Math.acos(Transform.qw[agent]);
      expect(Math.abs(next - angle)).toBeLessThan(3.01 * DT);
      angle = next;
    });
    for (const [name, value] of Object.entries(expected)) expect(Transform[name][agent]).toBeCloseTo(value, 3);
  });

  it('is left alone with a turn speed of 0', () => {
    const world = createWorld({ capacity: 2 });
    const agent = addAgent(world, { target: [0, 9], turnSpeed: 0 });
    runFor(world, 1);
    expect(world.components.Transform.qw[agent]).toBe(1);
  });
});

describe('an agent that stands on a corner, or within rounding of it', () => {
  const offsets = [0, 2e-14, 1e-10, 3e-9, 1e-8, 1e-5];
  const cases = [true, false].flatMap((avoidanceEnabled) => offsets.map((offset) => ({ avoidanceEnabled, offset })));

  it.each(cases)('walks on along the line of a portal ($offset, avoidance $avoidanceEnabled)', ({ avoidanceEnabled, offset }) => {
    const vertices = [...box(4, 8, 0, 4), ...box(0, 4, 0, 4), ...box(0, 4, 4, 8)];
    const polygons = [0, 4, 8].map((first) => [first, first + 1, first + 2, first + 3]);
    const world = worldWith({ mesh: createNavMesh({ vertices, polygons }) });
    const agent = addAgent(world, { ...BODY, position: [4 + offset, 4], target: [4, 7], avoidanceEnabled });
    runFor(world, 2.5);
    expect(world.components.NavAgent.status[agent]).toBe(AgentStatus.finished);
    expect(distanceTo(world, agent, [4, 7])).toBeLessThan(BODY.radius);
  });
});
