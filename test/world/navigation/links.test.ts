import { expect, test } from 'vitest';
import {
  AgentStatus,
  addAgent,
  addLink,
  finishLink,
  free,
  getCurrentNavigationPath,
  isTargetReachable,
  isTargetReached,
  loadWorld,
  on,
  setPlanningBudget,
  setTarget,
  step,
  teleport,
  updateAgent,
  updateLink,
  updateRegion,
} from '../../../src/index.ts';
import { addSlab, DT, distanceFrom, linkedIslands, pairsOf, positionOf, record, run, WALKER } from '../../support/navigation.ts';
import { expectSurvivesSnapshot, saveAsOtherRelease } from '../../support/snapshot.ts';

function crossing(settings = {}) {
  const scene = linkedIslands();
  const { world } = scene;
  const agent = addAgent(world, { ...WALKER, position: [1, 2], target: [12, 2], ...settings });
  const x = () => positionOf(world, agent).x;
  return { ...scene, agent, x, entered: record(world, 'linkReached'), left: record(world, 'linkExited') };
}

test('a link is crossed at walking speed, and reported with its ends', () => {
  const { world, agent, link, entered, left } = crossing();
  expect(run(world, 10, () => isTargetReached(world, agent))).toBeCloseTo(5.4, 1);
  const ends = { owner: link, type: 'link', linkEntryPosition: { x: 5, y: 2 }, linkExitPosition: { x: 10, y: 2 } };
  expect(entered).toMatchObject([{ ...ends, position: { x: 5 } }]);
  expect(left).toMatchObject([{ ...ends, position: { x: 10 } }]);
});

test('links in a row are taken one after the other', () => {
  const { world, agent, entered } = crossing({ target: [22, 2] });
  addSlab(world, [20, 25, 0, 5]);
  addLink(world, { startPosition: [10, 2], endPosition: [20, 2], travelCost: 0.5 });
  run(world, 12);
  expect([isTargetReached(world, agent), entered.length]).toEqual([true, 2]);
});

test.each([
  [{ enabled: false }, { enabled: true }],
  [{ navigationLayers: 2 }, { navigationLayers: 1 }],
])('a link closed by %o is not entered until it reopens', (closed, open) => {
  const { world, agent, link, entered, x } = crossing();
  run(world, 0.5);
  updateLink(world, link, closed);
  step(world, DT);
  expect(isTargetReachable(world, agent)).toBe(false);
  run(world, 4.5);
  expect(entered).toHaveLength(0);
  expect(x()).toBeLessThanOrEqual(5);
  updateLink(world, link, open);
  run(world, 5);
  expect([isTargetReached(world, agent), entered.length]).toEqual([true, 1]);
});

test('a map that changes at every step does not turn an agent back on a link', () => {
  const { world, agent, entered, left, x } = crossing();
  const unrelated = addSlab(world, [30, 35, 0, 5]);
  const xs: number[] = [];
  run(world, 8, () => {
    xs.push(x());
    if (x() > 6) updateRegion(world, unrelated, { enabled: xs.length % 2 === 0 });
  });
  expect(xs).toEqual(xs.toSorted((a, b) => a - b));
  expect([isTargetReached(world, agent), entered.length, left.length]).toEqual([true, 1, 1]);
});

test('an agent on a link gets to its end although it is freed, the target changes, or the agent does', () => {
  const { world, agent, link, left, x } = crossing();
  run(world, 10, () => x() > 6);
  free(world, link);
  setTarget(world, agent, [14, 4]);
  updateAgent(world, agent, { radius: 0.3 });
  expect(pairsOf(getCurrentNavigationPath(world, agent).points).slice(1)).toEqual([
    [10, 2],
    [14, 4],
  ]);
  run(world, 6);
  expect([isTargetReached(world, agent), left.length]).toEqual([true, 1]);
});

test('agents that get new targets faster than routes still cross a link, once each', () => {
  const { world } = linkedIslands();
  const agents = Array.from({ length: 30 }, (_, at) => addAgent(world, { position: [1 + at / 10, 2], avoidanceEnabled: false }));
  const left = record(world, 'linkExited');
  setPlanningBudget(world, 100);
  run(world, 15, () => {
    for (const agent of agents) setTarget(world, agent, [13, 2 + world.time / 100]);
  });
  expect(left.map(({ entity }) => entity).sort((a, b) => a - b)).toEqual(agents);
  expect(Math.min(...agents.map((agent) => positionOf(world, agent).x))).toBeGreaterThan(12);
});

test('a teleport takes an agent off a link', () => {
  const { world, agent, left, x } = crossing();
  run(world, 10, () => x() > 6);
  teleport(world, agent, [14, 2]);
  run(world, 1.5);
  expect([isTargetReached(world, agent), left.length]).toEqual([true, 1]);
});

test.each([true, false])('a link can be handed to the user (who moves the agent: %s)', (isMoved) => {
  const { world, agent, entered, left, x } = crossing({ autoCrossLinks: false });
  expect(() => finishLink(world, agent)).toThrow(/not on a link/);
  run(world, 6);
  expect([world.components.NavAgent.status[agent], entered.length, x() <= 5]).toEqual([AgentStatus.onLink, 1, true]);
  if (isMoved) teleport(world, agent, [10.5, 3]);
  run(world, 1);
  finishLink(world, agent);
  expect(distanceFrom(world, agent, isMoved ? [10.5, 3] : [10, 2])).toBe(0);
  run(world, 2);
  expect([isTargetReached(world, agent), left.length]).toEqual([true, 1]);
});

test('a handler can turn a link into a teleporter', () => {
  const { world, agent } = crossing();
  on(world, 'linkReached', ({ entity }) => finishLink(world, entity));
  expect(run(world, 10, () => isTargetReached(world, agent))).toBeLessThan(2.6);
});

test('a crossing goes on after a snapshot, also in a release that plans afresh', () => {
  const { world, agent, x } = crossing();
  run(world, 10, () => x() > 6);
  const later = loadWorld(saveAsOtherRelease(world));
  expectSurvivesSnapshot(world, { steps: 40, dt: 0.1 });
  run(later, 4);
  expect([isTargetReached(world, agent), isTargetReached(later, agent)]).toEqual([true, true]);
});
