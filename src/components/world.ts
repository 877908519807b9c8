import type { ComponentStore } from '../ecs/component.ts';
import type { EcsWorld } from '../ecs/ecs.ts';
import type { Columns } from '../ecs/field.ts';
import type { Schedule } from '../ecs/schedule.ts';
import { STOPS_WHILE_PAUSED, STOPS_WHILE_RUNNING } from '../kernel/assembly/protocol.ts';
import type { Kernel } from '../kernel/kernel.ts';
import type { UpAxis } from '../math/point.ts';
import { curveComponents } from './curves/index.ts';
import type { GroundColumns } from './ground.ts';
import { mapComponents } from './maps/index.ts';
import { NavAgent } from './nav-agent.ts';
import { Obstacle } from './obstacle.ts';
import { Transform } from './transform.ts';
import { treeComponents } from './tree/index.ts';
import { Velocity } from './velocity.ts';

export const builtInComponents = {
  Transform,
  Velocity,
  NavAgent,
  Obstacle,
  ...mapComponents,
  ...curveComponents,
  ...treeComponents,
};

type BuiltIn = typeof builtInComponents;

/** The built-in components. Each is a bitECS component whose fields are typed arrays, indexed by entity. */
export type Components = { readonly [Name in keyof BuiltIn]: Columns<BuiltIn[Name]['fields']> };

export type Stores = { readonly [Name in keyof BuiltIn]: ComponentStore<BuiltIn[Name]['fields'], BuiltIn[Name]['hidden']> };

/** The world's own state that is neither a column nor a resource. Plain data, saved as it is. */
export interface Clock {
  time: number;
  stepCount: number;
  /** The length of the last step. */
  dt: number;
  paused: boolean;
}

/** A simulation. It is a bitECS world too, so bitECS's `query`, `addComponent` and the rest work on it. */
export interface World extends EcsWorld {
  readonly components: Components;
  /** How many entities it can hold. */
  readonly capacity: number;
  readonly up: UpAxis;
  readonly seed: number;
  /** Simulated seconds so far. */
  readonly time: number;
  readonly stepCount: number;
  /** The map that things join unless another is given. */
  readonly defaultMap: number;
  /** The root of the scene tree. */
  readonly root: number;
  /** The memory that holds every column. */
  readonly memory: WebAssembly.Memory;
  /** @internal */
  readonly stores: Stores;
  /** @internal */
  readonly ground: GroundColumns;
  /** @internal */
  readonly clock: Clock;
  /** @internal */
  readonly schedule: Schedule<World>;
  /** @internal */
  readonly kernel: Kernel;
}

/** The bit of Transform's hidden `stops` column that keeps an entity from being processed just now. */
export function stopBit(world: World): number {
  return world.clock.paused ? STOPS_WHILE_PAUSED : STOPS_WHILE_RUNNING;
}
