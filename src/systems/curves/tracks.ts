import { PathCurves } from '../../components/curves/path.ts';
import type { World } from '../../components/world.ts';
import { type Resource, recordsOf, use } from '../../ecs/resource.ts';
import { type BakedCurve, bakedOf } from '../../math/curve/bake.ts';

/** A range of ids, and the curve that each follows. */
export interface Tracks {
  readonly start: number;
  readonly end: number;
  readonly curves: readonly BakedCurve[];
  /** By id, counted from `start`: a place in `curves`, or -1 for whatever is not a follower on a path. */
  readonly trackOf: Int32Array;
  /** Likewise: the span that each follower is on and how far through it, once it has been placed. */
  readonly spanOf: Int32Array;
  readonly weightOf: Float64Array;
}

const NO_TRACK = -1;

const TrackColumns: Resource<Pick<Tracks, 'trackOf' | 'spanOf' | 'weightOf'>> = {
  name: 'tracks',
  role: 'cache',
  create: ({ ecs }) => ({
    trackOf: new Int32Array(ecs.idLimit),
    spanOf: new Int32Array(ecs.idLimit),
    weightOf: new Float64Array(ecs.idLimit),
  }),
};

/** The curves of all followers as they are now. Those that have been edited are baked anew. */
export function listTracks(world: World): Tracks {
  const { present } = world.stores.PathFollow;
  const { parent } = world.components.Node;
  const { present: isPath, hidden } = world.stores.Path;
  const { track } = hidden;
  const curves: BakedCurve[] = [];
  for (const [path, curve] of recordsOf(world, PathCurves)) track[path] = curves.push(bakedOf(curve)) - 1;

  const { trackOf, spanOf, weightOf } = use(world, TrackColumns);
  const end = Math.min(world.ecs.entityIndex.maxId + 1, world.ecs.idLimit);
  for (let entity = 0; entity < end; entity++) {
    const path = parent[entity];
    trackOf[entity] = present[entity] && isPath[path] ? track[path] : NO_TRACK;
  }
  return { start: 0, end, curves, trackOf, spanOf, weightOf };
}

/** The same for one entity, as if it were a child of this one. */
export function listOneTrack(world: World, entity: number, path: number): Tracks {
  const curve = world.stores.PathFollow.present[entity] ? recordsOf(world, PathCurves).get(path) : undefined;
  return {
    start: entity,
    end: entity + 1,
    curves: curve ? [bakedOf(curve)] : [],
    trackOf: Int32Array.of(curve ? 0 : NO_TRACK),
    spanOf: new Int32Array(1),
    weightOf: new Float64Array(1),
  };
}
