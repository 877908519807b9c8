// Where the step calls on features that many programs do without. Whatever brings one of those into a world fills its hooks in,
// so that a program which uses none has none of their code in its bundle, and none of their work in its step.
import type { World } from '../components/world.ts';
import { type Resource, use } from '../ecs/resource.ts';
import type { Leg } from '../kernel/navmesh/route.ts';
import type { GroundPoint } from '../math/point.ts';

export interface LinkHooks {
  /** Before routes are planned. */
  weighWaits(world: World): void;
  /** After `steer`. */
  holdQueues(world: World): void;
  /** Whether an agent at the end of a leg may take its link now. If so, it counts as being on it. */
  admit(world: World, agent: number, leg: Leg, exit: GroundPoint): boolean;
  /** After `move`. */
  cross(world: World, dt: number): void;
}

export interface Hooks {
  runTimers?(world: World, dt: number): void;
  runTweens?(world: World, dt: number): void;
  /** Makes the kernel avoid just these polygon obstacles. */
  updateBarriers?(world: World, obstacles: readonly number[]): void;
  speedAreasAddress?(world: World): number;
  links?: LinkHooks;
  /** Before routes are planned. */
  chase?(world: World): void;
  flee?(world: World): void;
  reassignSlots?(world: World): void;
  /** Before `steer`. */
  keepPace?(world: World): void;
  /** After it. */
  keepShape?(world: World): void;
}

const OrderHooks: Resource<Hooks> = { name: 'orderHooks', role: 'cache', create: () => ({}), restored() {} };

export function hooksOf(world: World): Hooks {
  return use(world, OrderHooks);
}

/** How many steps make up about so many seconds. */
export function stepsIn(world: World, seconds: number): number {
  return Math.max(1, Math.round(seconds / world.clock.dt));
}
