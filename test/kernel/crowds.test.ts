import { describe, expect, it } from 'vitest';
import { AgentStatus, addAgent, addAgents, addRegion, createWorld, free, hashWorld, setTarget } from '../../src/index.ts';
import { BODY, box, distanceTo, leastSpacingOver, positionOf, runFor, spacingOf, speedOf } from '../support/crowds/motion.ts';
import { expectSurvivesSnapshot } from '../support/snapshot.ts';

const grid = (count, columns, [left, bottom], spacing) =>
  Array.from({ length: count }, (_, i) => [left + (i % columns) * spacing, bottom + Math.floor(i / columns) * spacing]);
const haveFinished = (world, agents) => agents.every((agent) => world.components.NavAgent.status[agent] === AgentStatus.finished);
const areAtRest = (world, agents) => agents.every((agent) => speedOf(world, agent) === 0);

function worldWith(region) {
  const world = createWorld({ capacity: 256 });
  if (region) addRegion(world, region);
  return world;
}

describe('exact symmetry', () => {
  function swap(count, seconds) {
    const world = worldWith();
    const angles = Array.from({ length: count }, (_, i) => (2 * Math.PI * i) / count);
    const positions = angles.map((angle) => [Math.cos(angle), Math.sin(angle)].map((value) => Math.round(5e9 * value) / 1e9));
    const agents = addAgents(world, { ...BODY, positions, targets: positions.map(([x, y]) => [-x, -y]) });
    expect(leastSpacingOver(world, seconds, agents)).toBeGreaterThanOrEqual(0.99);
    expect(haveFinished(world, agents)).toBe(true);
    return hashWorld(world);
  }

  it.each([
    [2, 10],
    [8, 20],
  ])('does not freeze %i agents that swap places, and reruns are identical', (count, seconds) => {
    expect(swap(count, seconds)).toBe(swap(count, seconds));
  });

  it.each([1, -1])('is broken toward the side that agents prefer (%i)', (sidePreference) => {
    const world = worldWith();
    const [eastward] = [-1, 1].map((side) =>
      addAgent(world, { position: [3 * side, 0], target: [-3 * side, 0], sidePreference }),
    );
    runFor(world, 2.2);
    expect(sidePreference * positionOf(world, eastward)[1]).toBeLessThan(-0.2);
  });
});

describe('a crowd at a door', () => {
  it('presses nobody into the wall, and all get through', () => {
    const world = worldWith({ walkable: [box(0, 20, 0, 10)], blocked: [box(10, 10.2, 0, 4), box(10, 10.2, 6, 10)] });
    const inside = new Set(addAgents(world, { radius: 0.25, maxSpeed: 2, positions: grid(60, 6, [3, 1], 0.8), target: [19, 5] }));
    let worst = 0;
    runFor(world, 120, () => {
      for (const agent of inside) {
        const [x, y] = positionOf(world, agent);
        if (x > 9.9 && x < 10.3) worst = Math.max(worst, Math.abs(y - 5));
        if (x >= 18 && inside.delete(agent)) free(world, agent);
      }
      return inside.size === 0;
    });
    expect(inside.size).toBe(0);
    expect(worst).toBeLessThan(0.8);
  });

  it('gets through a passage for one from both ends, because someone backs off', () => {
    const world = worldWith({ walkable: [box(0, 16, 0, 8)], blocked: [box(6, 10, 0, 3.6), box(6, 10, 4.4, 8)] });
    const [west, east] = [grid(4, 2, [2, 3], 1.5), grid(4, 2, [12.4, 3], 1.5)];
    const agents = addAgents(world, { positions: [...west, ...east], targets: [...east, ...west] });
    expect(runFor(world, 90, () => haveFinished(world, agents))).toBe(true);
  });

  it('goes on identically from a snapshot taken in the crush', () => {
    const world = worldWith({ walkable: [box(0, 20, 0, 10)], blocked: [box(10, 10.2, 0, 4.5), box(10, 10.2, 5.5, 10)] });
    addAgents(world, { positions: grid(60, 6, [5, 2], 0.7), target: [12, 5] });
    runFor(world, 8);
    expectSurvivesSnapshot(world, { steps: 40 });
  });
});

