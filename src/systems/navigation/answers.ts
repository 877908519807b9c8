import { OUTCOME_REACHABLE, OUTCOME_UNREACHABLE } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { LEG_EXIT, LEG_LAST, LEG_VIA, STATUS_MOVING, STATUS_PLANNING, STATUS_STUCK } from '../../kernel/assembly/protocol.ts';
import { distanceBetween } from '../../navigation/query/locate.ts';
import type { ExitGoal } from '../../navigation/search/exit-goals.ts';
import type { Navigator } from '../../navigation/search/navigator.ts';
import type { Leg, Route } from '../../navigation/search/route.ts';
import { appendPortal } from '../../navigation/search/straighten.ts';
import { ROUNDING } from './destinations.ts';
import { isHalted } from './halted.ts';
import { enterLink } from './links.ts';
import type { Request } from './request-rows.ts';
import { requestRoute } from './requests.ts';
import { announceRoute, dropRoute, footholdOf, remainingRoute, walk } from './routes.ts';

/** Gives an agent the route that was found for it. One that has meanwhile got to where the route is of no use asks again. */
export function answer(world: World, navigator: Navigator, request: Request, route: Route | undefined, exit?: ExitGoal): void {
  const { agent, isReachable } = request;
  const { hidden } = world.stores.NavAgent;
  hidden.ticket[agent] = 0;
  if (!route || !catchUp(world, navigator, agent, route[0])) {
    requestRoute(world, agent);
    return;
  }
  const isNews = !isWalkingAlready(world, navigator, agent, route, exit);
  hidden.outcome[agent] = isReachable ? OUTCOME_REACHABLE : OUTCOME_UNREACHABLE;
  if (!isNews) return;
  hidden.exitIndex[agent] = exit?.exit ?? 0;
  // An exit that lies off the surface cannot be entered, so coming up to it has to do.
  walk(world, agent, route, !exit ? LEG_LAST : exit.gap > 0 ? LEG_VIA : LEG_EXIT);
  announceRoute(world, agent);
  if (hidden.isQueued[agent]) takeLinkAtOnce(world, agent, route[0]);
}

/**
 * An agent that waits for a route stops at a link, since its new goal may lie on this side. One that gets new goals faster than
 * routes would stop there for ever, so it goes by the route that it has just been given.
 */
function takeLinkAtOnce(world: World, agent: number, { end, crossing }: Leg): void {
  const { pathDesiredDistance, radius, status } = world.components.NavAgent;
  if (!crossing || status[agent] !== STATUS_PLANNING || isHalted(world, agent)) return;
  if (distanceBetween(footholdOf(world, agent), end) > pathDesiredDistance[agent] + ROUNDING * radius[agent]) return;
  enterLink(world, agent, crossing);
  // What lies beyond the link leads to the earlier goal.
  dropRoute(world, agent);
}

/** Leads a leg's start to where the agent is now, if it has walked on during a search of several steps. */
function catchUp(world: World, navigator: Navigator, agent: number, leg: Leg): boolean {
  if (world.stores.NavAgent.hidden.polygon[agent] === leg.start.polygon) return true;
  const back = navigator.findRoute(footholdOf(world, agent), leg.start, 'shortest');
  if (back?.length !== 1) return false;
  for (const edge of leg.portals) appendPortal(navigator.surface, back[0].portals, edge);
  leg.portals = back[0].portals;
  return true;
}

/** Whether a second look at an agent's route has found nothing better. */
function isWalkingAlready(world: World, { surface }: Navigator, agent: number, route: Route, exit?: ExitGoal): boolean {
  const { columns, hidden } = world.stores.NavAgent;
  if (columns.status[agent] !== STATUS_MOVING && columns.status[agent] !== STATUS_STUCK) return false;
  const old = remainingRoute(world, agent, surface);
  if (old?.length !== route.length) return false;
  const [oldEnd, end] = [old[old.length - 1].end, route[route.length - 1].end];
  if (exit ? exit.exit !== hidden.exitIndex[agent] : oldEnd.x !== end.x || oldEnd.y !== end.y) return false;
  return old.every(
    ({ portals, crossing }, index) =>
      crossing?.link.owner === route[index].crossing?.link.owner &&
      portals.length === route[index].portals.length &&
      portals.every((edge, place) => edge === route[index].portals[place]),
  );
}
