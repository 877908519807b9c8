import { column } from '../ecs/field.ts';

/**
 * The hidden columns of NavAgent through which the planner and the kernel talk, in ground coordinates. Those that hold addresses
 * of the mesh are caches to a snapshot, which systems/navigation/agent-meshes.ts fills in again.
 */
export const steeringFields = {
  /** Whether it takes part in this step: it is neither paused nor invalid. */
  active: column('u8', 0, 'cache'),
  /** Whether it and all round it were at rest after the last step, so that it can sleep through the next. */
  isAsleep: column('u8', 0, 'plan'),

  /** The polygon under the agent's nearest point. With 0 it walks as in free space. */
  polygon: column('i32', 0, 'cache'),
  /** Its nearest point: the point of the mesh that it stands on, or that it is walking onto. In free space, where it was last. */
  footX: column('f64', 0, 'plan'),
  footY: column('f64', 0, 'plan'),
  /** How far it is from its nearest point. */
  footGap: column('f32', 0, 'plan'),
  /** Lower bounds on the distance from the nearest point to its polygon's edges, and to a wall. */
  edgeRoom: column('f32', 0, 'plan'),
  wallRoom: column('f32', 0, 'plan'),

  /** The address of its corridor: a header, then a stack of portal edges with the next on top. */
  corridor: column('u32', 0, 'cache'),
  corridorLength: column('i32', 0, 'plan'),
  /** One of the LEG_ kinds, and where the leg ends. */
  legKind: column('u8', 0, 'plan'),
  legX: column('f64', 0, 'plan'),
  legY: column('f64', 0, 'plan'),
  legHeight: column('f64', 0, 'plan'),
  legPolygon: column('i32', 0, 'cache'),
  /** The address of the kernel's copy of its exits, or 0; and the one that it is heading for or stands in. */
  exits: column('u32', 0, 'cache'),
  exitIndex: column('i32', 0, 'plan'),

  /** The point that it is heading for now, and how much farther it may walk before that is chosen anew. */
  aimX: column('f64', 0, 'plan'),
  aimY: column('f64', 0, 'plan'),
  aimRoom: column('f32', 0, 'plan'),
  /** The length of the leg beyond the aim, and from the agent on. Both are estimates unless the end is in sight. */
  beyondAim: column('f32', 0, 'plan'),
  remaining: column('f32', 0, 'plan'),
  /** The edge that starts at the next corner of its route, and at the last one passed; 0 for the end of the leg. */
  cornerEdge: column('i32', 0, 'cache'),
  passedEdge: column('i32', 0, 'cache'),
  /** How far it has been pushed sideways lately. Positive is to the left. */
  drift: column('f32', 0, 'plan'),

  /** Headway made lately, and the seconds since it last added up to a radius. */
  headway: column('f32', 0, 'plan'),
  stallTime: column('f32', 0, 'plan'),
  /** How far, by the walk, the group that has finished at its goal reaches; and how far out it may finish if it is held up.
   * For one that has finished, the second is 0 unless someone is held up outside.
   */
  groupReach: column('f32', 0, 'plan'),
  groupRim: column('f32', 0, 'plan'),
  /** While its group makes room for more: how far it is from those outside. Else 0. */
  groupDepth: column('f32', 0, 'plan'),
  /** 1 while some who follow it have finished round it, or are about to. */
  isFollowed: column('u8', 0, 'plan'),
  /** How far from its goal it may rest once it has finished. */
  restRange: column('f32', 0, 'plan'),

  /** The velocity that it last aimed for, after keeping to its side and making room. */
  intentX: column('f32', 0, 'plan'),
  intentY: column('f32', 0, 'plan'),
  /** Its right of way and how hard it presses for it, which may both be borrowed from someone for whom it is making room. */
  priority: column('f32', 0, 'plan'),
  insistence: column('f32', 0, 'plan'),
  /** From 0 to 1: how squarely others come toward it, or toward those whom it follows. */
  obstruction: column('f32', 0, 'plan'),
  /** How far the crowd that goes its way reaches to either side of it, and the width of the way at its next corner. */
  leftFlank: column('f32', 0, 'plan'),
  rightFlank: column('f32', 0, 'plan'),
  cornerWidth: column('f32', 0, 'plan'),

  /** The time at which it began to wait for its turn at a narrow place, or 0. */
  ownTicket: column('f64', 0, 'plan'),
  /**
   * One of the TURN_ parts, the ticket whose turn that is, and how far along the way of that ticket's holder the agent stands.
   */
  turn: column('u8', 0, 'plan'),
  turnTicket: column('f64', 0, 'plan'),
  turnDepth: column('f32', 0, 'plan'),
  /** Seconds until its ticket lapses, and for which its own turn has got it nowhere. */
  turnLife: column('f32', 0, 'plan'),
  claimTime: column('f32', 0, 'plan'),
  /** The velocity with which it gets out of the way. */
  yieldX: column('f32', 0, 'plan'),
  yieldY: column('f32', 0, 'plan'),

  /** How far it expects its farthest neighbour to be, or 0 before its first search. */
  searchReach: column('f32', 0, 'plan'),
  /** What areas such as stairs multiply its speed by. */
  speedScale: column('f32', 1, 'cache'),
  /** SIGNAL_ bits. */
  signals: column('u16', 0, 'plan'),
};
