import { locationIn, locationOnEdge, nearestOnEdge, norm } from '../query/polygon.ts';
import { type Location, NONE } from '../surface.ts';
import { DeadEnds } from './dead-ends.ts';
import { Heap } from './heap.ts';
import { Labels } from './labels.ts';
import { type Leg, type Route, reverseRoute, type Search } from './route.ts';
import { SEAM_POINTS, Slots } from './slots.ts';
import { enterCost, isPlain, regionOf, type Terrain } from './terrain.ts';

/** On plain ground, where an exact search is to be had, this one trades a little length for speed: it overrates the way left. */
const HASTE = 0.3;
/** The most polygons that it then passes through at a go, and so the most steps by which it overruns a limit. */
const LONGEST_RUN = 12;

/** What queues add to a route. Each method gets the cost of walking up to the place, and gives the cost of waiting there. */
export interface Delays {
  atPortal(edge: number, cost: number): number;
  atGoal(goal: number, cost: number): number;
}

/**
 * A search over portals that weighs prices and links. Run forwards it is A*, with an estimate that is never too high. Run
 * backwards it spreads from the goals like Dijkstra's algorithm, and then answers for any number of starts.
 */
export class CorridorSearch implements Search {
  steps = 0;
  private readonly terrain: Terrain;
  private readonly labels: Labels;
  private readonly deadEnds: DeadEnds;
  private readonly open = new Heap();
  private readonly slots: Slots;
  private readonly firstSettled: Int32Array;
  private isBackwards = false;
  /** The only goal of a forward search, which steers it. */
  private beacon: Location | undefined;
  private isHasty = false;
  private delays: Delays | undefined;
  private sources: readonly Location[] = [];
  private targets: readonly Location[] = [];
  private readonly best = { cost: Infinity, label: NONE, target: NONE };

  constructor(terrain: Terrain) {
    this.terrain = terrain;
    this.labels = new Labels(terrain.surface);
    this.deadEnds = new DeadEnds(terrain);
    this.slots = new Slots(terrain);
    this.firstSettled = new Int32Array(terrain.surface.polygonCount).fill(NONE);
  }

  /** Starts a search from one point for the best of some goals. */
  begin(start: Location, goals: readonly Location[], delays?: Delays): void {
    this.isBackwards = false;
    this.beacon = goals.length === 1 ? goals[0] : undefined;
    this.delays = delays;
    const rate = regionOf(this.terrain.surface, start.polygon).travelCost;
    this.isHasty = !!this.beacon && !delays && isPlain(this.terrain, start.polygon) && rate === this.terrain.leastTravelCost;
    if (this.beacon) this.deadEnds.openOnly(this.beacon.polygon);
    this.spreadFrom([start]);
    this.aimAt(goals);
  }

  /** Starts a search from the goals. Name each start with `aimAt`; what was found for one serves the next. */
  beginBackwards(goals: readonly Location[]): void {
    this.isBackwards = true;
    this.beacon = this.delays = undefined;
    this.isHasty = false;
    this.spreadFrom(goals);
    this.aimAt([]);
  }

  /** Says where the search is to get to. It does not change the order of the steps, only when they suffice. */
  aimAt(targets: readonly Location[]): void {
    this.targets = targets;
    this.best.cost = Infinity;
    this.best.label = NONE;
    for (let target = 0; target < targets.length; target++) {
      for (let label = this.firstSettled[targets[target].polygon]; label !== NONE; label = this.labels.sibling[label]) {
        this.offer(label, target);
      }
    }
  }

  advance(limit: number): boolean {
    while (this.leastOpenKey() < this.best.cost) {
      if (this.steps >= limit) return false;
      const label = this.isHasty ? this.hurryOn(this.open.pop()) : this.open.pop();
      this.steps++;
      this.settle(label);
      this.expand(label);
    }
    return true;
  }

  /** The place in the list of the goal that the route leads to. */
  get goal(): number {
    if (!this.isBackwards) return this.best.target;
    let { label } = this.best;
    while (this.labels.parent[label] !== NONE) label = this.labels.parent[label];
    return label;
  }

  /** About what the route costs. */
  get cost(): number {
    return this.best.cost;
  }

  route(): Route | undefined {
    if (this.best.label === NONE) return undefined;
    const route = this.traceBack();
    return this.isBackwards ? route : reverseRoute(this.terrain, route);
  }

