// Finds the next corner of an agent's route: the first step of the funnel algorithm (Lee and Preparata 1984).
import { NavAgent } from '../data/columns.ts';
import { NONE } from '../data/frame.ts';
import { portalsOf } from './corridor.ts';

/** How many portals ahead an agent looks. */
const LOOKAHEAD = 48;

/** @unmanaged */
export class Corner {
  /** The place in the corridor of the portal that has the corner at one end, or NONE if the end of the leg is in sight. */
  index: i32;
  isLeft: bool;

  /** @inline */
  set(index: i32, isLeft: bool): Corner {
    this.index = index;
    this.isLeft = isLeft;
    return this;
  }
}

/** Whether b points to the left of a. @inline */
function turnsLeft(ax: f64, ay: f64, bx: f64, by: f64): bool {
  return ax * by > ay * bx;
}

/** The agent must not stand on its next portal, which would open the funnel to a straight angle. */
export function findCorner(agent: i32, out: Corner): Corner {
  return findCornerFrom(agent, NavAgent.footX[agent], NavAgent.footY[agent], NavAgent.corridorLength[agent] - 1, out);
}

/** The same from a point before the portal at `first`. */
export function findCornerFrom(agent: i32, x: f64, y: f64, first: i32, out: Corner): Corner {
  const portals = portalsOf(agent);
  // The funnel's two sides. They start with no length, so that the first portal replaces both.
  let leftX: f64 = 0;
  let leftY: f64 = 0;
  let rightX: f64 = 0;
  let rightY: f64 = 0;
  let leftIndex = first;
  let rightIndex = first;

  for (let index = first; index >= max(0, first - LOOKAHEAD); index--) {
    const right = portals[index];
    const left = right.next;
    if (!turnsLeft(right.x - x, right.y - y, rightX, rightY)) {
      if (turnsLeft(leftX, leftY, right.x - x, right.y - y)) return out.set(leftIndex, true);
      rightX = right.x - x;
      rightY = right.y - y;
      rightIndex = index;
    }
    if (!turnsLeft(leftX, leftY, left.x - x, left.y - y)) {
      if (index < first && turnsLeft(left.x - x, left.y - y, rightX, rightY)) return out.set(rightIndex, false);
      leftX = left.x - x;
      leftY = left.y - y;
      leftIndex = index;
    }
  }

  const endX = NavAgent.legX[agent] - x;
  const endY = NavAgent.legY[agent] - y;
  const isPastRight = turnsLeft(endX, endY, rightX, rightY);
  // Seen from the portal's line, rounding can put an end on that line past both sides. The side toward it is the right one to
  // take.
  if (turnsLeft(leftX, leftY, endX, endY) && !(isPastRight && rightX * endX + rightY * endY > leftX * endX + leftY * endY))
    return out.set(leftIndex, true);
  if (isPastRight || first > LOOKAHEAD) return out.set(rightIndex, false);
  return out.set(NONE, false);
}
