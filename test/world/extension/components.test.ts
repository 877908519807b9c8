import { addComponent, query } from 'bitecs';
import { expect, it } from 'vitest';
import * as w from '../../../src/index.ts';
import { expectRefusal } from '../../support/refusal.ts';

const HealthSchema = { name: 'Health', fields: { points: { type: 'f32', default: 100 }, team: 'u8' } } as const;

function wounded() {
  const world = w.createWorld({ capacity: 8 });
  const Health = w.defineComponent(world, HealthSchema);
  const agent = w.addAgent(world);
  addComponent(world, agent, Health);
  Health.points[agent] -= 30;
  return { world, Health, agent };
}

it("puts typed columns with defaults in the world's memory, for bitECS to query", () => {
  const { world, Health, agent } = wounded();
  w.addAgent(world);
  expect([...query(world, [world.components.NavAgent, Health])]).toEqual([agent]);
  expect(new Float32Array(world.memory.buffer, Health.points.byteOffset)[agent]).toBe(70);
  expect([Health.team.constructor, w.getPresence(world, Health).indexOf(1)]).toEqual([Uint8Array, agent]);
});

it('resets them when an id is reused', () => {
  const { world, Health, agent } = wounded();
  w.free(world, agent);
  expect([w.addAgent(world), query(world, [Health]).length]).toEqual([agent, 0]);
  addComponent(world, agent, Health);
  expect(Health.points[agent]).toBe(100);
});

it('copies them to duplicates and snapshots', () => {
  const { world, Health, agent } = wounded();
  const copy = w.duplicate(world, agent);
  const loaded = w.loadWorld(w.saveWorld(world), { components: [HealthSchema] });
  expect([Health.points[copy], w.getColumns(loaded, HealthSchema).points[copy]]).toEqual([70, 70]);
});

it('refuses a schema that it cannot hold', () => {
  const { world } = wounded();
  const define = (name: string, fields: object) => () => w.defineComponent(world, { name, fields } as never);
  expectRefusal(world, define('Health', {}), 'invalid-argument', /getColumns/);
  expectRefusal(world, define('Transform', {}), 'invalid-argument', /built in/);
  expectRefusal(world, define('Bag', { data: 'u8' }), 'invalid-argument', /"data"/);
  expectRefusal(world, define('Bag', { size: 'int' }), 'invalid-argument', /fields.size.type must be one of/);
  expectRefusal(world, define('Bag', { size: { type: 'u8', default: 256 } }), 'invalid-argument', /fits in u8/);
  expectRefusal(world, () => w.getColumns(world, { name: 'Bag', fields: {} }), 'not-found', /defineComponent/);
});
