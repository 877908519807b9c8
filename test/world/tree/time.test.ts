import { addComponent } from 'bitecs';
import { describe, expect, it } from 'vitest';
import * as w from '../../../src/index.ts';
import { EASE_IN, EASES, eased } from '../../../src/systems/tree/easing.ts';
import { expectRefusal } from '../../support/refusal.ts';
import { expectSurvivesSnapshot } from '../../support/snapshot.ts';

function run(world: w.World, steps: number, dt = 1 / 60) {
  for (let i = 0; i < steps; i++) w.step(world, dt);
}

function timeouts(options: w.TimerOptions) {
  const world = w.createWorld({ capacity: 8 });
  const timer = w.addTimer(world, options);
  const steps: number[] = [];
  w.on(world, 'timeout', () => steps.push(world.stepCount), { entity: timer });
  return { world, timer, steps };
}

describe('timers', () => {
  it('run out on the very step, with no drift', () => {
    const { world, steps } = timeouts({ waitTime: 0.1 });
    run(world, 600);
    expect(steps).toEqual(Array.from({ length: 100 }, (_, index) => 6 * (index + 1)));
  });

  it('report every period of a long step', () => {
    const { world, timer, steps } = timeouts({ waitTime: 0.25 });
    w.step(world, 1.1);
    expect([steps, w.getTimeLeft(world, timer)]).toEqual([[1, 1, 1, 1], expect.closeTo(0.15)]);
  });

  it('start, stop and stand still while paused', () => {
    const { world, timer, steps } = timeouts({ oneShot: true, autostart: false });
    run(world, 2, 1);
    w.startTimer(world, timer, 2);
    w.setPaused(world, true);
    run(world, 2, 1);
    w.setPaused(world, false);
    run(world, 5, 1);
    w.startTimer(world, timer);
    w.stopTimer(world, timer);
    run(world, 5, 1);
    expect(steps).toEqual([6]);
    expectRefusal(world, () => w.startTimer(world, timer, 0), 'invalid-argument', /waitTime/);
    expectRefusal(world, () => w.stopTimer(world, world.root), 'invalid-argument', /addTimer/);
  });

  it('can free themselves after reporting, and count apart from their duplicates', () => {
    const { world, timer, steps } = timeouts({ waitTime: 2, autoFree: true });
    w.startTimer(world, w.duplicate(world, timer), 3);
    run(world, 4, 1);
    expect([steps, w.isAlive(world, timer)]).toEqual([[2, 3], false]);
  });
});

describe('tweens', () => {
  function sliding() {
    const world = w.createWorld({ capacity: 8 });
    return { world, node: w.addNode(world, { position: [2, 0] }), column: world.components.Transform.x };
  }

  it('ease a column to its exact end, and then report', () => {
    const { world, node, column } = sliding();
    w.addTween(world, node, { column, to: 10, duration: 1, transition: 'quad', ease: 'in' });
    run(world, 30);
    expect(column[node]).toBeCloseTo(4);
    run(world, 30);
    expect(column[node]).toBe(10);
    expect(w.getEvents(world, 'tweenFinished')).toEqual({ entities: [node], details: [{ component: 'Transform', field: 'x' }] });
  });

  it('make a sequence by delays, whichever is added first', () => {
    const { world, node, column } = sliding();
    w.addTween(world, node, { column, to: 0, duration: 1, delay: 1 });
    w.addTween(world, node, { column, to: 10, duration: 1 });
    run(world, 2, 0.75);
    expect(column[node]).toBeCloseTo(5);
  });

  it('give way to a later one, pause with their entity, and can be killed', () => {
    const { world, node, column } = sliding();
    w.addTween(world, node, { column, to: 102, duration: 100 });
    w.step(world, 1);
    w.addTween(world, node, { column, from: 0, to: -4, duration: 4 });
    w.step(world, 1);
    w.setPaused(world, true);
    w.step(world, 1);
    w.setPaused(world, false);
    w.killTweens(world, node, world.components.Transform.y);
    w.step(world, 1);
    w.killTweens(world, node);
    w.step(world, 1);
    expect(column[node]).toBe(-2);
  });

  it("round into a user's integer column, and go on across a snapshot", () => {
    const { world, node } = sliding();
    const Lamp = w.defineComponent(world, { name: 'Lamp', fields: { glow: 'u8' } });
    addComponent(world, node, Lamp);
    w.addTween(world, node, { column: Lamp.glow, to: 255, duration: 2 });
    w.addTimer(world, { waitTime: 0.07 });
    run(world, 30);
    expect(Lamp.glow[node]).toBe(64);
    expectSurvivesSnapshot(world);
  });

  it('refuse a column that they cannot move', () => {
    const { world, node, column } = sliding();
    const child = w.addNode(world, { parent: node });
    const tween = (entity: number, target: w.TweenOptions['column']) => () =>
      w.addTween(world, entity, { column: target, to: 1, duration: 1 });
    expectRefusal(world, tween(child, column), 'invalid-argument', /tween LocalTransform/);
    expectRefusal(world, tween(node, new Float32Array(4)), 'invalid-argument', /column of this world/);
    expectRefusal(world, tween(node, world.components.Node.parent), 'invalid-argument', /writable/);
    expectRefusal(world, tween(node, world.components.NavAgent.maxSpeed), 'invalid-argument', /NavAgent/);
  });

  it.each(Object.keys(EASE_IN) as w.Transition[])('go from 0 to 1 with no jump, by the transition %s', (transition) => {
    for (const ease of EASES) {
      const values = Array.from({ length: 2001 }, (_, index) => eased(transition, ease, index / 2000));
      expect([values[0], values[2000]]).toEqual([0, 1]);
      expect(Math.max(...values.slice(1).map((value, index) => Math.abs(value - values[index])))).toBeLessThan(0.04);
    }
  });
});
