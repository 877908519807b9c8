// Requests wait for many steps, as rows of numbers. As objects, a crowd's would each be copied by the garbage collector, which then
// stops a step for longer than all the planning in it takes.
import { type Location, NONE } from '../../navigation/surface.ts';

/** An agent's wish for a route, once its goal has been found on the surface. */
export interface Request {
  readonly agent: number;
  /** It is void unless the agent still holds this ticket. */
  readonly ticket: number;
  /** Undefined if it makes for its exits. */
  readonly goal: Location | undefined;
  readonly isReachable: boolean;
}

const ROW_LENGTH = 7;
const NO_GOAL: Location = { x: 0, y: 0, height: 0, polygon: NONE };

/** Adds a request to some rows, and gives them. */
export function appendRow(rows: number[], { agent, ticket, isReachable, goal = NO_GOAL }: Request): number[] {
  rows.push(agent, ticket, Number(isReachable), goal.x, goal.y, goal.height, goal.polygon);
  return rows;
}

export function readRows(rows: readonly number[]): Request[] {
  const requests: Request[] = [];
  for (let at = 0; at < rows.length; at += ROW_LENGTH) {
    // A list with fractions in it gives all its numbers as doubles. `| 0` keeps them from slowing the code that they go on to.
    const polygon = rows[at + 6] | 0;
    const goal = polygon === NONE ? undefined : { x: rows[at + 3], y: rows[at + 4], height: rows[at + 5], polygon };
    requests.push({ agent: rows[at] | 0, ticket: rows[at + 1] >>> 0, goal, isReachable: rows[at + 2] === 1 });
  }
  return requests;
}
