import type { World } from '../../components/world.ts';
import { checkOptions, invalidArgument } from '../../errors.ts';
import { createWorld } from '../create-world.ts';
import { type ComponentSchema, defineComponent } from '../extension/components.ts';
import { restoreSystems } from '../extension/saved-systems.ts';
import type { System } from '../extension/systems.ts';
import { checkBetweenSteps } from '../step.ts';
import { captureState, captureWorld } from './snapshot/capture.ts';
import { fingerprint } from './snapshot/checksum.ts';
import { encodeByValue } from './snapshot/encoding.ts';
import { readSnapshot, writeSnapshot } from './snapshot/file.ts';
import { restoreImage } from './snapshot/restore.ts';

/** What {@link loadWorld} takes. */
export interface LoadWorldOptions {
  /**
   * Your components, if their fields have changed: new fields get their defaults. Those left out are defined as they were saved.
   * `getColumns` gives their columns in the new world.
   */
  components?: readonly ComponentSchema[];
  /** Your systems, which a snapshot knows only by name. Each is put back in its place, and none may be missing. */
  systems?: readonly System[];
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

/**
 * A new world from a snapshot, with the same entities under the same ids. In the release that saved it, it goes on exactly as the
 * saved world would have. A later release keeps all of the state and plans the routes afresh. Handlers are code, so
 * attach them again.
 */
export function loadWorld(snapshot: Uint8Array | ArrayBuffer, options: LoadWorldOptions = {}): World {
  checkOptions('loadWorld', options, ['components', 'systems', 'capacity', 'maxMemory']);
  const { components = [], systems = [] } = options;
  if (!Array.isArray(components)) throw invalidArgument('components', 'a list of component schemas', components);
  if (!Array.isArray(systems)) throw invalidArgument('systems', 'a list of systems', systems);
  const image = readSnapshot(snapshot);
  const { capacity = image.capacity } = options;
  const { maxMemory = Math.ceil(image.maxMemory * Math.max(1, capacity / image.capacity)) } = options;
  const world = createWorld({ capacity, maxMemory, up: image.state.up, seed: image.state.seed });
  for (const schema of components) defineComponent(world, schema);
  for (const schema of image.schemas) if (!world.ecs.stores.has(schema.name)) defineComponent(world, schema);
  restoreSystems(world, image.systems, systems);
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
