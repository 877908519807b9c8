import type { Vector3 } from '../math/types.ts';

/** A point of a path, and the region or link that it belongs to. */
interface WaypointDetails {
  position: Vector3;
  type: 'region' | 'link';
  /** The entity of the region or link; 0 in free space. */
  owner: number;
}

interface LinkDetails extends WaypointDetails {
  linkEntryPosition: Vector3;
  linkExitPosition: Vector3;
}

/** What agents report, and each event's fields beside `entity`. */
export interface AgentEvents {
  /** The agent has a new route: for a new goal, after a change of the map, or because it was pushed off the last. */
  pathChanged: object;
  /** It passed a corner of its route, came to either end of a link, or came to the route's end. */
  waypointReached: WaypointDetails;
  /** It came to the start of a link. */
  linkReached: LinkDetails;
  /** It left a link: at its far end, or because it was sent elsewhere by hand. */
  linkExited: LinkDetails;
  /** It came within `targetDesiredDistance` of its target, or of the body of the entity that it follows. */
  targetReached: object;
  /** It entered one of its exits. `exit` is the place in the list. */
  exitReached: { exit: number };
  /** It entered a gate, or got on an escalator or into a lift, `waited` seconds later than if it had been alone there. */
  admitted: { facility: number; waited: number };
  /** It got off an escalator or out of a lift. */
  alighted: { facility: number };
  /** It has stopped: at its goal, or as near as the map and the crowd allow. */
  navigationFinished: object;
  /** The entity that it followed has been freed. It stands. */
  targetLost: object;
  /** It has made no headway for `stuckTime`. It keeps trying. */
  agentStuck: object;
  /** NaN or a huge value was written into one of its columns. It is left out until that is corrected. */
  agentInvalid: object;
}
