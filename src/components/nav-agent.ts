import { choice, column, finite, flag, limit, mask, nonNegative, type OptionField, option, positive } from '../ecs/field.ts';
import { checkInteger, checkRange } from '../errors.ts';
import * as protocol from '../kernel/assembly/protocol.ts';
import { hiddenRoutingFields, routingFields } from './nav-agent-routing.ts';
import { steeringFields } from './nav-agent-steering.ts';

/** The values of `NavAgent.status`. */
export const AgentStatus = {
  /** It has no goal. It stands, and steps aside for others. */
  idle: protocol.STATUS_IDLE,
  /** It is steered by hand, with `setVelocity`. */
  manual: protocol.STATUS_MANUAL,
  /** It has a goal and waits for a route. */
  planning: protocol.STATUS_PLANNING,
  moving: protocol.STATUS_MOVING,
  /** It has made no headway for `stuckTime`, and keeps trying. */
  stuck: protocol.STATUS_STUCK,
  onLink: protocol.STATUS_ON_LINK,
  /** It is at its target, or as near as the map and the crowd allow. */
  finished: protocol.STATUS_FINISHED,
  /** NaN or a huge value was written into one of its columns. It is left out until that is corrected. */
  invalid: protocol.STATUS_INVALID,
} as const;

/** A field whose default differs for the pedestrian model. docs/validation.md says where those values come from. */
function byModel(field: OptionField<'f32', number>, forPedestrian: number): OptionField<'f32', number> {
  return { ...field, derive: ({ model }) => (model === protocol.MODEL_PEDESTRIAN ? forPedestrian : field.default) };
}

const fields = {
  /** Of the body: 0.25 by default, 0.15 for a `pedestrian`. Read-only, as routes depend on it: change it with `updateAgent`. */
  radius: byModel(positive(0.25), 0.15),
  /** Units a second: 1.4 by default, 1.2 for a `pedestrian`. Writable, like every field below that does not say otherwise. */
  maxSpeed: byModel(nonNegative(1.4), 1.2),
  /** Units a second squared. Avoiding a collision may exceed it. */
  maxAcceleration: limit(),
  /** Radians a second at which the agent turns to face where it is going. 0 leaves its rotation alone. */
  turnSpeed: nonNegative(6),
  /** False makes it a vehicle, which moves only along its heading, and so turns before it drives. */
  canStrafe: flag(true),
  /** Of the body. Agents whose heights do not overlap, such as those on different floors, ignore each other. */
  height: nonNegative(({ radius }) => 7 * radius),
  /** How far the agent's origin lies above the surface. */
  pathHeightOffset: finite(0),
  /** False leaves the moving to you, or to a physics engine: read `Velocity` and write `Transform`. */
  autoMove: flag(true),
  /** A paused agent stands still, and others pass through it. */
  paused: flag(false),

  /** How near to a link or a cost boundary counts as being there. */
  pathDesiredDistance: nonNegative(({ radius }) => 2 * radius),
  /** How near to the target counts as being there. */
  targetDesiredDistance: nonNegative(({ radius }) => radius / 2),
  /** How far the agent may be pushed from its route before it asks for a new one. */
  pathMaxDistance: positive(({ radius }) => 20 * radius),
  /** Seconds without headway after which the agent reports that it is stuck. */
  stuckTime: positive(3),
  /** The regions and links that the agent may use. Read-only: change it with `updateAgent`. */
  navigationLayers: mask(1),

  /** How it gives way: by reciprocal velocity obstacles, or by the collision-free speed model of pedestrians. */
  model: choice(['orca', 'pedestrian']),
  /** False makes it pass through others, and others through it. */
  avoidanceEnabled: flag(true),
  /** Avoids in all three dimensions, and only others that do, for agents that fly or swim. They ignore meshes. */
  use3DAvoidance: flag(false),
  /** The layers that it is on. */
  avoidanceLayers: mask(1),
  /** The layers that it avoids. */
  avoidanceMask: mask(1),
  /** From 0 to 1. An agent does not give way to one of lower priority, which takes the whole effort. */
  avoidancePriority: option('f32', 1, (name, value: number) => checkRange(name, value, 0, 1)),
  /** Seconds ahead for which its velocity is safe from other agents. */
  timeHorizonAgents: nonNegative(1),
  /** Seconds ahead for which its velocity is safe from polygon obstacles. */
  timeHorizonObstacles: nonNegative(0.5),
  /** How far, from centre to centre, it looks for neighbours. */
  neighborDistance: nonNegative(({ radius, maxSpeed }) => Math.max(8 * radius, 2 * (radius + maxSpeed))),
  /** How many of the nearest it avoids, up to 32. */
  maxNeighbors: option('u8', 10, (name, value: number) => checkInteger(name, value, 0, protocol.MAX_NEIGHBORS)),
  /**
   * From -1 to 1: how firmly it keeps right (positive) or left of others, seen with the second ground axis up the page. 0.2 for a
   * `pedestrian`.
   */
  sidePreference: byModel(
    option('f32', 1, (name, value: number) => checkRange(name, value, -1, 1)),
    0.2,
  ),
  /** Seconds that a `pedestrian` keeps behind the one in front. */
  timeGap: positive(0.85),

  ...routingFields,

  /** The map that it walks on. Read-only: change it with `updateAgent`. */
  map: column('i32'),
  /** One of `AgentStatus`. Read-only. */
  status: column('u8'),
  /** The velocity that it would take if it were alone. Written by `steer` and `setVelocity`, and read by `avoid`. */
  wantedX: column('f32'),
  wantedY: column('f32'),
  wantedZ: column('f32'),
};

/** A body that finds its way over a map and avoids others. */
export const NavAgent = { name: 'NavAgent', fields, hidden: { ...steeringFields, ...hiddenRoutingFields } };
