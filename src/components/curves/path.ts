import { column } from '../../ecs/field.ts';
import type { Records } from '../../ecs/resource.ts';
import type { Curve } from '../../math/curve/curve.ts';

/** A curve placed in the world by its Transform. Those of its children that have `PathFollow` move along it. */
export const Path = {
  name: 'Path',
  fields: {},
  hidden: {
    /** The place of its baked curve in the followers' list, or -1 while it has none. */
    track: column('i32', -1, 'cache'),
  },
};

/** Each path's curve: the user's own object, so that edits reach the followers. A duplicate shares it, as in Godot. */
export const PathCurves: Records<Curve> = { name: 'pathCurves', role: 'state' };
