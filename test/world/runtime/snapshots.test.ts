import { addComponent, addEntity, hasComponent, query, removeComponent } from 'bitecs';
import { describe, expect, it } from 'vitest';
import packageJson from '../../../package.json' with { type: 'json' };
import { registerComponent } from '../../../src/ecs/component.ts';
import { column } from '../../../src/ecs/field.ts';
import { type Records, type Resource, recordsOf, use } from '../../../src/ecs/resource.ts';
import {
  addAgent,
  addObstacle,
  addSystem,
  createWorld,
  defineComponent,
  free,
  getColumns,
  getReference,
  getSystemNames,
  hashWorld,
  isInstanceValid,
  loadWorld,
  restoreWorld,
  type System,
  saveWorld,
  step,
  type World,
} from '../../../src/index.ts';
import { readSnapshot, writeSnapshot } from '../../../src/world/runtime/snapshot/file.ts';
import { expectSurvivesSnapshot, saveAsOtherRelease } from '../../support/snapshot.ts';

const Cargo = {
  name: 'Cargo',
  fields: { weight: column('f32', 2) },
  hidden: { guess: column('i32', -1, 'plan'), memo: column('u8', 7, 'cache') },
};
const Tally: Resource<{ count: number }> = { name: 'tally', role: 'state', create: () => ({ count: 0 }) };
const Notes: Records<unknown> = { name: 'notes', role: 'state' };
const cargoOf = (world: World) => world.ecs.stores.get('Cargo') ?? registerComponent(world, Cargo);

/** Agents and obstacles, with gaps among the ids. */
function busyWorld() {
  const world = createWorld({ capacity: 100, seed: 7 });
  const agents = Array.from({ length: 60 }, (_, i) => addAgent(world, { position: [i % 8, i >> 3], target: [9, i % 5] }));
  addObstacle(world, { position: [20, 20], radius: 1, velocity: [-1, 0] });
  for (const index of [40, 3, 59, 17]) free(world, agents[index]);
  step(world, 0.1);
  return { world, agents };
}

