import { flag, nonNegative, option } from '../../ecs/field.ts';
import type { Records } from '../../ecs/resource.ts';
import { checkInteger } from '../../errors.ts';
import type { LinkEnd } from '../../navigation/tiling/content.ts';
import { traversalFields } from './nav-region.ts';

/** A way between two points that does not run over the ground, such as a jump, a ladder or a lift. Its Transform places it. */
export const NavLink = {
  name: 'NavLink',
  fields: {
    ...traversalFields,
    /** Whether it can also be taken from its end to its start. */
    bidirectional: flag(true),
    /** How many may be on it at once, from both ends together. Infinity, the default, is no limit. */
    capacity: option('f32', Infinity, (name, value: number) =>
      value === Infinity ? value : checkInteger(name, value, 1, 2 ** 24),
    ),
    /** The seconds that a crossing takes, whatever the agent's speed. With 0, the default, it crosses at its own. */
    duration: nonNegative(0),
  },
  hidden: {},
};

/** A link's ends in its own coordinates. */
export const LinkEnds: Records<{ readonly start: LinkEnd; readonly end: LinkEnd }> = { name: 'linkEnds', role: 'state' };
