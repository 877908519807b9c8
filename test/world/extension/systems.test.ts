import { expect, it } from 'vitest';
import * as w from '../../../src/index.ts';
import { expectRefusal } from '../../support/refusal.ts';

function recording() {
  const log: string[] = [];
  const system = (name: string): w.System => ({ name, run: () => log.push(name) });
  return { world: w.createWorld({ capacity: 4 }), log, system };
}

it('adds, replaces and removes systems by name, and times each', () => {
  const { world, log, system } = recording();
  w.addSystem(world, system('last'));
  w.addSystem(world, system('late'), { after: 'avoid' });
  w.addSystem(world, system('early'), { before: 'avoid' });
  const builtIn = w.replaceSystem(world, system('avoid'));
  w.step(world, 0.1);
  w.replaceSystem(world, builtIn);
  w.removeSystem(world, 'early');
  w.step(world, 0.1);
  expect(log).toEqual(['early', 'avoid', 'late', 'last', 'late', 'last']);
  expect(Object.keys(w.getSystemTimings(world))).toEqual(w.getSystemNames(world));
  expect(w.getSystemNames(world).slice(-2)).toEqual(['last', 'deliverEvents']);
});

it('lets a change from within a step wait for the next', () => {
  const { world, log, system } = recording();
  w.addSystem(world, { name: 'once', run: () => [w.addSystem(world, system('heir')), w.removeSystem(world, 'once')] });
  w.step(world, 0.1);
  expect(log).toEqual([]);
  w.step(world, 0.1);
  expect(log).toEqual(['heir']);
});

it('gives a loaded world the same step, or says which system is missing', () => {
  const { world, system } = recording();
  const systems = [system('first'), system('avoid'), system('last')];
  w.addSystem(world, systems[0], { before: w.getSystemNames(world)[0] });
  w.replaceSystem(world, systems[1]);
  w.addSystem(world, systems[2], { after: 'deliverEvents' });
  w.addSystem(world, w.removeSystem(world, 'followPaths'), { after: 'move' });
  w.removeSystem(world, 'steer');
  const snapshot = w.saveWorld(world);
  expect(w.loadWorld(snapshot, { systems }).schedule.systems).toEqual(world.schedule.systems);
  expect(() => w.loadWorld(snapshot, { systems: systems.slice(1) })).toThrow(/"first"/);
});

it('refuses an unknown or a taken name', () => {
  const { world, system } = recording();
  expectRefusal(world, () => w.removeSystem(world, 'avoidd'), 'not-found', /did you mean "avoid"/);
  expectRefusal(world, () => w.addSystem(world, system('avoid')), 'invalid-argument', /replaceSystem/);
  expectRefusal(world, () => w.addSystem(world, system('a'), { before: 'move', after: 'avoid' }), 'invalid-argument', /not both/);
  expectRefusal(world, () => w.addSystem(world, { name: 'a' } as never), 'invalid-argument', /system.run/);
});