describe('a snapshot', () => {
  it('goes on identically while entities come and go', () => {
    const { world, agents } = busyWorld();
    expectSurvivesSnapshot(world, {
      steps: 12,
      beforeStep(subject, index) {
        if (index % 3 === 0) free(subject, agents[20 + index]);
        addAgent(subject, { position: [index, -3], target: [0, 0] });
      },
    });
  });

  it('keeps ids, the order in which they are reused, and references', () => {
    const { world, agents } = busyWorld();
    const [stale, sound] = [getReference(world, agents[5]), getReference(world, agents[6])];
    free(world, agents[5]);
    addAgent(world);
    const loaded = loadWorld(saveWorld(world));
    expect([stale, sound].map((reference) => isInstanceValid(loaded, reference))).toEqual([false, true]);
    const members = (subject: World) => [...query(subject, [subject.components.NavAgent])].sort();
    expect(members(loaded)).toEqual(members(world));
    for (let i = 0; i < 8; i++) expect(addEntity(loaded)).toBe(addEntity(world));
  });

  it('is the same bytes when saved again after loading', () => {
    const snapshot = saveWorld(busyWorld().world);
    expect(saveWorld(loadWorld(snapshot))).toEqual(snapshot);
  });

  it('opens from an ArrayBuffer and from the middle of a Buffer', () => {
    const { world } = busyWorld();
    const snapshot = saveWorld(world);
    const sources = [snapshot.buffer, Buffer.concat([Buffer.alloc(3), snapshot]).subarray(3)];
    for (const source of sources) expect(hashWorld(loadWorld(source))).toBe(hashWorld(world));
  });

  it('restores state always, plans in the same release, and caches never', () => {
    const { world, agents } = busyWorld();
    const { columns, hidden } = cargoOf(world);
    addComponent(world, agents[0], columns);
    for (const values of [columns.weight, hidden.guess, hidden.memo]) values[agents[0]] = 5;
    const rowIn = (snapshot: Uint8Array) => {
      const copy = createWorld({ capacity: 100, seed: 7 });
      const store = cargoOf(copy);
      restoreWorld(copy, snapshot);
      return [store.columns.weight, store.hidden.guess, store.hidden.memo].map((values) => values[agents[0]]);
    };
    expect(rowIn(saveWorld(world))).toEqual([5, 5, 7]);
    expect(rowIn(saveAsOtherRelease(world))).toEqual([5, -1, 7]);
  });

  it('names the release after the package', () => {
    expect(readSnapshot(saveWorld(createWorld({ capacity: 1 }))).release.split('+')[0]).toBe(packageJson.version);
  });

  it('finds columns by name when a component has gained fields or changed their type', () => {
    const { world, agents } = busyWorld();
    addComponent(world, agents[0], cargoOf(world).columns);
    cargoOf(world).columns.weight[agents[0]] = 9;
    const revised = { name: 'Cargo', fields: { volume: { type: 'u8', default: 4 }, weight: 'f64' } } as const;
    const columns = getColumns(loadWorld(saveWorld(world), { components: [revised] }), revised);
    expect([columns.volume[agents[0]], columns.weight[agents[0]]]).toEqual([4, 9]);
  });

  it("keeps a user's components, and asks for their systems", () => {
    const { world, agents } = busyWorld();
    const Fatigue = { name: 'Fatigue', fields: { level: { type: 'f64', default: 1 } } } as const;
    const tire: System = {
      name: 'tire',
      run: (subject, dt) => {
        getColumns(subject, Fatigue).level[agents[0]] += dt;
      },
    };
    addComponent(world, agents[0], defineComponent(world, Fatigue));
    addSystem(world, tire, { before: 'steer' });
    const loaded = expectSurvivesSnapshot(world, { steps: 4, dt: 0.25, systems: [tire] });
    expect(getColumns(loaded, Fatigue).level[agents[0]]).toBe(2);
    expect(getSystemNames(loaded)).toEqual(getSystemNames(world));
    expect(() => loadWorld(saveWorld(world))).toThrow(/system "tire"/);
    expect(() => restoreWorld(busyWorld().world, saveWorld(world))).toThrow(/component Fatigue, which the world lacks/);
  });

  it('leaves out the built-in systems that were removed', () => {
    const { world } = busyWorld();
    world.schedule.systems = world.schedule.systems.filter(({ name }) => name !== 'avoid');
    expect(loadWorld(saveWorld(world)).schedule.systems).toEqual(world.schedule.systems);
  });

  it('loads into a larger capacity, but not into one that is too small', () => {
    const { world } = busyWorld();
    const larger = loadWorld(saveWorld(world), { capacity: 5000 });
    expect([larger.capacity, hashWorld(larger)]).toEqual([5000, hashWorld(world)]);
    expect(() => loadWorld(saveWorld(world), { capacity: 10 })).toThrow(/needs a capacity of/);
  });

  it('says where a record holds something that cannot be saved', () => {
    const { world, agents } = busyWorld();
    recordsOf(world, Notes).set(agents[0], { due: new Date(0) });
    expect(() => saveWorld(world)).toThrow(`an instance of Date, found at state.records.notes.${agents[0]}.due`);
  });

  it('cannot be taken or restored in the middle of a step', () => {
    const { world } = busyWorld();
    const snapshot = saveWorld(world);
    for (const run of [() => saveWorld(world), () => restoreWorld(world, snapshot)]) {
      world.schedule.systems = [{ name: 'meddle', run }];
      expect(() => step(world, 0.1)).toThrow(/cannot be called from a system/);
    }
  });
});

