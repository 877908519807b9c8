import { column } from '../ecs/field.ts';

/** The columns of NavAgent that say where it is going and how its route is planned. */
export const routingFields = {
  /** The target, along the world's axes. Read-only: change it with `setTarget`. */
  targetX: column('f64'),
  targetY: column('f64'),
  targetZ: column('f64'),
};

/** The planner's own columns. */
export const hiddenRoutingFields = {};
