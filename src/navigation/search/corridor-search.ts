import { locationIn, nearestOnEdge, norm } from '../query/polygon.ts';
import { type Location, NONE } from '../surface.ts';
import { DeadEnds } from './dead-ends.ts';
import { Heap } from './heap.ts';
import { Labels } from './labels.ts';
import { type Leg, type Route, reverseRoute, type Search } from './route.ts';
import { enterCost, isPlain, regionOf, type Terrain } from './terrain.ts';

/** A seam is tried at these shares of its length, and at its nearest points to the last bend and to the goal. */
const SEAM_SAMPLES = [0, 0.25, 0.5, 0.75, 1];
const SLOTS_PER_SEAM = SEAM_SAMPLES.length + 2;
/** A label displaces another only if it is better by more than rounding. */
const IMPROVEMENT = 1 - 1e-9;
/** On plain ground, where an exact search is to be had, this one trades a little length for speed: it overrates the way left. */
const HASTE = 0.2;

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
  /** One slot for each edge, then one for each crossing, then several for each seam: its best label, and that one's cost. */
  private readonly slotLabel: Int32Array;
  private readonly slotCost: Float64Array;
  private readonly firstSeamSlot = new Map<number, number>();
  private readonly firstSettled: Int32Array;
  private isBackwards = false;
  /** The only goal of a forward search, which steers it. */
  private beacon: Location | undefined;
  private haste = 0;
  private delays: Delays | undefined;
  private sources: readonly Location[] = [];
  private targets: readonly Location[] = [];
  private readonly best = { cost: Infinity, label: NONE, target: NONE };

  constructor(terrain: Terrain) {
    this.terrain = terrain;
    this.labels = new Labels(terrain.surface);
    this.deadEnds = new DeadEnds(terrain);
    let slots = terrain.across.length + terrain.crossings.length;
    for (let edge = terrain.isSeam.indexOf(1); edge !== NONE; edge = terrain.isSeam.indexOf(1, edge + 1)) {
      this.firstSeamSlot.set(edge, slots);
      slots += SLOTS_PER_SEAM;
    }
    this.slotLabel = new Int32Array(slots);
    this.slotCost = new Float64Array(slots).fill(Infinity);
    this.firstSettled = new Int32Array(terrain.surface.polygonCount).fill(NONE);
  }

  /** Starts a search from one point for the best of some goals. */
  begin(start: Location, goals: readonly Location[], delays?: Delays): void {
    this.isBackwards = false;
    this.beacon = goals.length === 1 ? goals[0] : undefined;
    this.delays = delays;
    this.haste = this.beacon && !delays && isPlain(this.terrain, start.polygon) ? HASTE : 0;
    if (this.beacon) this.deadEnds.openOnly(this.beacon.polygon);
    this.spreadFrom([start]);
    this.aimAt(goals);
  }

  /** Starts a search from the goals. Name each start with `aimAt`; what was found for one serves the next. */
  beginBackwards(goals: readonly Location[]): void {
    this.isBackwards = true;
    this.beacon = this.delays = undefined;
    this.haste = 0;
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
      const label = this.open.pop();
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
      const portal = labels.portal[label];
      if (portal === NONE || isSeam[portal]) {
        const crossing = portal === NONE ? crossings[labels.slot[label] - across.length] : undefined;
        leg.end = locationIn(surface, labels.polygon[label], labels.x(label), labels.y(label));
        leg.crossing = crossing;
        const next = crossing?.[this.isBackwards ? 'exit' : 'entry'] ?? leg.end;
        leg = { start: next, portals: [], end: next, crossing: undefined };
        route.push(leg);
      }
      if (portal !== NONE) leg.portals.push(across[portal]);
    }
    leg.end = this.sources[label];
    return route;
  }

  /** Forgets the last search. The first labels are the sources, in order. */
  private spreadFrom(sources: readonly Location[]): void {
    const { labels } = this;
    for (let label = 0; label < labels.count; label++) {
      this.firstSettled[labels.polygon[label]] = NONE;
      if (labels.slot[label] !== NONE) this.slotCost[labels.slot[label]] = Infinity;
    }
    labels.count = this.open.size = this.steps = 0;
    this.sources = sources;
    for (const { x, y, polygon } of sources) {
      labels.draftAt(x, y, 0);
      this.open.push(labels.keep(NONE, NONE, polygon, NONE), 0);
    }
  }

  /** Displaced labels are dropped first, so that the answer does not depend on where the search was interrupted. */
  private leastOpenKey(): number {
    const { open, labels } = this;
    for (; open.size > 0; open.pop()) {
      const slot = labels.slot[open.least];
      if (slot === NONE || this.slotLabel[slot] === open.least) break;
    }
    return open.leastKey;
  }

  private settle(label: number): void {
    const polygon = this.labels.polygon[label];
    this.labels.sibling[label] = this.firstSettled[polygon];
    this.firstSettled[polygon] = label;
    // In haste better ways turn up late all the time, and following each would undo the gain.
    if (this.haste > 0 && this.labels.slot[label] !== NONE) this.slotCost[this.labels.slot[label]] = 0;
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
    const { surface, across, isSeam, crossings } = this.terrain;
    const polygon = this.labels.polygon[label];
    const rate = regionOf(surface, polygon).travelCost;
    const cameBy = this.labels.portal[label];
    for (let edge = surface.firstEdge[polygon]; edge < surface.firstEdge[polygon + 1]; edge++) {
      if (across[edge] === NONE || (this.beacon && this.deadEnds.isClosed[edge])) continue;
      // A route may leave cheap ground by the very seam that it came in by.
      if (isSeam[edge]) this.crossSeam(label, edge, rate);
      else if (across[edge] !== cameBy) this.crossPortal(label, edge, rate);
    }
    if (crossings.length > 0) this.crossLinks(label, rate);
  }

  private crossPortal(label: number, edge: number, rate: number): void {
    const { labels, beacon } = this;
    const { edgeNext, edgeX, edgeY, edgePolygon } = this.terrain.surface;
    const draft = labels.draftThrough(label, edge, rate);
    const alongX = edgeX[edgeNext[edge]] - edgeX[edge];
    const alongY = edgeY[edgeNext[edge]] - edgeY[edge];
    const share = beacon ? this.shareTowards(beacon, draft, edge, alongX, alongY) : 0.5;
    const x = edgeX[edge] + share * alongX;
    const y = edgeY[edge] + share * alongY;
    let cost = labels.costTo(draft, x, y, rate);
    if (this.delays) {
      const delay = this.delays.atPortal(edge, cost);
      labels.addToDraft(delay);
      cost += delay;
    }
    const rest = this.estimate(x, y);
    cost += rest;
    // Labels are compared at one point of the edge, but queued by the least that any point of it can cost.
    const slack = beacon ? rate - this.terrain.leastTravelCost : rate / 2;
    const key = slack > 0 ? cost - slack * norm(alongX, alongY) : cost + this.haste * rest;
    this.compete(label, edge, edgePolygon[this.terrain.across[edge]], edge, cost, key);
  }

  /** Where on an edge the line from a label's last bend to the goal, or to its mirror image, crosses. */
  private shareTowards(goal: Location, label: number, edge: number, alongX: number, alongY: number): number {
    const { edgeX, edgeY } = this.terrain.surface;
    const fromX = this.labels.x(label) - edgeX[edge];
    const fromY = this.labels.y(label) - edgeY[edge];
    const toX = goal.x - edgeX[edge];
    const toY = goal.y - edgeY[edge];
    const before = Math.abs(alongX * fromY - alongY * fromX);
    const after = Math.abs(alongX * toY - alongY * toX);
    const along = (alongX * fromX + alongY * fromY) * after + (alongX * toX + alongY * toY) * before;
    const onLine = before + after > 0 ? along / (before + after) : alongX * toX + alongY * toY;
    const share = onLine / (alongX * alongX + alongY * alongY);
    return share > 0 ? Math.min(share, 1) : 0;
  }

  private crossSeam(label: number, edge: number, rate: number): void {
    const { surface, across } = this.terrain;
    const { edgeNext, edgeX, edgeY, edgePolygon } = surface;
    const { labels, beacon } = this;
    const into = edgePolygon[across[edge]];
    const toll = this.tollBetween(edgePolygon[edge], into);
    const shares = [...SEAM_SAMPLES, nearestOnEdge(surface, edge, labels.x(label), labels.y(label))];
    if (beacon) shares.push(nearestOnEdge(surface, edge, beacon.x, beacon.y));
    let slot = this.firstSeamSlot.get(edge) ?? NONE;
    for (const share of shares) {
      const x = edgeX[edge] * (1 - share) + edgeX[edgeNext[edge]] * share;
      const y = edgeY[edge] * (1 - share) + edgeY[edgeNext[edge]] * share;
      const walked = labels.costTo(label, x, y, rate) + toll;
      const cost = walked + (this.delays?.atPortal(edge, walked) ?? 0);
      const key = cost + this.estimate(x, y);
      labels.draftAt(x, y, cost);
      this.compete(label, edge, into, slot++, key, key);
    }
  }

  private crossLinks(label: number, rate: number): void {
    const { departures, arrivals, across, surface } = this.terrain;
    for (const { id, entry, exit, cost: price } of (this.isBackwards ? arrivals : departures).get(this.labels.polygon[label]) ??
      []) {
      const [near, far] = this.isBackwards ? [exit, entry] : [entry, exit];
      const cost = this.labels.costTo(label, near.x, near.y, rate) + price + enterCost(surface, entry.polygon, exit.polygon);
      this.labels.draftAt(far.x, far.y, cost);
      this.compete(label, NONE, far.polygon, across.length + id, cost, cost + this.estimate(far.x, far.y));
    }
  }

  /** What is paid between two polygons that the search meets in this order. */
  private tollBetween(first: number, second: number): number {
    return this.isBackwards ? enterCost(this.terrain.surface, second, first) : enterCost(this.terrain.surface, first, second);
  }

  private estimate(x: number, y: number): number {
    return this.beacon ? this.terrain.leastTravelCost * norm(this.beacon.x - x, this.beacon.y - y) : 0;
  }

  /** Keeps and queues the draft if it is the best for its slot so far. */
  private compete(parent: number, portal: number, polygon: number, slot: number, cost: number, key: number): void {
    if (!(cost < this.slotCost[slot] * IMPROVEMENT)) return;
    this.slotCost[slot] = cost;
    this.slotLabel[slot] = this.labels.keep(parent, portal, polygon, slot);
    this.open.push(this.slotLabel[slot], key);
  }
}
