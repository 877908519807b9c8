import { addComponent, addEntity, createWorld, removeComponent, removeEntity } from 'bitecs';
import { expect, it } from 'vitest';
import { registerComponent } from '../../src/ecs/component.ts';
import { createEcs } from '../../src/ecs/ecs.ts';
import {
  checkEntity,
  createEntity,
  forEachEntity,
  getReference,
  isAlive,
  isInstanceValid,
  watchLifetimes,
} from '../../src/ecs/entity.ts';
import { createEventLog, moveEvents, PendingEvents, queueEvent } from '../../src/ecs/event-queue.ts';
import { column } from '../../src/ecs/field.ts';
import { type Resource, recordsOf, use } from '../../src/ecs/resource.ts';
import { Arena } from '../../src/kernel/arena.ts';

/** A world with one component and no built-in entities, so that it holds four. */
function bare() {
  const ecs = createEcs(new Arena(2 ** 20), 2);
  const world = createWorld({ ecs }, ecs.entityIndex);
  watchLifetimes(world);
  const store = registerComponent(world, { name: 'Mass', fields: { kg: column('f32', 70) }, hidden: { age: column('u8', 1) } });
  return { world, store, add: () => createEntity(world, store.columns) };
}

it('tells an entity from the next owner of its id, which inherits nothing', () => {
  const { world, store, add } = bare();
  const notes = recordsOf<string>(world, { name: 'notes', role: 'state' });
  const entity = add();
  const reference = getReference(world, entity);
  store.columns.kg[entity] = store.hidden.age[entity] = 9;
  notes.set(entity, 'old');
  removeEntity(world, entity);
  expect([add(), isInstanceValid(world, reference)]).toEqual([entity, false]);
  expect([store.columns.kg[entity], store.hidden.age[entity], notes.size, store.count]).toEqual([70, 1, 0, 1]);
});

it('calls hooks once each, while the entity is whole', () => {
  const { world, store, add } = bare();
  const log: string[] = [];
  world.ecs.beforeFree.push((entity) => log.push(`free ${store.present[entity]}`));
  store.onRemove.push((entity) => log.push(`remove ${store.present[entity]}`));
  removeEntity(world, add());
  removeComponent(world, add(), store.columns);
  expect(log).toEqual(['free 1', 'remove 1', 'remove 1']);
});

it('refuses to go beyond its capacity, also by way of bitECS', () => {
  const { world, store, add } = bare();
  for (let i = 0; i < 4; i++) add();
  expect(add).toThrow(/the world is full/);
  expect(() => addComponent(world, addEntity(world), store.columns)).toThrow(/beyond the world's capacity/);
  expect(store.count).toBe(4);
});

it('refuses what is no live entity, or lacks a component', () => {
  const { world, store, add } = bare();
  add();
  expect([0, -1, 1.5, Number.NaN, '1', undefined].map((id) => isAlive(world, id as number))).not.toContain(true);
  expect(() => checkEntity(world, 'body', 3)).toThrow('body must be a live entity, got 3');
  expect(() => checkEntity(world, 'body', createEntity(world), store)).toThrow(/component Mass/);
});

it('visits entities in order of id, however they were added', () => {
  const { world, store, add } = bare();
  const [first, second] = [add(), add(), add()];
  removeEntity(world, second);
  removeEntity(world, first);
  add();
  const visited: number[] = [];
  forEachEntity(world, store, (entity) => visited.push(entity));
  expect(visited).toEqual([1, 3]);
});

it('makes a resource once a world, or revives a saved one', () => {
  const Tally: Resource<number[]> = { name: 'tally', role: 'state', create: () => [], load: (saved) => [saved as number] };
  const [one, other] = [bare().world, bare().world];
  use(one, Tally).push(1);
  other.ecs.resources.set('tally', { role: 'state', saved: 5 });
  expect([use(one, Tally), use(other, Tally)]).toEqual([[1], [5]]);
});

it("queues events with their entity's generation", () => {
  const { world, add } = bare();
  removeEntity(world, add());
  queueEvent(world, 'bump', add(), { force: 2 });
  const log = createEventLog();
  moveEvents(use(world, PendingEvents), log);
  expect(log).toEqual({ types: ['bump'], entities: [1], generations: [1], details: [{ force: 2 }] });
  expect(use(world, PendingEvents)).toEqual(createEventLog());
});
