import type { World } from '../../components/world.ts';
import { hooksOf } from '../hooks.ts';
import { runScripts } from './scripts.ts';

/** Starts a step: scripts' `physicsProcess`, then timers, then tweens. What a script throws comes out at the end of the step. */
export function processNodes(world: World, dt: number): void {
  runScripts(world, 'physicsProcess', dt);
  hooksOf(world).runTimers?.(world, dt);
  hooksOf(world).runTweens?.(world, dt);
}
