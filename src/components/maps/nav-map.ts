import { column, flag, option } from '../../ecs/field.ts';
import type { Records } from '../../ecs/resource.ts';
import { checkNonNegative } from '../../errors.ts';
import { DEFAULT_RULES } from '../../navigation/tiling/content.ts';

/** A space of its own for regions, links, obstacles and agents. Change its fields with `updateMap`. */
export const NavMap = {
  name: 'NavMap',
  fields: {
    /** The agents of a map that is not active stand still. It still answers queries. */
    active: flag(true),
    /** Whether regions are joined across gaps within the margin. Edges that run together are always joined. */
    useEdgeConnections: flag(true),
    /** The widest gap between two regions that is filled. */
    edgeConnectionMargin: option('f64', DEFAULT_RULES.edgeConnectionMargin, checkNonNegative),
    /** How far from the end of a link the ground may be. */
    linkConnectionRadius: option('f64', DEFAULT_RULES.linkConnectionRadius, checkNonNegative),
    /**
     * Ground that differs in height by no more than this is one floor: its edges join, and where it overlaps the upper counts.
     */
    stepHeight: option('f64', DEFAULT_RULES.stepHeight, checkNonNegative),
    /** Read-only. Goes up by one in each step that finds the map changed. */
    iterationId: column('u32'),
  },
  hidden: {
    /** How many regions have ever joined it. */
    regionsJoined: column('u32'),
    /** Of its content at the last step; 0 while it is empty. */
    fingerprint: column('u32', 0, 'plan'),
  },
};

/** The radii that a map is baked for, ascending, if it has its own. */
export const MapRadii: Records<readonly number[]> = { name: 'mapRadii', role: 'state' };
