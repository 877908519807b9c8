import { column } from '../ecs/field.ts';
import { perAxis } from '../math/matrix-shapes.ts';

/** Units a second, along the world's axes. After a step an agent's is its safe velocity. Writable. */
export const Velocity = {
  name: 'Velocity',
  fields: /* @__PURE__ */ perAxis(column('f32'), column('f32'), column('f32')),
  hidden: {},
};