describe('agents sent to one point', () => {
  it('round a bend abreast, and settle round the point', () => {
    const world = worldWith({ walkable: [box(0, 26, 0, 6), box(20, 26, 0, 20), box(13, 33, 18, 38)] });
    const agents = addAgents(world, { ...BODY, positions: grid(50, 10, [1, 0.8], 1.1), target: [23, 28] });
    let mostAbreast = 0;
    const isOnDiagonal = (agent) => Math.abs(positionOf(world, agent)[0] + positionOf(world, agent)[1] - 26) < 0.5;
    runFor(world, 60, () => {
      mostAbreast = Math.max(mostAbreast, agents.filter(isOnDiagonal).length);
      return haveFinished(world, agents) && areAtRest(world, agents);
    });
    expect(mostAbreast).toBeGreaterThanOrEqual(2);
    expect(haveFinished(world, agents) && areAtRest(world, agents)).toBe(true);
    expect(Math.max(...agents.map((agent) => distanceTo(world, agent, [23, 28])))).toBeLessThan(6);
  });

  it('hardly overlap on the way, and less once settled', () => {
    const world = worldWith({ walkable: [box(0, 40, 0, 40)] });
    const agents = addAgents(world, { ...BODY, positions: grid(200, 15, [2, 2], 2.55), target: [20, 20] });
    expect(leastSpacingOver(world, 25, agents)).toBeGreaterThan(0.9);
    expect(haveFinished(world, agents) && areAtRest(world, agents)).toBe(true);
    expect(spacingOf(world, agents)).toBeGreaterThan(0.98);
  });

  it.each([
    ['a corner', box(0, 20, 0, 20), [0.3, 0.3]],
    ['the end of a narrow corridor', box(0, 30, 0, 2), [0.5, 1]],
  ])('all finish and rest in %s, where no disc has room', (_, floor, target) => {
    const world = worldWith({ walkable: [floor] });
    const agents = addAgents(world, { positions: grid(40, 20, [7, 0.6], 0.65), target });
    expect(runFor(world, 90, () => haveFinished(world, agents) && areAtRest(world, agents))).toBe(true);
  });

  it('do not finish behind a wall that is next to it', () => {
    const world = worldWith({ walkable: [box(0, 20, 0, 20)], blocked: [box(9.9, 10, 0, 17)] });
    const first = addAgents(world, { positions: grid(30, 5, [12, 2], 0.7), target: [10.6, 4] });
    runFor(world, 10);
    const late = addAgent(world, { position: [9.4, 4], target: [10.6, 4] });
    expect(runFor(world, 40, () => haveFinished(world, [...first, late]))).toBe(true);
    expect(positionOf(world, late)[0]).toBeGreaterThan(10);
  });
});

describe('agents that start on one spot', () => {
  it.each([2, 20, 100])('part within five seconds, %i of them, no faster than they may', (count) => {
    const world = worldWith();
    const agents = addAgents(world, { ...BODY, positions: Array(count).fill([5, 5]) });
    runFor(world, 5, () => {
      expect(Math.max(...agents.map((agent) => speedOf(world, agent)))).toBeLessThanOrEqual(2 + 1e-5);
    });
    expect(spacingOf(world, agents)).toBeGreaterThanOrEqual(0.95);
    expect(runFor(world, 20, () => areAtRest(world, agents))).toBe(true);
  });

  it.each([2, 3, 4, 12])('are not pushed through a wall as they part, %i of them in a corner', (count) => {
    const world = worldWith({ walkable: [box(0, 20, 0, 10)], blocked: [box(10, 10.05, 0, 10)] });
    const agents = addAgents(world, { ...BODY, positions: Array(count).fill([9.5, 0.5]) });
    runFor(world, 6);
    expect(Math.max(...agents.map((agent) => positionOf(world, agent)[0]))).toBeLessThanOrEqual(9.5 + 1e-6);
    expect(spacingOf(world, agents)).toBeGreaterThanOrEqual(0.95);
  });
});

describe('agents at rest', () => {
  it.each(['idle', 'finished'])('step aside for someone passing when %s, and go back', (status) => {
    const world = worldWith({ walkable: [box(0, 20, 0, 3.2)] });
    const posts = [0.5, 1.6, 2.7].map((y) => [10, y]);
    const agents = addAgents(world, { ...BODY, radius: 0.45, positions: posts });
    if (status === 'finished') for (const [index, agent] of agents.entries()) setTarget(world, agent, posts[index]);
    runFor(world, 1);
    const passer = addAgent(world, { ...BODY, radius: 0.45, position: [2, 1.6], target: [18, 1.6] });
    expect(leastSpacingOver(world, 25, [...agents, passer])).toBeGreaterThan(0.89);
    expect(haveFinished(world, [passer]) && areAtRest(world, agents)).toBe(true);
    agents.forEach((agent, index) => {
      expect(distanceTo(world, agent, posts[index])).toBeLessThan(0.4);
      expect(world.components.NavAgent.status[agent]).toBe(AgentStatus[status]);
    });
  });

  it.each([1.45, 1.55, 1.6, 1.7, 1.8])('hold up someone who passes at y = %f for two seconds at most', (y) => {
    const world = worldWith({ walkable: [box(0, 20, 0, 3.2)] });
    const posts = [0.5, 1.6, 2.7].map((across) => [10, across]);
    addAgents(world, { ...BODY, radius: 0.45, positions: posts, targets: posts });
    runFor(world, 1);
    const passer = addAgent(world, { ...BODY, radius: 0.45, position: [2, y], target: [18, y] });
    expect(runFor(world, 16 / BODY.maxSpeed + 2, () => haveFinished(world, [passer]))).toBe(true);
  });

  it('wake when another is put on top of them', () => {
    const world = worldWith();
    const agents = addAgents(world, { positions: grid(2, 2, [0, 0], 10) });
    runFor(world, 1);
    world.components.Transform.x[agents[1]] = 0.1;
    expect(runFor(world, 0.2, () => positionOf(world, agents[0])[0] < -0.05)).toBe(true);
    runFor(world, 2);
    expect(spacingOf(world, agents)).toBeGreaterThan(0.49);
  });
});

describe('an agent that has finished alone', () => {
  it('finds its way back to within three radii after a stream has carried it off', () => {
    const world = worldWith({ walkable: [box(0, 60, 0, 2)] });
    const agent = addAgent(world, { position: [20, 1], target: [20, 1] });
    const stream = addAgents(world, { positions: grid(60, 20, [1, 0.4], 0.6), target: [58, 1] });
    expect(runFor(world, 120, () => haveFinished(world, stream) && areAtRest(world, [agent]))).toBe(true);
    expect(distanceTo(world, agent, [20, 1])).toBeLessThan(3 * 0.25);
  });
});
