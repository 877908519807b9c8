// Gives an agent the route that the planner has found for it.
import { OUTCOME_REACHABLE, OUTCOME_UNREACHABLE } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { recordsOf, use } from '../../ecs/resource.ts';
import { LEG_EXIT, LEG_LAST, LEG_VIA, STATUS_PLANNING } from '../../kernel/assembly/protocol.ts';
import type { ExitGoal } from '../../kernel/navmesh/exit-goals.ts';
import type { QueryFilter } from '../../kernel/navmesh/filters.ts';
import { joinPortals, type Route } from '../../kernel/navmesh/route.ts';
import { distanceInSpace } from '../../navigation/mesh/face.ts';
import { announceRoute, isHalted, isRouteCurrent, isUnderWay } from './agent-state.ts';
import { prefersOwnRoute, queueWeightOf } from './congestion.ts';
import { QuerySearcher, ROUNDING } from './destinations.ts';
import { enterLink } from './links.ts';
import { dropTicket, requestRoute } from './planner.ts';
import { dropRoute, Itineraries, nearestPointOf, stackOf, throughDoors, walk } from './routes.ts';

/** Leads a route's start to where the agent is now, if it has walked on during a search of several steps. */
function catchUp(world: World, filter: QueryFilter, agent: number, route: Route): Route | undefined {
  const [leg] = route;
  if (world.stores.NavAgent.hidden.polygon[agent] === leg.start.polygon) return route;
  const back = use(world, QuerySearcher).findRoute(filter, nearestPointOf(world, agent), leg.start, 'shortest');
  return back?.length === 1
    ? route.with(0, { ...leg, portals: joinPortals(filter.mesh, back[0].portals, leg.portals) })
    : undefined;
}

/** Whether a second look at an agent's route has found nothing better. */
function isWalkingAlready(world: World, agent: number, route: Route, exit: ExitGoal | undefined): boolean {
  const { hidden } = world.stores.NavAgent;
  const { portals } = route[0];
  if (
    hidden.corridorLength[agent] !== portals.length ||
    hidden.legPolygon[agent] !== route[0].end.polygon ||
    !isUnderWay(world, agent)
  )
    return false;
  const legs = recordsOf(world, Itineraries).get(agent)?.legs;
  const { x, y } = legs?.at(-1)?.end ?? { x: hidden.legX[agent], y: hidden.legY[agent] };
  const { end } = route[route.length - 1];
  if ((legs?.length ?? 1) !== route.length || (exit ? exit.exit !== hidden.exitIndex[agent] : x !== end.x || y !== end.y))
    return false;
  const isSameLeg = ({ link, portals: old }: Route[number], index: number): boolean =>
    link === route[index].link && (index === 0 || String(old) === String(route[index].portals));
  return (
    stackOf(world, agent).every((portal, index) => portal === portals[portals.length - 1 - index]) &&
    (!legs || legs.every(isSameLeg))
  );
}

/**
 * An agent that waits for a route stops at a link, since its new goal may lie on this side. One that gets new goals faster than
 * routes would stop there for ever, so it goes by the route that it has just been given.
 */
function takeLinkAtOnce(world: World, agent: number, route: Route): void {
  const { pathDesiredDistance, radius, status } = world.components.NavAgent;
  if (!route[0].link || status[agent] !== STATUS_PLANNING || isHalted(world, agent)) return;
  if (distanceInSpace(nearestPointOf(world, agent), route[0].end) > pathDesiredDistance[agent] + ROUNDING * radius[agent]) return;
  enterLink(world, agent, route);
  // What lies beyond the link leads to the earlier goal.
  dropRoute(world, agent);
}

/** Gives an agent the route that was found for it. One that has meanwhile got to where the route is of no use asks again. */
export function deliver(
  world: World,
  filter: QueryFilter,
  agent: number,
  found: Route | undefined,
  exit: ExitGoal | undefined,
): void {
  const { columns, hidden } = world.stores.NavAgent;
  const whole = found && catchUp(world, filter, agent, found);
  dropTicket(world, agent);
  if (!whole) {
    requestRoute(world, agent);
    return;
  }
  const route = throughDoors(filter.mesh, whole, columns.radius[agent]);
  const mayStay = hidden.outcome[agent] === OUTCOME_REACHABLE && hidden.reachesGoal[agent] && queueWeightOf(world, agent) > 0;
  hidden.outcome[agent] = hidden.reachesGoal[agent] ? OUTCOME_REACHABLE : OUTCOME_UNREACHABLE;
  if (isWalkingAlready(world, agent, route, exit)) return;
  if (mayStay && prefersOwnRoute(world, filter, agent, route, exit?.exit ?? 0)) return;
  hidden.exitIndex[agent] = exit?.exit ?? 0;
  // An exit that lies off the mesh cannot be entered, so coming up to it has to do.
  walk(world, agent, route, !exit ? LEG_LAST : exit.gap > 0 ? LEG_VIA : LEG_EXIT);
  announceRoute(world, agent, isRouteCurrent(world, agent));
  if (hidden.isQueued[agent]) takeLinkAtOnce(world, agent, route);
}
