import { expect, it } from 'vitest';
import * as wayfolk from '../../src/index.ts';
import { describeShared, readSharedJson } from '../support/shared.ts';

type Step = [string, ...unknown[]];
type Case = { fn: string; args: [[string, string | null][], Step[]]; result: string[][] };

const MODES = ['inherit', 'pausable', 'whenPaused', 'always', 'disabled'] as const;
/** Too short for `advance` to run a step. */
const SHORT_FRAME = 1e-6;

function play([nodes, steps]: Case['args']): string[][] {
  const world = wayfolk.createWorld({ capacity: 64 });
  const log: string[] = [];
  const logging = (callback: string) => (_: unknown, entity: number) => {
    log.push(`${callback} ${wayfolk.getName(world, entity)}`);
  };
  const script = {
    enterTree: logging('enter_tree'),
    ready: logging('ready'),
    exitTree: logging('exit_tree'),
    process: logging('process'),
    physicsProcess: logging('physics_process'),
  };
  const id: Record<string, number> = { root: world.root };
  for (const [name, parent] of nodes)
    id[name] = wayfolk.addNode(world, { name, script, parent: parent ? id[parent] : undefined });

  const actions = {
    add_child: (parent: string, child: string) => wayfolk.addChild(world, id[parent], id[child]),
    remove_child: (parent: string, child: string) => wayfolk.removeChild(world, id[parent], id[child]),
    reparent: (node: string, parent: string) => wayfolk.reparent(world, id[node], id[parent]),
    move_child: (parent: string, child: string, index: number) => wayfolk.moveChild(world, id[parent], id[child], index),
    free: (node: string) => wayfolk.free(world, id[node]),
    queue_free: (node: string) => wayfolk.queueFree(world, id[node]),
    request_ready: (node: string) => wayfolk.requestReady(world, id[node]),
    set_process: (node: string, processing: boolean) => wayfolk.updateNode(world, id[node], { processing }),
    set_physics_process: (node: string, physicsProcessing: boolean) => wayfolk.updateNode(world, id[node], { physicsProcessing }),
    set_priority: (node: string, value: number) =>
      wayfolk.updateNode(world, id[node], { processPriority: value, processPhysicsPriority: value }),
    set_process_mode: (node: string, mode: number) => wayfolk.updateNode(world, id[node], { processMode: MODES[mode] }),
    set_paused: (paused: boolean) => wayfolk.setPaused(world, paused),
    propagate_call: (node: string, parentFirst: boolean) =>
      wayfolk.propagateCall(world, id[node], (entity) => logging('visit')(world, entity), { parentFirst }),
    process_frame: () => wayfolk.advance(world, SHORT_FRAME),
    physics_frame: () => wayfolk.step(world, 1 / 60),
  } as Record<string, (...args: unknown[]) => unknown>;
  return steps.map(([action, ...args]) => {
    actions[action](...args);
    return log.splice(0);
  });
}

describeShared("Godot's recorded order of callbacks", () => {
  const cases: Case[] = readSharedJson('reference/godot/node.json');
  it.each(cases)('is kept in case %#, on $fn', ({ args, result }) => {
    expect(play(args)).toEqual(result);
  });
});
