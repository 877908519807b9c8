import { column, flag, mask, nonNegative } from '../ecs/field.ts';
import type { Records } from '../ecs/resource.ts';
import type { Vector2 } from '../math/types.ts';

/** A disc or a polygon that agents avoid and that never gives way. */
export const Obstacle = {
  name: 'Obstacle',
  fields: {
    /** Of a disc, before scaling; 0 for a polygon. Change this and the fields below with `updateObstacle`. */
    radius: nonNegative(0),
    /** How far it reaches up from its origin. 0 means through all floors. */
    height: nonNegative(0),
    /** Also cut out of the map, so that routes go round it. */
    carve: flag(false),
    /** Keeps agents inside the polygon rather than out of it. */
    keepIn: flag(false),
    avoidanceEnabled: flag(true),
    /** The layers that it is on. */
    avoidanceLayers: mask(1),
    /** Makes a disc a sphere, for agents that avoid in three dimensions. */
    use3DAvoidance: flag(false),
    /** Whether `Velocity` moves it. If not, `Velocity` only tells agents how you will move it. */
    autoMove: flag(true),
    /** A paused obstacle stands still and is not avoided. */
    paused: flag(false),
    /** The map that it is on. */
    map: column('i32'),
  },
  hidden: {
    /** What agents see of it: its velocity, given or observed, and its radius after scaling. */
    seenX: column('f32', 0, 'cache'),
    seenY: column('f32', 0, 'cache'),
    seenUp: column('f32', 0, 'cache'),
    seenRadius: column('f32', 0, 'plan'),
  },
};

/** A polygon obstacle's corners on the ground, in its own coordinates, anticlockwise. */
export const ObstacleOutlines: Records<readonly Vector2[]> = { name: 'obstacleOutlines', role: 'state' };

/** Where an obstacle was at the last step, in ground coordinates, and the speed of its last move. */
export interface Sighting {
  x: number;
  y: number;
  height: number;
  speed: number;
}

export const Sightings: Records<Sighting> = { name: 'obstacleSightings', role: 'plan' };
