import { describe, expect, it } from 'vitest';
import {
  addAgent,
  addAgents,
  createWorld,
  free,
  getAgentsInBox,
  getAgentsInRadius,
  getNearestAgents,
  hashWorld,
  teleport,
} from '../../../src/index.ts';
import { createRandom, randfRange } from '../../../src/math/random.ts';
import { distanceTo, positionOf, runFor } from '../../support/crowds/motion.ts';

describe('queries over agents', () => {
  it('agree with a look at every agent, as the crowd moves, and change nothing', () => {
    const random = createRandom(3);
    const point = (size = 20) => [randfRange(random, -size, size), randfRange(random, -size, size)];
    const world = createWorld({ capacity: 300 });
    const [positions, targets] = [0, 1].map(() => Array.from({ length: 300 }, () => point()));
    const agents = addAgents(world, { positions, targets });
    runFor(world, 0.5, () => {
      const [center, corner, hash] = [point(40), point(), hashWorld(world)];
      const byDistance = agents.toSorted((a, b) => distanceTo(world, a, center) - distanceTo(world, b, center));
      const isInBox = (agent) =>
        [0, 1].every((i) => (positionOf(world, agent)[i] - center[i]) * (positionOf(world, agent)[i] - corner[i]) <= 0);
      expect(getAgentsInRadius(world, center, 12)).toEqual(byDistance.filter((agent) => distanceTo(world, agent, center) <= 12));
      expect(getNearestAgents(world, center, { count: 7 })).toEqual(byDistance.slice(0, 7));
      expect(getAgentsInBox(world, center, corner)).toEqual(agents.filter(isInBox));
      expect(hashWorld(world)).toBe(hash);
    });
  });

  it('see at once who is added, teleported or freed', () => {
    const world = createWorld({ capacity: 4 });
    expect(getNearestAgents(world, [0, 0])).toEqual([]);
    const agent = addAgent(world, { position: [9, 0] });
    expect(getNearestAgents(world, [0, 0], { count: 5 })).toEqual([agent]);
    expect(getNearestAgents(world, [0, 0], { maxDistance: 8 })).toEqual([]);
    teleport(world, agent, [1, 0]);
    expect(getAgentsInRadius(world, [0, 0], 1)).toEqual([agent]);
    free(world, agent);
    expect(getAgentsInRadius(world, [0, 0], 1)).toEqual([]);
  });

  it('count heights only for points of three numbers', () => {
    const world = createWorld({ capacity: 4, up: 'y' });
    const [low, high] = [addAgent(world, { position: [1, 0, 0] }), addAgent(world, { position: [0, 5, 0] })];
    expect(getNearestAgents(world, [0, 0])).toEqual([high]);
    expect(getNearestAgents(world, [0, 0, 0])).toEqual([low]);
    expect(getAgentsInBox(world, [-2, -2], [2, 2])).toEqual([low, high]);
    expect(getAgentsInBox(world, [-2, 4, -2], [2, 6, 2])).toEqual([high]);
  });
});
