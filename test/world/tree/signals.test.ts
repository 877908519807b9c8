import { describe, expect, it } from 'vitest';
import * as w from '../../../src/index.ts';
import { expectRefusal } from '../../support/refusal.ts';
import { expectSurvivesSnapshot } from '../../support/snapshot.ts';

const hurt = w.defineEvent<{ amount: number }>('hurt');
const ping = w.defineEvent('ping');

function pair() {
  const world = w.createWorld({ capacity: 8 });
  return { world, a: w.addNode(world), b: w.addNode(world), log: [] as unknown[] };
}

describe('handlers', () => {
  it('hear all entities or one, once or until disconnected', () => {
    const { world, a, b, log } = pair();
    const disconnect = w.on(world, hurt, ({ amount }) => log.push(`all ${amount}`));
    w.on(world, hurt, ({ amount }) => log.push(`b ${amount}`), { entity: b });
    w.on(world, hurt, (event) => log.push(event), { once: true });
    w.emit(world, hurt, a, { amount: 1 });
    w.emit(world, hurt, b, { amount: 2 });
    w.step(world, 0.1);
    disconnect();
    w.emit(world, hurt, b, { amount: 3 });
    w.step(world, 0.1);
    expect(log).toEqual(['all 1', { entity: a, amount: 1 }, 'b 2', 'all 2', 'b 3']);
  });

  it("never take a freed entity's events or handlers for those of its id's next owner", () => {
    const { world, a, b, log } = pair();
    w.on(world, ping, () => log.push('old b'), { entity: b });
    w.on(world, ping, ({ entity }) => log.push(entity));
    const swap = () => {
      w.free(world, b);
      expect(w.addNode(world)).toBe(b);
    };
    w.on(world, ping, swap, { entity: a });
    w.emit(world, ping, a);
    w.emit(world, ping, b);
    w.step(world, 0.1);
    expect([log.splice(0), w.getEvents(world, ping).entities]).toEqual([[a], [a]]);
    expect(w.getEvents(world, ping, { includeFreed: true }).entities).toEqual([a, b]);
    w.emit(world, ping, b);
    w.step(world, 0.1);
    expect(log).toEqual([b]);
  });

  it('may connect and disconnect others while an event is delivered', () => {
    const { world, a, log } = pair();
    w.on(world, ping, () => {
      disconnect();
      w.on(world, ping, () => log.push('late'));
    });
    const disconnect = w.on(world, ping, () => log.push('disconnected'));
    w.emit(world, ping, a);
    w.step(world, 0.1);
    expect(log).toEqual([]);
  });

  it('end the step in order: events, what they emit, deferred calls, queued frees', () => {
    const { world, a, b, log } = pair();
    w.on(world, hurt, ({ entity }) => {
      w.queueFree(world, entity);
      w.callDeferred(world, () => log.push(['deferred', w.isQueuedForDeletion(world, entity)]));
      w.emit(world, ping, entity);
    });
    w.on(world, ping, () => log.push('ping'));
    w.callDeferred(world, () => log.push('cancelled'), { entity: b });
    w.free(world, b);
    w.emit(world, hurt, a, { amount: 9 });
    w.step(world, 0.1);
    expect([log, w.isAlive(world, a)]).toEqual([['ping', ['deferred', true]], false]);
  });

  it('cannot hang a step by emitting for ever', () => {
    const { world, a, log } = pair();
    w.on(world, ping, () => log.push(w.emit(world, ping, a)));
    w.emit(world, ping, a);
    w.step(world, 0.1);
    w.step(world, 0.1);
    expect(log).toHaveLength(32);
  });

  it('all run to their end although one throws', () => {
    const { world, a, b, log } = pair();
    w.on(world, ping, () => {
      throw new Error('broken');
    });
    w.on(world, ping, ({ entity }) => log.push(w.free(world, entity) ?? entity));
    w.emit(world, ping, a);
    w.emit(world, ping, b);
    expect(() => w.step(world, 0.1)).toThrow('broken');
    w.step(world, 0.1);
    expect(log).toEqual([a, b]);
  });

  it('refuse misuse', () => {
    const { world, a } = pair();
    expectRefusal(
      world,
      () => w.on(world, 'targetReachd' as never, () => {}),
      'invalid-argument',
      /did you mean "targetReached"/,
    );
    expectRefusal(world, () => w.on(world, ping, undefined as never), 'invalid-argument', /handler/);
    expectRefusal(world, () => w.on(world, ping, () => {}, { entity: 99 }), 'dead-entity', /entity/);
    expectRefusal(world, () => w.emit(world, ping, a, { entity: 1 }), 'invalid-argument', /details/);
  });
});

describe('events as arrays', () => {
  it('cover the last step, or every step of the last frame', () => {
    const { world, a, log } = pair();
    w.addSystem(world, {
      name: 'bleed',
      run() {
        log.push(w.getEvents(world, hurt).entities.length);
        w.emit(world, hurt, a, { amount: world.stepCount });
      },
    });
    const amounts = () => w.getEvents(world, hurt).details.map(({ amount }) => amount);
    w.advance(world, 3 / 60);
    expect(amounts()).toEqual([1, 2, 3]);
    w.advance(world, 0.001);
    expect(amounts()).toEqual([]);
    w.step(world, 0.1);
    expect([amounts(), log]).toEqual([[4], [0, 1, 1, 1]]);
  });

  it('are kept in a snapshot, as are waiting events and queued frees', () => {
    const { world, a, b } = pair();
    w.emit(world, hurt, a, { amount: 1 });
    w.step(world, 0.1);
    w.emit(world, hurt, a, { amount: 2 });
    w.queueFree(world, b);
    expect(w.getEvents(w.loadWorld(w.saveWorld(world)), hurt)).toEqual({ entities: [a], details: [{ amount: 1 }] });
    expect(w.isAlive(expectSurvivesSnapshot(world, { steps: 2 }), b)).toBe(false);
  });
});

it('tells whether a handler is connected, for one entity or for all', () => {
  const world = w.createWorld({ capacity: 4 });
  const entity = w.addNode(world);
  const handler = () => {};
  const ask = () => [w.isConnected(world, 'renamed', handler, { entity }), w.isConnected(world, 'renamed', handler)];
  w.on(world, 'renamed', handler, { entity, once: true });
  expect([...ask(), w.isConnected(world, 'ready', handler, { entity })]).toEqual([true, false, false]);
  const disconnect = w.on(world, 'renamed', handler);
  w.setName(world, entity, 'Door');
  w.step(world, 1);
  expect(ask()).toEqual([false, true]);
  disconnect();
  expect(ask()).toEqual([false, false]);
});

it('raises nothing for an entity while it blocks signals, which its copy and its heir do not', () => {
  const world = w.createWorld({ capacity: 4 });
  const [quiet, loud] = [w.addNode(world), w.addNode(world)];
  w.setBlockSignals(world, quiet, true);
  const copy = w.duplicate(world, quiet);
  for (const entity of [quiet, loud, copy]) w.setName(world, entity, 'Door');
  expect(w.isBlockingSignals(w.loadWorld(w.saveWorld(world)), quiet)).toBe(true);
  w.setBlockSignals(world, quiet, false);
  w.setName(world, quiet, 'Gate');
  w.step(world, 1);
  expect(w.getEvents(world, 'renamed').entities).toEqual([loud, copy, quiet]);
  w.setBlockSignals(world, quiet, true);
  w.free(world, quiet);
  expect(w.isBlockingSignals(world, w.addNode(world))).toBe(false);
});
