import { column } from '../ecs/field.ts';
import { STOPS_WHILE_PAUSED } from '../kernel/assembly/protocol.ts';

/** A position, a rotation quaternion and a scale. */
export const poseFields = {
  /** Double precision, so that a slow walker still moves at map coordinates of 5,000,000. */
  x: column('f64'),
  y: column('f64'),
  z: column('f64'),
  qx: column('f32'),
  qy: column('f32'),
  qz: column('f32'),
  qw: column('f32', 1),
  sx: column('f32', 1),
  sy: column('f32', 1),
  sz: column('f32', 1),
};

/**
 * Where an entity is, always in global coordinates. Writable on an entity with no parent; an agent that is moved this way by up
 * to eight radii in a step slides over its mesh and stops at walls. A longer move is a jump, as with `teleport`.
 */
export const Transform = {
  name: 'Transform',
  fields: poseFields,
  hidden: {
    /** When the entity is not processed: its process mode, with inheritance resolved. */
    stops: column('u8', STOPS_WHILE_PAUSED),
  },
};
