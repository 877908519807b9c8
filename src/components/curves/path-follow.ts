import { choice, column, finite, flag, nonNegative, option } from '../../ecs/field.ts';
import { checkFinite } from '../../errors.ts';
import { ROTATION_MODES } from '../../math/curve/posture.ts';

/**
 * Keeps an entity on the curve of its parent, by writing its LocalTransform. Distances are in the path's own coordinates. Every
 * column but `progressRatio` is writable, and takes effect at the next step.
 */
export const PathFollow = {
  name: 'PathFollow',
  fields: {
    /** The distance along the curve. It is wrapped, or limited to the curve, as `loop` says. */
    progress: option('f64', 0, checkFinite),
    /** Progress as a share of the curve's length. Read-only: change it with `updatePathFollow`. */
    progressRatio: column('f64'),
    /** The progress made in a second. Negative goes backwards, still facing forwards. */
    speed: option('f64', 0, checkFinite),
    /** Whether it starts again after the end, or stops there. */
    loop: flag(true),
    /** On a 2D curve, ahead. On a 3D curve, to its right. */
    hOffset: finite(0),
    /** On a 2D curve, sideways: toward +Y while it travels along +X. On a 3D curve, along its own up. */
    vOffset: finite(0),
    /** Follows the bend between baked points, rather than the straight line. */
    cubicInterp: flag(true),
    /** Whether it turns with the curve. If not, its rotation is yours to set, and the offsets are along the path's axes. */
    rotates: flag(true),
    /** On a 2D curve, it faces the point that lies this much farther on, which rounds off corners. 0 faces along the tangent. */
    lookahead: nonNegative(0),
    /** On a 3D curve, how much of the curve's frame it takes, numbered as in Godot. */
    rotationMode: choice(ROTATION_MODES, 'xyz'),
    /** On a 3D curve, whether it rolls by the curve's tilt. */
    tiltEnabled: flag(true),
    /** On a 3D curve, turns it about, for a model whose front is +Z. */
    useModelFront: flag(false),
  },
  hidden: {},
};