describe('a bad snapshot', () => {
  const { world } = busyWorld();
  const snapshot = saveWorld(world);
  step(world, 0.1);
  const expectRefused = (bytes: Uint8Array, message: RegExp) => {
    const before = hashWorld(world);
    const refusal = expect.objectContaining({ code: 'invalid-snapshot', message: expect.stringMatching(message) });
    expect(() => restoreWorld(world, bytes)).toThrow(refusal);
    expect(() => loadWorld(bytes)).toThrow(refusal);
    expect(hashWorld(world)).toBe(before);
  };

  it('is refused when truncated anywhere', () => {
    for (const length of [0, 1, 8, 19, 20, 21, 500, snapshot.length - 1]) expectRefused(snapshot.slice(0, length), /truncated/);
  });

  it('is refused when any bit is flipped', () => {
    for (let at = 0; at < snapshot.length; at += at < 24 ? 1 : 397) {
      expectRefused(snapshot.with(at, snapshot[at] ^ (1 << (at % 8))), /corrupt|truncated|newer/);
    }
  });

  it('is refused when newer, padded or something else altogether', () => {
    expectRefused(snapshot.with(8, 2), /version 2, newer/);
    expectRefused(Uint8Array.of(...snapshot, 0), /corrupt/);
    expectRefused(new TextEncoder().encode('{ "version": 1 }'), /not a Wayfolk snapshot/);
    expect(() => loadWorld('save.bin' as never)).toThrow(/snapshot must be the Uint8Array/);
  });

  it('is refused when its parts do not fit together, whatever its checksum', () => {
    const [short, freed] = [readSnapshot(snapshot), readSnapshot(snapshot)];
    short.state.columns.get('Transform')?.set('x', new Float64Array(2));
    freed.state.freeIds[0] = world.root;
    expectRefused(writeSnapshot(short), /Transform.x has the wrong length/);
    expectRefused(writeSnapshot(freed), /a freed entity has/);
    expectRefused(writeSnapshot({} as never), /corrupt/);
  });

  it('is not restored into a world with another up axis', () => {
    expect(() => restoreWorld(createWorld({ capacity: 100, up: 'y' }), snapshot)).toThrow(/up is z but the world's is y/);
  });
});

describe('a restore in place', () => {
  it('undoes additions and removals of components, as queries see them', () => {
    const { world, agents } = busyWorld();
    const { columns } = cargoOf(world);
    addComponent(world, agents[0], columns);
    const snapshot = saveWorld(world);
    removeComponent(world, agents[0], columns);
    addComponent(world, agents[1], columns);
    restoreWorld(world, snapshot);
    expect([...query(world, [columns])]).toEqual([agents[0]]);
  });

  it('leaves plain bitECS components on the entities that it keeps, and on no others', () => {
    const { world, agents } = busyWorld();
    const snapshot = saveWorld(world);
    const Selected = {};
    free(world, agents[1]);
    for (const entity of [agents[0], addAgent(world)]) addComponent(world, entity, Selected);
    restoreWorld(world, snapshot);
    expect([0, 1].map((index) => hasComponent(world, agents[index], Selected))).toEqual([true, false]);
  });

  it('tells the caches that it keeps, disposes of the others, and keeps records that are equal', () => {
    const { world, agents } = busyWorld();
    const log: unknown[] = [];
    use(world, { name: 'kept', role: 'cache', create: () => 1, restored: (value) => log.push(value) });
    use(world, { name: 'dropped', role: 'cache', create: () => 2, dispose: (value) => log.push(value) });
    const note = { text: 'fragile' };
    recordsOf(world, Notes).set(agents[0], note);
    const snapshot = saveWorld(world);
    use(world, Tally).count++;
    restoreWorld(world, snapshot);
    expect(log).toEqual([2, 1]);
    expect(recordsOf(world, Notes).get(agents[0])).toBe(note);
    expect(use(world, Tally).count).toBe(0);
  });
});

describe('the hash', () => {
  it('ignores rows that are not in use, and resources, records and components that were only looked at', () => {
    const { world, agents } = busyWorld();
    const before = hashWorld(world);
    world.components.Transform.x[agents[3]] = 123;
    use(world, Tally);
    recordsOf(world, Notes);
    cargoOf(world);
    expect(hashWorld(world)).toBe(before);
  });

  it('changes with any one piece of state', () => {
    const { world, agents } = busyWorld();
    const changes = [
      () => {},
      () => (world.components.Transform.x[agents[0]] += 1e-12),
      () => (world.components.Transform.z[agents[9]] = -0),
      () => use(world, Tally).count++,
      () => recordsOf(world, Notes).set(agents[0], 'a'),
      () => free(world, addEntity(world)),
      () => (world.clock.time += 1),
    ];
    const hashes = changes.map((change) => {
      change();
      return hashWorld(world);
    });
    expect(new Set(hashes).size).toBe(changes.length);
  });

  it('takes every NaN for the same', () => {
    const { world, agents } = busyWorld();
    const { x } = world.components.Velocity;
    const hashes = [0x7fc00000, 0xffc00001].map((bits) => {
      new Uint32Array(x.buffer, x.byteOffset)[agents[0]] = bits;
      return hashWorld(world);
    });
    expect(hashes[0]).toBe(hashes[1]);
  });
});
