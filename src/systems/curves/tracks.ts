import { PathCurves } from '../../components/curves/path.ts';
import type { World } from '../../components/world.ts';
import { type Resource, recordsOf, use } from '../../ecs/resource.ts';
import { type BakedCurve, bakedOf } from '../../math/curve/bake.ts';

/** Ids are taken this many at a time, so that what one pass leaves for the next stays in the processor's cache. */
const BATCH_SIZE = 1024;
const NO_TRACK = -1;

/** A batch of ids, and the curve that each follows. The arrays have a row for each id from `start`. */
export interface Tracks {
  start: number;
  end: number;
  readonly curves: BakedCurve[];
  /** A place in `curves`, or -1 for whatever is not a follower on a path. */
  readonly trackOf: Int32Array;
  /** The span that a follower is on, and how far through it, once it has been placed. */
  readonly spanOf: Int32Array;
  readonly weightOf: Float64Array;
}

const TrackBatch: Resource<Tracks> = {
  name: 'tracks',
  role: 'cache',
  create: () => ({
    start: 0,
    end: 0,
    curves: [],
    trackOf: new Int32Array(BATCH_SIZE),
    spanOf: new Int32Array(BATCH_SIZE),
    weightOf: new Float64Array(BATCH_SIZE),
  }),
};

/** An empty batch before the first id, with the curves of all paths as they are now. Those that were edited are baked anew. */
export function listTracks(world: World): Tracks {
  const tracks = use(world, TrackBatch);
  const { track } = world.stores.Path.hidden;
  let count = 0;
  for (const [path, curve] of recordsOf(world, PathCurves)) {
    track[path] = count;
    tracks.curves[count++] = bakedOf(curve);
  }
  tracks.curves.length = count;
  tracks.end = 0;
  return tracks;
}

/** Moves on to the next batch, from the next follower. Says whether there was one. */
export function nextBatch(world: World, tracks: Tracks): boolean {
  const { present } = world.stores.PathFollow;
  const { parent } = world.components.Node;
  const { present: isPath, hidden } = world.stores.Path;
  const { track } = hidden;
  const { trackOf } = tracks;
  const start = present.indexOf(1, tracks.end);
  if (start < 0) return false;
  const end = Math.min(start + BATCH_SIZE, present.length);
  for (let entity = start; entity < end; entity++) {
    const path = parent[entity];
    trackOf[entity - start] = present[entity] && isPath[path] ? track[path] : NO_TRACK;
  }
  tracks.start = start;
  tracks.end = end;
  return true;
}

/** A batch of one entity. */
export function batchOfOne(world: World, entity: number): Tracks {
  const path = world.components.Node.parent[entity];
  const tracks = use(world, TrackBatch);
  const curve = world.stores.PathFollow.present[entity] ? recordsOf(world, PathCurves).get(path) : undefined;
  if (curve) tracks.curves[0] = bakedOf(curve);
  tracks.trackOf[0] = curve ? 0 : NO_TRACK;
  tracks.start = entity;
  tracks.end = entity + 1;
  return tracks;
}
