import { describe, expect, it } from 'vitest';
import * as w from '../../../src/index.ts';

function logged() {
  const world = w.createWorld({ capacity: 32 });
  const log: string[] = [];
  const add = (name: string, parent?: number, extra: w.Script = {}) => {
    const hooks = (['enterTree', 'ready', 'exitTree', 'physicsProcess'] as const).map((hook) => [
      hook,
      (_: w.World, entity: number) => {
        log.push(`${hook} ${name}`);
        extra[hook]?.(world, entity, 0);
      },
    ]);
    return w.addNode(world, { name, parent, script: Object.fromEntries(hooks) });
  };
  return { world, log, add };
}

describe('hooks', () => {
  it('hold back ready for a child that is added in enterTree, and not for one added in ready', () => {
    const { world, log, add } = logged();
    const top = add('A', undefined, { enterTree: (_, self) => add('Early', self), ready: (_, self) => add('Late', self) });
    add('B', top);
    w.addChild(world, world.root, top);
    const entering = ['enterTree A', 'enterTree Early', 'enterTree B'];
    expect(log).toEqual([...entering, 'ready B', 'ready Early', 'ready A', 'enterTree Late', 'ready Late']);
  });

  it('pass over a node that an earlier hook has freed, even if its id is in use again', () => {
    const { world, log, add } = logged();
    const top = add('A');
    add('B', top, {
      enterTree() {
        w.free(world, doomed);
        add('Heir');
      },
    });
    const doomed = add('C', top);
    w.addChild(world, world.root, top);
    expect(log).toEqual(['enterTree A', 'enterTree B', 'ready B', 'ready A']);
  });

  it('let exitTree see its path and edit elsewhere, but not the nodes on their way out', () => {
    const { world, add } = logged();
    const seen: string[] = [];
    const top = add('A', world.root);
    add('B', top, {
      exitTree(_, self) {
        seen.push(w.getPath(world, self));
        add('Debris', world.root);
        for (const edit of [() => w.free(world, top), () => add('C', self), () => w.reparent(world, self, world.root)]) {
          expect(edit).toThrow(/use queueFree or callDeferred/);
        }
      },
    });
    w.free(world, top);
    expect([seen, w.getTreeString(world)]).toEqual([['/root/A/B'], 'root\n└─ Debris']);
  });

  it('finish the edit before throwing what a hook threw', () => {
    const { world, log, add } = logged();
    const fail = () => {
      throw new Error('broken');
    };
    const top = add('A', undefined, { enterTree: fail, exitTree: fail });
    const child = add('B', top);
    expect(() => w.addChild(world, world.root, top)).toThrow('broken');
    expect(log).toEqual(['enterTree A', 'enterTree B', 'ready B', 'ready A']);
    expect(() => w.free(world, top)).toThrow('broken');
    expect([w.isAlive(world, top), w.isAlive(world, child)]).toEqual([false, false]);
  });

  it('report the same changes as events, after the step', () => {
    const { world, add } = logged();
    const node = add('A');
    const heard: string[] = [];
    for (const type of ['parented', 'treeEntered', 'ready', 'renamed', 'treeExited', 'unparented'] as const) {
      w.on(world, type, () => heard.push(type), { entity: node });
    }
    w.addChild(world, world.root, node);
    w.setName(world, node, 'B');
    w.removeChild(world, world.root, node);
    expect(heard).toEqual([]);
    w.step(world, 0.1);
    expect(heard).toEqual(['parented', 'treeEntered', 'ready', 'renamed', 'treeExited', 'unparented']);
  });
});

describe('processing', () => {
  it('calls physicsProcess once a step and process once a frame, each with its own delta', () => {
    const world = w.createWorld({ capacity: 4 });
    class Clock {
      calls: string[] = [];
      physicsProcess(_: w.World, __: number, delta: number) {
        this.calls.push(`step ${delta}`);
      }
      process(_: w.World, __: number, delta: number) {
        this.calls.push(`frame ${delta}`);
        expect(() => w.step(world, 1)).toThrow(/cannot be called from/);
      }
    }
    const script = new Clock();
    w.addNode(world, { parent: world.root, script });
    w.advance(world, 0.25, { timeStep: 0.1 });
    expect(script.calls).toEqual(['step 0.1', 'step 0.1', 'frame 0.25']);
  });

  it('skips a node that is freed during the pass, and one that is added', () => {
    const { world, log, add } = logged();
    add('A', world.root, {
      physicsProcess() {
        w.free(world, doomed);
        add('Heir', world.root);
      },
    });
    const doomed = add('B', world.root);
    w.step(world, 0.1);
    expect(log.filter((line) => line.startsWith('physics'))).toEqual(['physicsProcess A']);
  });

  it.each([
    ['inherit', true, false],
    ['pausable', true, false],
    ['whenPaused', false, true],
    ['always', true, true],
    ['disabled', false, false],
  ] as const)('passes the mode %s on to children', (processMode, whileRunning, whilePaused) => {
    const { world, log, add } = logged();
    const child = add('A', w.addNode(world, { parent: world.root, processMode }));
    const runs = (paused: boolean) => {
      w.setPaused(world, paused);
      w.step(world, 0.1);
      return log.splice(0).includes('physicsProcess A');
    };
    expect([runs(false), runs(true)]).toEqual([whileRunning, whilePaused]);
    expect(w.getEvents(world, 'paused').entities.includes(child)).toBe(whileRunning && !whilePaused);
  });

  it('keeps scripts through a rollback, but not for an entity that the rollback removes', () => {
    const { world, log, add } = logged();
    add('A', world.root);
    const snapshot = w.saveWorld(world);
    add('B', world.root);
    w.restoreWorld(world, snapshot);
    w.addNode(world, { parent: world.root });
    log.length = 0;
    w.step(world, 0.1);
    expect(log).toEqual(['physicsProcess A']);
  });
});