  /** The way from the target to the source. */
  private traceBack(): Route {
    const { surface, across, isSeam, crossings } = this.terrain;
    const { labels } = this;
    const start = this.targets[this.best.target];
    let leg: Leg = { start, portals: [], end: start, crossing: undefined };
    const route = [leg];
    let { label } = this.best;
    for (; labels.parent[label] !== NONE; label = labels.parent[label]) {
      const via = labels.via[label];
      if (via < 0 || isSeam[via]) {
        const origin = labels.originOf(label);
        leg.end = locationIn(surface, labels.polygon[label], labels.cornerX[origin], labels.cornerY[origin]);
        leg.crossing = via < 0 ? crossings[~via] : undefined;
        const next = leg.crossing?.[this.isBackwards ? 'exit' : 'entry'] ?? leg.end;
        leg = { start: next, portals: [], end: next, crossing: undefined };
        route.push(leg);
      }
      if (via >= 0) leg.portals.push(across[via]);
    }
    leg.end = this.sources[label];
    return route;
  }

  /** Forgets the last search. The first labels are the sources, in order. */
  private spreadFrom(sources: readonly Location[]): void {
    const { labels } = this;
    for (let label = 0; label < labels.count; label++) this.firstSettled[labels.polygon[label]] = NONE;
    labels.clear();
    this.slots.clear();
    this.open.size = this.steps = 0;
    this.sources = sources;
    for (const { x, y, polygon } of sources) {
      labels.draftAt(x, y, 0);
      this.open.push(labels.keepDraft(NONE, NONE, polygon, 1), 0);
    }
  }

  /** Displaced labels are dropped first, so that the answer does not depend on where the search was interrupted. */
  private leastOpenKey(): number {
    const { open, labels } = this;
    while (open.size > 0 && labels.holds[open.least] === 0) open.pop();
    return open.leastKey;
  }

  /** Carries a label on through polygons that leave it no choice, without weighing it there (Demyen and Buro 2006). */
  private hurryOn(first: number): number {
    const { labels } = this;
    const { surface, across, leastTravelCost } = this.terrain;
    if (labels.via[first] < 0) return first;
    // In haste better ways turn up late all the time, and following each would undo the gain.
    this.slots.lock(this.slots.first[labels.via[first]]);
    let label = first;
    for (let run = 0; run < LONGEST_RUN && labels.polygon[label] !== this.targets[0].polygon; run++) {
      const entry = across[labels.via[label]];
      const edge = this.deadEnds.onlyWayOn(entry);
      if (edge === NONE) break;
      labels.draftThrough(label, entry, edge, leastTravelCost);
      label = labels.keepDraft(label, edge, surface.edgePolygon[across[edge]], 1);
      this.steps++;
    }
    return label;
  }

  private settle(label: number): void {
    const polygon = this.labels.polygon[label];
    this.labels.sibling[label] = this.firstSettled[polygon];
    this.firstSettled[polygon] = label;
    for (let target = 0; target < this.targets.length; target++) {
      if (this.targets[target].polygon === polygon) this.offer(label, target);
    }
  }

  private offer(label: number, target: number): void {
    const { best } = this;
    const { x, y, polygon } = this.targets[target];
    let cost = this.labels.costTo(label, x, y, regionOf(this.terrain.surface, polygon).travelCost);
    if (this.delays) cost += this.delays.atGoal(target, cost);
    if (cost >= best.cost) return;
    best.cost = cost;
    best.label = label;
    best.target = target;
  }

  private expand(label: number): void {
    const { surface, across, isSeam, crossings, leastTravelCost } = this.terrain;
    const { labels, beacon } = this;
    const polygon = labels.polygon[label];
    const rate = regionOf(surface, polygon).travelCost;
    const entry = labels.via[label] < 0 ? NONE : across[labels.via[label]];
    for (let edge = surface.firstEdge[polygon]; edge < surface.firstEdge[polygon + 1]; edge++) {
      if (across[edge] === NONE || (beacon && this.deadEnds.isClosed[edge])) continue;
      // A route may leave cheap ground by the very seam that it came in by.
      if (isSeam[edge]) this.crossSeam(label, edge, rate);
      else if (edge !== entry) {
        const draft = labels.draftThrough(label, entry, edge, rate);
        if (this.delays) this.addDelay(this.delays, draft, edge, rate);
        if (beacon && rate === leastTravelCost) this.weighByGoal(label, edge, rate, beacon);
        else this.weighByPoints(label, edge, rate);
      }
    }
    if (crossings.length > 0) this.crossLinks(label, rate);
  }

  private addDelay(delays: Delays, draft: number, edge: number, rate: number): void {
    const { x, y } = locationOnEdge(this.terrain.surface, edge, 0.5);
    this.labels.delay[draft] += delays.atPortal(edge, this.labels.costTo(draft, x, y, rate));
  }

