import { query } from 'bitecs';
import { describe, expect, it } from 'vitest';
import * as wayfolk from '../../../src/index.ts';
import { saveAsOtherRelease } from '../../support/snapshot.ts';
import { createTown, disturbTown, loadTown, runTown, TIME_STEP } from '../../support/town.ts';

const { AgentStatus, hashWorld, restoreWorld, saveWorld, step } = wayfolk;
const STEPS = 90;

/** Asks what a game or a debug view might. */
function interrogate(world: wayfolk.World) {
  for (const radius of [0, 0.2, 1]) wayfolk.findPath(world, [1, 1], [45, 25], { radius });
  wayfolk.getMapInfo(world);
  wayfolk.getMapMesh(world, { radius: 0.4 });
  wayfolk.getTreeString(world);
  wayfolk.getNodesInGroup(world, 'props');
  wayfolk.getEvents(world, 'targetReached');
  wayfolk.getPlanningInfo(world);
  wayfolk.getPresence(world, world.components.NavAgent).forEach((isAgent, agent) => {
    if (!isAgent || agent % 3 > 0) return;
    wayfolk.getCurrentNavigationPath(world, agent);
    wayfolk.getNextPathPosition(world, agent);
    wayfolk.isTargetReachable(world, agent);
    wayfolk.getNeighbors(world, agent);
  });
}

describe('a world that uses every feature', () => {
  const original = createTown();
  const hashes = [hashWorld(original)];
  const snapshots = [saveWorld(original)];
  while (original.stepCount < STEPS) {
    hashes.push(hashWorld(runTown(original, 1)));
    snapshots.push(saveWorld(original));
  }

  function expectToFollow(world: wayfolk.World, steps: number) {
    const start = world.stepCount;
    expect(hashWorld(world), `at step ${start}`).toBe(hashes[start]);
    while (world.stepCount < Math.min(STEPS, start + steps)) {
      expect(hashWorld(runTown(world, 1)), `at step ${world.stepCount}, from ${start}`).toBe(hashes[world.stepCount]);
    }
  }

  it.each([0, 1, 9, 25, 49, 65])('goes on identically when loaded from step %i', (start) => {
    expectToFollow(loadTown(snapshots[start]), 30);
  });

  it('goes on identically after jumps back and forth in place', () => {
    const world = createTown();
    for (let jump = 1; jump <= 30; jump++) {
      restoreWorld(world, snapshots[(jump * 37) % STEPS]);
      expectToFollow(world, 4);
    }
  });

  it('goes on identically when saved between a change and the next step, and again before stepping', () => {
    for (const start of [8, 24, 32, 40, 56, 64, 72]) {
      const changed = loadTown(snapshots[start]);
      disturbTown(changed);
      const world = loadTown(saveWorld(loadTown(saveWorld(changed))));
      step(world, TIME_STEP);
      expectToFollow(world, 6);
    }
  });

  it('is not changed by queries', () => {
    const world = createTown();
    while (world.stepCount < STEPS) {
      disturbTown(world);
      const before = hashWorld(world);
      if (world.stepCount % 4 === 0) interrogate(world);
      expect(hashWorld(world), `before step ${world.stepCount}`).toBe(before);
      step(world, TIME_STEP);
      expect(hashWorld(world), `at step ${world.stepCount}`).toBe(hashes[world.stepCount]);
    }
  });

  it('takes no more memory for being rolled back again and again', () => {
    const world = createTown();
    const topAfter = (rounds: number) => {
      for (let round = 0; round < rounds; round++) {
        restoreWorld(world, snapshots[round % 2 ? 23 : 70]);
        runTown(world, 3);
      }
      return world.ecs.arena.reserve(Uint8Array, 0).byteOffset;
    };
    expect(topAfter(6)).toBe(topAfter(10));
  });

  it('keeps its state in another release, where its agents plan afresh and get as far', () => {
    const [same, other] = [saveWorld, saveAsOtherRelease].map((save) => loadTown(save(loadTown(snapshots[45]))));
    expect(hashWorld(other)).toBe(hashes[45]);
    const withStatus = (world: wayfolk.World, ...statuses: number[]) => {
      const { NavAgent } = world.components;
      return query(world, [NavAgent]).filter((agent) => statuses.includes(NavAgent.status[agent]));
    };
    let heldUp = [...withStatus(other, AgentStatus.onLink, AgentStatus.planning)];
    for (let i = 0; i < 600; i++) {
      for (const world of [same, other]) runTown(world, 1);
      heldUp = heldUp.filter((agent) => withStatus(other, AgentStatus.onLink, AgentStatus.planning).includes(agent));
    }
    expect(heldUp).toEqual([]);
    expect(withStatus(other, AgentStatus.idle).length).toBe(withStatus(same, AgentStatus.idle).length);
    expect(withStatus(same, AgentStatus.finished).length).toBeGreaterThan(20);
    expect(withStatus(other, AgentStatus.finished).length).toBeGreaterThan(0.7 * withStatus(same, AgentStatus.finished).length);
  });
});
