import { addComponent, removeComponent } from 'bitecs';
import { describe, expect, it } from 'vitest';
import * as w from '../../../src/index.ts';
import { SHORTEST_RUN } from '../../../src/systems/tree/riders.ts';
import { expectSurvivesSnapshot } from '../../support/snapshot.ts';

const DT = 0.1;
const near = (x: number, y: number) => ({ x: expect.closeTo(x, 4), y: expect.closeTo(y, 4) });
const where = (world: w.World, entity: number) => w.getGlobalTransform(world, entity).position;

function run(world: w.World, steps: number, beforeStep?: () => void) {
  for (let i = 0; i < steps; i++) {
    beforeStep?.();
    w.step(world, DT);
  }
}

/** A row of agents under a raft. The first stands, and the others walk along y. */
function crowd(count: number, pose?: w.PoseOptions) {
  const world = w.createWorld({ capacity: count + 4 });
  const raft = w.addNode(world, pose);
  const agents = w.addAgents(world, { positions: Array.from({ length: count }, (_, i) => [10 * i + 0.1, 0]) });
  for (const agent of agents.slice(1)) w.setTarget(world, agent, [where(world, agent).x, 100]);
  if (pose) for (const agent of agents) w.reparent(world, agent, raft);
  return { world, raft, agents };
}

describe.each([3, SHORTEST_RUN + 3])('%d agents', (count) => {
  describe.each([{}, { position: [5e6, 7] }, { position: [3, 1], rotation: 1, scale: [2, -3] }])('under %j', (pose) => {
    it('walk as they would with no parent, and keep their local transforms in line', () => {
      const [loose, { world, raft, agents }] = [crowd(count), crowd(count, pose)];
      run(loose.world, 3);
      run(world, 3);
      for (const agent of agents) {
        const { x, y } = where(world, agent);
        expect(w.getGlobalTransform(world, agent)).toEqual(w.getGlobalTransform(loose.world, agent));
        expect(w.toGlobal(world, raft, w.getTransform(world, agent).position)).toMatchObject(near(x, y));
      }
    });

    it('are carried, without wear on one that only rides', () => {
      const [loose, { world, raft, agents }] = [crowd(count), crowd(count, pose)];
      const seat = w.getTransform(world, agents[0]);
      const drift = (subject: w.World) => {
        subject.components.Transform.y[raft] += 0.3;
      };
      run(loose.world, 5);
      run(world, 5, () => drift(world));
      const { x, y } = where(loose.world, agents[2]);
      expect(where(world, agents[2])).toMatchObject(near(x, y + 1.5));
      expect(w.getTransform(world, agents[0])).toEqual(seat);
      expectSurvivesSnapshot(world, { beforeStep: drift, steps: 2 });
    });

    it('heed a write to either transform', () => {
      const { world, raft, agents } = crowd(count, pose);
      const [idler] = agents;
      run(world, 1);
      world.components.LocalTransform.y[idler] = -20;
      const { x, y } = w.toGlobal(world, raft, w.getTransform(world, idler).position);
      run(world, 1);
      expect(where(world, idler)).toMatchObject(near(x, y));
      for (const shift of [5, 0]) {
        world.components.Transform.x[idler] = x + shift;
        run(world, 1);
        expect(w.toGlobal(world, raft, w.getTransform(world, idler).position)).toMatchObject(near(x + shift, y));
      }
    });
  });
});

describe('a rider', () => {
  it('is not carried twice if it is teleported after its parent was moved by a column', () => {
    const { world, raft, agents } = crowd(2, {});
    w.clearTarget(world, agents[1]);
    world.components.Transform.x[raft] = 50;
    w.teleport(world, agents[0], [1, 2]);
    run(world, 1);
    expect([where(world, agents[0]), where(world, agents[1]).x]).toMatchObject([near(1, 2), expect.closeTo(60.1)]);
  });

  it('is found by queries where an edit has put it', () => {
    const { world, raft, agents } = crowd(1, {});
    const loose = w.addAgent(world, { position: [0, 50] });
    expect(w.getAgentsInRadius(world, [0, 0], 1)).toEqual(agents);
    w.translate(world, raft, [20, 0]);
    expect(w.getAgentsInRadius(world, [20, 0], 1)).toEqual(agents);
    w.setGlobalTransform(world, loose, { position: [0, 70] });
    expect(w.getAgentsInRadius(world, [0, 70], 1)).toEqual([loose]);
    w.translate(world, loose, [0, 10]);
    expect(w.getAgentsInRadius(world, [0, 80], 1)).toEqual([loose]);
  });

  it('can be made of a node that already hangs in the tree, and unmade', () => {
    const world = w.createWorld({ capacity: 4 });
    const raft = w.addNode(world, { position: [10, 0] });
    const cart = w.addNode(world, { parent: raft });
    const flag = w.addNode(world, { parent: cart, position: [0, 1] });
    run(world, 1);
    addComponent(world, cart, world.components.Velocity);
    addComponent(world, cart, world.components.Obstacle);
    w.updateObstacle(world, cart, { radius: 1, map: world.defaultMap });
    w.setVelocity(world, cart, [10, 0]);
    run(world, 1);
    expect([w.getTransform(world, cart).position, where(world, flag)]).toMatchObject([near(1, 0), near(11, 1)]);
    removeComponent(world, cart, world.components.Obstacle, world.components.Velocity);
    w.translate(world, raft, [0, 5]);
    addComponent(world, cart, world.components.Velocity);
    run(world, 1);
    expect(where(world, flag)).toMatchObject(near(11, 6));
  });
});
