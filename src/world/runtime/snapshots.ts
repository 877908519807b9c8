import type { World } from '../../components/world.ts';
import { checkFunction, checkOptions, WayfolkError } from '../../errors.ts';
import { createWorld } from '../create-world.ts';
import { checkBetweenSteps } from '../step.ts';
import { captureState, captureWorld, describeSystems } from './snapshot/capture.ts';
import { fingerprint } from './snapshot/checksum.ts';
import { encodeByValue } from './snapshot/encode.ts';
import { readSnapshot, writeSnapshot } from './snapshot/file.ts';
import type { WorldImage } from './snapshot/image.ts';
import { restoreImage } from './snapshot/restore.ts';

/** What {@link loadWorld} takes. */
export interface LoadOptions {
  /**
   * Hands back what a snapshot cannot hold, because it is code: define your components here, and add your systems and handlers.
   * It is called on the new world while that is still empty.
   */
  setup?(world: World): void;
  /** The saved world's if not given. Saving and loading is the way to give a world more room. */
  capacity?: number;
  /** The saved world's if not given, raised in step with `capacity`. */
  maxMemory?: number;
}

/** A snapshot of everything in the world but code: a versioned, checksummed array of bytes. Take it between steps. */
export function saveWorld(world: World): Uint8Array<ArrayBuffer> {
  checkBetweenSteps(world, 'saveWorld');
  return writeSnapshot(captureWorld(world));
}

/** A run that silently lacked one of its systems would go on differently, so that is refused. */
function matchSystems(world: World, { added, removed }: WorldImage['systems']): void {
  const given = describeSystems(world).added;
  const missing = added.filter((name) => !given.includes(name));
  if (missing.length > 0) {
    const advice = "add each under the same name in loadWorld's setup option";
    throw new WayfolkError('invalid-snapshot', `the saved world had systems of its own (${missing.join(', ')}): ${advice}`);
  }
  world.schedule.systems = world.schedule.systems.filter(({ name }) => !removed.includes(name) || given.includes(name));
}

/**
 * A new world from a snapshot, with the same entities under the same ids. In the release that saved it, it goes on exactly as the
 * saved world would have. A later release keeps all of the state and plans the routes afresh.
 */
export function loadWorld(snapshot: Uint8Array | ArrayBuffer, options: LoadOptions = {}): World {
  checkOptions('loadWorld', options, ['setup', 'capacity', 'maxMemory']);
  if (options.setup !== undefined) checkFunction('setup', options.setup);
  const image = readSnapshot(snapshot);
  const { capacity = image.capacity } = options;
  const { maxMemory = Math.ceil(image.maxMemory * Math.max(1, capacity / image.capacity)) } = options;
  const world = createWorld({ capacity, maxMemory, up: image.state.up, seed: image.state.seed });
  options.setup?.(world);
  matchSystems(world, image.systems);
  restoreImage(world, image);
  return world;
}

/**
 * Puts a world back to a snapshot, in place, as for a rollback. Its columns, systems, handlers and threads stay, and only what
 * differs is rebuilt, so this is much quicker than {@link loadWorld}. It raises no events and calls none of the tree's hooks.
 */
export function restoreWorld(world: World, snapshot: Uint8Array | ArrayBuffer): void {
  checkBetweenSteps(world, 'restoreWorld');
  restoreImage(world, readSnapshot(snapshot));
}

/**
 * Sixteen hexadecimal digits that stand for the world's state, to tell whether two runs agree. The same inputs give the same hash
 * at any number of threads, in any JavaScript engine and across a snapshot, within one release.
 */
export function hashWorld(world: World): string {
  return fingerprint(encodeByValue(captureState(world)));
}
