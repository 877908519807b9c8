// Files that the first release wrote. They must open for ever: when one of these tests fails, mend the reader, never the fixture.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { AgentStatus, getNode, getPresence, loadWorld, on, step } from '../../../src/index.ts';
import { readScenario, startRun, stepRun } from '../../../src/scenario/index.ts';
import { readTownFacts } from './town-facts.ts';

const read = (name: string) => readFileSync(new URL(`../../fixtures/version-1/${name}`, import.meta.url));

describe('a version 1 snapshot', () => {
  const open = () => loadWorld(read('town.snapshot'), { systems: [{ name: 'measureWalks', run() {} }] });

  it('opens with the state that was saved', () => {
    expect(readTownFacts(open())).toEqual(JSON.parse(String(read('town-facts.json'))));
  });

  it('goes on: its agents plan afresh and finish, its timer rings and its tween ends', () => {
    const world = open();
    const { NavAgent, Transform } = world.components;
    const guide = getNode(world, world.root, 'Guide');
    const heard = new Set<string>();
    const types = ['timeout', 'lapCompleted', 'linkExited', 'exitReached', 'tweenFinished'] as const;
    for (const type of types) on(world, type, () => heard.add(type));
    for (let i = 0; i < 1200; i++) step(world, 0.1);

    const statuses = NavAgent.status.filter((_, id) => getPresence(world, NavAgent)[id]);
    expect(statuses.filter((status) => status === AgentStatus.finished).length).toBeGreaterThan(0.8 * statuses.length);
    expect(heard).toEqual(new Set(types));
    expect(NavAgent.maxSpeed[guide]).toBe(3);
    expect(Math.hypot(Transform.x[guide] - 44, Transform.y[guide] - 27)).toBeLessThan(3);
  });
});

it('runs a version 1 scenario until everybody has arrived', async () => {
  const run = await startRun(await readScenario(read('scenario.json'), 'scenario.json'));
  while (stepRun(run));
  expect(run).toMatchObject({ agents: 10, arrived: 10, ended: 'settled' });
});
