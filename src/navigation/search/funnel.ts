import { touchesEdge } from '../query/raycast.ts';
import type { Surface } from '../surface.ts';
import type { Leg } from './route.ts';

/** A corner round which a leg turns. */
export interface Bend {
  readonly x: number;
  readonly y: number;
  /** An edge that starts at the corner. */
  readonly edge: number;
  /** Index of a portal of the leg that has the corner as one of its ends. */
  readonly portal: number;
  readonly isLeft: boolean;
}

function bendAt({ edgeNext, edgeX, edgeY }: Surface, portals: readonly number[], portal: number, isLeft: boolean): Bend {
  const edge = isLeft ? edgeNext[portals[portal]] : portals[portal];
  return { x: edgeX[edge], y: edgeY[edge], edge, portal, isLeft };
}

/** Radians within which corners that should be in a row, such as those along a turned tile's side, may be out of line. */
const IN_LINE = 1e-5;

/** Whether a point lies on the way to a corner. Rounding may put it on the wrong side, but a string need not go out and back. */
function liesOnWay(cornerX: number, cornerY: number, x: number, y: number): boolean {
  const along = cornerX * x + cornerY * y;
  const squared = cornerX * cornerX + cornerY * cornerY;
  return along >= 0 && along < squared && Math.abs(cornerX * y - cornerY * x) <= IN_LINE * squared;
}

/** The first corner that a string from (x, y) through the portals from `first` on to the leg's end is caught on. */
function nextBend(surface: Surface, { portals, end }: Leg, first: number, x: number, y: number): Bend | undefined {
  const { edgeNext, edgeX, edgeY } = surface;
  let leftX = 0;
  let leftY = 0;
  let rightX = 0;
  let rightY = 0;
  let leftPortal = first;
  let rightPortal = first;
  for (let portal = first; portal <= portals.length; portal++) {
    const isEnd = portal === portals.length;
    const newRightX = (isEnd ? end.x : edgeX[portals[portal]]) - x;
    const newRightY = (isEnd ? end.y : edgeY[portals[portal]]) - y;
    const newLeftX = (isEnd ? end.x : edgeX[edgeNext[portals[portal]]]) - x;
    const newLeftY = (isEnd ? end.y : edgeY[edgeNext[portals[portal]]]) - y;
    if (leftX * newRightY > leftY * newRightX && rightX * newRightY >= rightY * newRightX) {
      if (!liesOnWay(leftX, leftY, newRightX, newRightY)) return bendAt(surface, portals, leftPortal, true);
    }
    if (rightX * newLeftY < rightY * newLeftX && leftX * newLeftY <= leftY * newLeftX) {
      if (!liesOnWay(rightX, rightY, newLeftX, newLeftY)) return bendAt(surface, portals, rightPortal, false);
    }
    if (rightX * newRightY >= rightY * newRightX) {
      rightX = newRightX;
      rightY = newRightY;
      rightPortal = portal;
    }
    if (leftX * newLeftY <= leftY * newLeftX) {
      leftX = newLeftX;
      leftY = newLeftY;
      leftPortal = portal;
    }
  }
  return undefined;
}

/** The corners of the shortest line through a leg's portals: the funnel algorithm (Lee and Preparata 1984), without a deque. */
export function findBends(surface: Surface, leg: Leg): Bend[] {
  const { portals } = leg;
  const bends: Bend[] = [];
  let { x, y } = leg.start;
  for (let first = 0; ; ) {
    // A portal that the string already touches holds it nowhere, and would open the funnel to a straight angle.
    while (first < portals.length && touchesEdge(surface, portals[first], x, y)) first++;
    const bend = nextBend(surface, leg, first, x, y);
    if (!bend) return bends;
    bends.push(bend);
    ({ x, y } = bend);
    first = bend.portal + 1;
  }
}
