import { column } from '../ecs/field.ts';

/** Units a second, along the world's axes. After a step an agent's is its safe velocity. Writable. */
export const Velocity = {
  name: 'Velocity',
  fields: { x: column('f32'), y: column('f32'), z: column('f32') },
  hidden: {},
};