  /** Judges the draft by its string through the portal to the goal, or to the goal's mirror image if that lies behind. */
  private weighByGoal(parent: number, edge: number, rate: number, goal: Location): void {
    const { edgeNext, edgeX, edgeY } = this.terrain.surface;
    const { labels } = this;
    const normalX = edgeY[edgeNext[edge]] - edgeY[edge];
    const normalY = edgeX[edge] - edgeX[edgeNext[edge]];
    const toX = goal.x - edgeX[edge];
    const toY = goal.y - edgeY[edge];
    const beyond = normalX * toX + normalY * toY;
    const shift = beyond < 0 ? (-2 * beyond) / (normalX * normalX + normalY * normalY) : 0;
    const cost = labels.costTo(labels.count, goal.x + shift * normalX, goal.y + shift * normalY, rate);
    if (!this.slots.claim(this.slots.first[edge], labels.count, cost, labels.holds)) return;
    const overrating = this.isHasty ? HASTE * rate * norm(toX + normalY / 2, toY - normalX / 2) : 0;
    this.enqueue(parent, edge, 1, cost + overrating);
  }

  /**
   * Judges the draft at each of the portal's points, and queues it by the least that any point can cost. Both directions compete
   * for the same points: where the search has already come from the other side, more cheaply, there is nothing to find.
   */
  private weighByPoints(parent: number, edge: number, rate: number): void {
    const { labels, slots, beacon } = this;
    const { surface, across } = this.terrain;
    const shared = Math.min(edge, across[edge]);
    const first = slots.first[shared];
    const count = slots.first[shared + 1] - first;
    let holds = 0;
    let least = Infinity;
    for (let slot = first; slot < first + count; slot++) {
      const cost = labels.costTo(labels.count, slots.x[slot], slots.y[slot], rate);
      if (slots.claim(slot, labels.count, cost, labels.holds)) holds++;
      if (cost < least) least = cost;
    }
    if (holds === 0) return;
    const nearest = beacon && locationOnEdge(surface, edge, nearestOnEdge(surface, edge, beacon.x, beacon.y));
    const rest = nearest ? this.estimate(nearest.x, nearest.y) : 0;
    this.enqueue(parent, edge, holds, least - (rate * slots.lengths[edge]) / (2 * count) + rest);
  }

  private crossSeam(label: number, edge: number, rate: number): void {
    const { surface, across } = this.terrain;
    const { edgeNext, edgeX, edgeY, edgePolygon } = surface;
    const { labels, beacon, slots } = this;
    const [here, there] = [edgePolygon[edge], edgePolygon[across[edge]]];
    const toll = this.isBackwards ? enterCost(surface, there, here) : enterCost(surface, here, there);
    const hinge = labels.hinge(label, (edgeX[edge] + edgeX[edgeNext[edge]]) / 2, (edgeY[edge] + edgeY[edgeNext[edge]]) / 2);
    const shares = Array.from({ length: SEAM_POINTS }, (_, point) => point / (SEAM_POINTS - 1));
    shares.push(nearestOnEdge(surface, edge, labels.cornerX[hinge], labels.cornerY[hinge]));
    if (beacon) shares.push(nearestOnEdge(surface, edge, beacon.x, beacon.y));
    shares.forEach((share, point) => {
      const x = edgeX[edge] * (1 - share) + edgeX[edgeNext[edge]] * share;
      const y = edgeY[edge] * (1 - share) + edgeY[edgeNext[edge]] * share;
      const walked = labels.costTo(label, x, y, rate) + toll;
      const cost = walked + (this.delays?.atPortal(edge, walked) ?? 0);
      const key = cost + this.estimate(x, y);
      if (slots.claim(slots.first[edge] + point, labels.draftAt(x, y, cost), key, labels.holds))
        this.enqueue(label, edge, 1, key);
    });
  }

  private crossLinks(label: number, rate: number): void {
    const { departures, arrivals, surface } = this.terrain;
    const { labels, slots } = this;
    for (const { id, entry, exit, cost: price } of (this.isBackwards ? arrivals : departures).get(labels.polygon[label]) ?? []) {
      const [near, far] = this.isBackwards ? [exit, entry] : [entry, exit];
      const cost = labels.costTo(label, near.x, near.y, rate) + price + enterCost(surface, entry.polygon, exit.polygon);
      if (!slots.claim(slots.ofCrossing(id), labels.draftAt(far.x, far.y, cost), cost, labels.holds)) continue;
      this.open.push(labels.keepDraft(label, ~id, far.polygon, 1), cost + this.estimate(far.x, far.y));
    }
  }

  private estimate(x: number, y: number): number {
    return this.beacon ? this.terrain.leastTravelCost * norm(this.beacon.x - x, this.beacon.y - y) : 0;
  }

  private enqueue(parent: number, edge: number, holds: number, key: number): void {
    const { across, surface } = this.terrain;
    this.open.push(this.labels.keepDraft(parent, edge, surface.edgePolygon[across[edge]], holds), key);
  }
}
