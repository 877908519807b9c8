// A field of costs to go, by portal, spread from some goals. It weighs costs, links and waits.
//
// Left to spread like Dijkstra's algorithm it answers for any number of starts, each of which only says how far it must have got.
// Steered toward one start it is A*.
//
// Its entries are nodes, which compete for a few points on each portal: one way may be best at one end and another at the other.
import { greater, lesser, norm } from '../data/agent.ts';
import { clampToPolygon } from '../mesh/locate.ts';
import { Area, Edge, isNone, LinkEnd, none, Place, Polygon } from '../mesh/records.ts';
import { enterCost, Filter, leadsIntoDeadEnd, openDeadEnds } from './filter.ts';
import { Node, passPortal, startLeg, traceBack } from './node.ts';
import { Route } from './route.ts';
import { Workspace } from './workspace.ts';

/**
 * On uniform ground, where an exact search is to be had, A* trades a little length for speed: it overrates the way left by this.
 */
const EXTRA_HEURISTIC_WEIGHT: f64 = 0.3;
/** The most stretches that a portal is divided into, on uniform ground and elsewhere. */
const MAX_STRETCHES = 8;
const MAX_PRICED_STRETCHES = 24;
/** A route can lose about the spacing of the points, so near the goal that is at most this share of the distance. */
const NEAR_SPACING: f64 = 1.0 / 20;
/** A node displaces another only if it is better by more than rounding. */
const IMPROVEMENT: f64 = 1 - 1e-9;
/**
 * Beside the time that queues decide, the walk counts this much, so that each side of a crowd is offered the way on its own side.
 */
const WALK_WEIGHT: f64 = 0.25;
/** The most that one edge adds: for each of its points a claim, a node and a bend. */
const BYTES_PER_EDGE: usize = (MAX_PRICED_STRETCHES + 3) * (16 + 48 + 32);

/** Who holds one point of a portal. @unmanaged */
class Claim {
  cost: f64;
  holder: Node;
}

/** A queue before a portal, as the time that it takes, in units of cost. @unmanaged */
export class Wait {
  cost: f64;
  portal: Edge;
}

const CLAIM_BYTES: usize = 16;
export const WAIT_BYTES: usize = 16;

/** @unmanaged */
export class Field {
  work: Workspace;
  filter: Filter;
  /**
   * The distance between the points of a portal, and the one goal round which they lie closer. Without one, that is infinitely
   * far away.
   */
  spacing: f64;
  focusX: f64;
  focusY: f64;
  /** Where it is to get to, and the best way found there. */
  targetX: f64;
  targetY: f64;
  cost: f64;
  targetPolygon: Polygon;
  best: Node;
  /**
   * Whether it spreads from a start instead, and so takes links the other way, through only so many polygons and so far from
   * there. It then notes the polygon that comes nearest to the target, and how near.
   */
  isLimited: bool;
  polygonsLeft: i32;
  maxDistance: f64;
  origin: Place;
  nearest: Polygon;
  gap: f64;
  isSteered: bool;
  hasWaits: bool;
  /** Whether it is weighted A*: it overrates the way left, and keeps one node for each portal. */
  isWeighted: bool;

  /** Starts a field from some goals, whose `value` is the wait at each. It is steered if it is given a target. */
  begin(goals: usize, count: i32, spacing: f64, target: Place, waits: usize, waitCount: i32): void {
    const work = this.work;
    work.clear();
    this.spacing = spacing;
    this.isSteered = !isNone(target);
    this.hasWaits = waitCount > 0;
    this.targetPolygon = none<Polygon>();
    this.origin = changetype<Place>(goals);
    this.focusX = count === 1 && !this.isSteered ? this.origin.x : Infinity;
    this.focusY = this.origin.y;
    this.nearest = this.origin.polygon;
    this.gap = Infinity;
    if (!work.hasRoom(usize(count) * 128, waitCount)) return;
    for (let index = 0; index < waitCount; index++) {
      const wait = changetype<Wait>(waits + usize(index) * WAIT_BYTES);
      store<Wait>(work.note(changetype<usize>(wait.portal.twin) + 4), wait);
    }
    for (let index = 0; index < count; index++) {
      const goal = changetype<Place>(goals + usize(index) * offsetof<Place>());
      const node = startLeg(this.work, none<Node>(), goal.x, goal.y, 0, goal.polygon);
      node.goal = index;
      node.wait = goal.value;
      node.holds = 1;
      if (goal.value > 0) this.hasWaits = true;
      work.push(changetype<usize>(node), 0);
    }
    this.isWeighted = this.isSteered && this.filter.isUniform && count === 1 && !this.hasWaits && !this.isLimited;
    if (this.isWeighted) openDeadEnds(work, changetype<Place>(goals).polygon, target.polygon);
    if (this.isSteered) this.aimAt(target.x, target.y, target.polygon);
  }

  /**
   * Says where the field is to get to. Unless it is steered, that does not change the order of its steps, only when they suffice.
   */
  aimAt(x: f64, y: f64, polygon: Polygon): void {
    this.targetX = x;
    this.targetY = y;
    this.targetPolygon = polygon;
    this.cost = Infinity;
    this.best = none<Node>();
    for (let node = changetype<Node>(this.work.find(changetype<usize>(polygon))); !isNone(node); node = node.sibling)
      this.offer(node);
  }

  /**
   * Takes steps until it has taken so many, whatever its target. That brings a fresh field to the state that an old one was in.
   */
  replay(steps: i32): void {
    while (this.work.steps < steps && !this.work.isFull && this.leastOpenKey() < Infinity) this.takeStep();
  }

  /** Goes on until it has its answer, and says so, or until it has taken `limit` steps in all or is out of room. */
  advance(limit: i32): bool {
    while (!this.work.isFull && this.leastOpenKey() < this.cost) {
      if (this.work.steps >= limit) return false;
      this.takeStep();
    }
    return !this.work.isFull;
  }

  /** @inline */
  get isFound(): bool {
    return !isNone(this.best);
  }

  /** The place in the list of the goal that the way leads to. @inline */
  get goal(): i32 {
    return this.best.goal;
  }

  /**
   * Finds where the way to the goal bends last, which is at the target if it is straight. Gives false for a way of several legs.
   */
  findLastBend(out: Place): bool {
    let bend = this.best.hinge(this.targetX, this.targetY);
    out.set(this.targetX, this.targetY, this.targetPolygon);
    for (; !isNone(bend.before); bend = bend.before) out.set(bend.x, bend.y, out.polygon);
    return bend.cost === 0;
  }

  /** Carries a route on from the target along the way found, until less than `minCost` is left. */
  trace(route: Route, minCost: f64): void {
    traceBack(this.best, this.targetX, this.targetY, route, minCost);
  }

  /** Displaced nodes are dropped first, so that the answer does not depend on where the search was interrupted. */
  private leastOpenKey(): f64 {
    const work = this.work;
    while (work.heapSize > 0 && changetype<Node>(work.least).holds === 0) work.pop();
    return work.leastKey;
  }

  private takeStep(): void {
    const work = this.work;
    const polygon = changetype<Node>(work.least).polygon;
    if (!work.hasRoom(usize(polygon.edgeCount) * BYTES_PER_EDGE, polygon.edgeCount + 2)) return;
    const node = changetype<Node>(work.pop());
    work.steps++;
    if (this.isLimited && !this.isWithinLimits(node)) return;
    if (!this.isWeighted) {
      const settled = work.note(changetype<usize>(polygon));
      node.sibling = load<Node>(settled);
      store<Node>(settled, node);
    } else if (!isNone(node.portal)) {
      // In weighted A* better ways turn up late all the time, and following each would undo the gain.
      this.claimsOf(changetype<usize>(node.portal), 1).cost = 0;
    }
    if (polygon === this.targetPolygon) this.offer(node);
    const rate = this.filter.rateOf(polygon.area);
    const entry = isNone(node.portal) ? none<Edge>() : node.portal.twin;
    for (let edge = polygon.firstEdge; edge !== polygon.endEdge; edge = edge.following) {
      if (!edge.isOpenTo(this.filter.layers)) continue;
      // A route may leave cheap ground by the very boundary that it came in by.
      if (this.filter.isCostBoundary(edge)) this.crossBoundary(node, edge, rate);
      else if (edge !== entry && !(this.isWeighted && leadsIntoDeadEnd(work, edge))) this.crossPortal(node, entry, edge, rate);
    }
    for (let end = polygon.firstLink; !isNone(end) && work.hasRoom(BYTES_PER_EDGE, 1); end = end.next)
      this.crossLink(node, end, rate);
  }

  private isWithinLimits(node: Node): bool {
    const polygon = node.polygon;
    if (this.work.find(changetype<usize>(polygon)) !== 0) return true;
    if (this.polygonsLeft === 0) this.work.heapSize = 0;
    const out = changetype<Place>(this.work.top);
    if (this.polygonsLeft === 0 || clampToPolygon(polygon, this.origin.x, this.origin.y, out) > this.maxDistance) return false;
    this.polygonsLeft--;
    const gap = clampToPolygon(polygon, this.targetX, this.targetY, out);
    if (gap < this.gap) this.nearest = polygon;
    this.gap = lesser(this.gap, gap);
    return true;
  }

  private offer(node: Node): void {
    const cost = this.total(node, node.costFrom(this.targetX, this.targetY, this.filter.rateOf(node.polygon.area)));
    if (cost >= this.cost) return;
    this.cost = cost;
    this.best = node;
  }

  /** What a whole route that costs so much to walk comes to, with the waits on a node's way. */
  private total(node: Node, walk: f64): f64 {
    return this.hasWaits ? greater(node.wait, walk) + WALK_WEIGHT * walk : walk;
  }

  /** The least that the rest of the way from a point to the target can cost. */
  private estimate(x: f64, y: f64): f64 {
    return this.isSteered ? this.filter.leastRate * norm(this.targetX - x, this.targetY - y) : 0;
  }

  /** The claims on the points that go by an address. */
  private claimsOf(key: usize, count: i32): Claim {
    const note = this.work.note(key);
    if (load<usize>(note) === 0) {
      const claims = this.work.takeBytes(usize(count) * CLAIM_BYTES);
      for (let point = 0; point < count; point++) changetype<Claim>(claims + usize(point) * CLAIM_BYTES).cost = Infinity;
      store<usize>(note, claims);
    }
    return load<Claim>(note);
  }

  /** Gives a point to a node if it is the cheapest there so far. */
  private claim(claims: Claim, point: i32, node: Node, cost: f64): void {
    const claim = changetype<Claim>(changetype<usize>(claims) + usize(point) * CLAIM_BYTES);
    if (!(cost < claim.cost * IMPROVEMENT)) return;
    if (claim.cost < Infinity) claim.holder.holds--;
    claim.cost = cost;
    claim.holder = node;
    node.holds++;
  }

  /** Queues a node if it holds any point. If not, it is given back to the pool, with the bends that were made for it. */
  private keep(node: Node, key: f64): void {
    if (node.holds > 0) this.work.push(changetype<usize>(node), key);
    else this.work.top = changetype<usize>(node);
  }

  private addWait(node: Node, rate: f64): void {
    const portal = node.portal;
    const wait = changetype<Wait>(this.work.find(changetype<usize>(portal) + 4));
    if (isNone(wait)) return;
    const middle = portal.length / 2;
    node.wait = greater(node.wait, wait.cost + node.parent.costFrom(portal.xAt(middle), portal.yAt(middle), rate));
  }

  private stretchesOf(edge: Edge): i32 {
    const near = NEAR_SPACING * norm(edge.xAt(edge.length / 2) - this.focusX, edge.yAt(edge.length / 2) - this.focusY);
    const stretches = floor(edge.length / lesser(near, this.spacing)) + 1;
    return i32(lesser<f64>(this.filter.isUniform ? MAX_STRETCHES : MAX_PRICED_STRETCHES, stretches));
  }

  /** Offers a node's way to an edge of its polygon, which it came into by `entry`. */
  private crossPortal(parent: Node, entry: Edge, edge: Edge, rate: f64): void {
    // Both directions compete for the same points: where the field has come from the other side more cheaply, there is nothing to
    // find.
    const isForward = edge.directionX > 0 || (edge.directionX === 0 && edge.directionY > 0);
    const shared = isForward || this.isWeighted ? edge : edge.twin;
    const stretches = this.isWeighted ? 1 : this.stretchesOf(edge);
    // Among costs the ends count too: a way that only brushes a corner of dear ground is the best at that corner and nowhere
    // else.
    const points = this.filter.isUniform ? stretches : stretches + 1;
    const claims = this.claimsOf(changetype<usize>(shared), points);
    if (claims.cost === 0 && this.isWeighted) return;

    const node = passPortal(this.work, parent, entry, edge, rate);
    if (this.hasWaits) this.addWait(node, rate);
    if (this.isWeighted) {
      this.weighByTarget(node, claims, rate);
      return;
    }
    const stretch = edge.length / f64(stretches);
    let least: f64 = Infinity;
    for (let point = 0; point < points; point++) {
      const along = (f64(point) + (points === stretches ? 0.5 : 0)) * stretch;
      const x = shared.x + along * shared.directionX;
      const y = shared.y + along * shared.directionY;
      const hinge = node.hinge(x, y);
      const cost = hinge.cost + rate * norm(x - hinge.x, y - hinge.y);
      const whole = cost + this.estimate(x, y);
      this.claim(claims, point, node, this.total(node, whole));
      least = lesser(least, whole);
    }
    // It is queued by the least that any place between its points can cost.
    this.keep(node, this.total(node, least - ((rate + (this.isSteered ? this.filter.leastRate : 0)) * stretch) / 2));
  }

  /** Judges a node by its string through the portal to the target, or to the target's mirror image if that lies behind. */
  private weighByTarget(node: Node, claims: Claim, rate: f64): void {
    const edge = node.portal;
    const mirror = 2 * greater<f64>(0, edge.insideBy(this.targetX, this.targetY));
    const cost = node.costFrom(this.targetX + mirror * edge.directionY, this.targetY - mirror * edge.directionX, rate);
    this.claim(claims, 0, node, cost);
    this.keep(node, cost + EXTRA_HEURISTIC_WEIGHT * this.estimate(edge.xAt(edge.length / 2), edge.yAt(edge.length / 2)));
  }

  private enterCostBetween(nearer: Area, farther: Area): f64 {
    return this.isLimited ? enterCost(nearer, farther) : enterCost(farther, nearer);
  }

  /** Starts a leg at each of a cost boundary's points, and at its nearest to the last bend and to the target. */
  private crossBoundary(parent: Node, edge: Edge, rate: f64): void {
    const stretches = this.stretchesOf(edge);
    const claims = this.claimsOf(changetype<usize>(edge), stretches + 3);
    const entering = this.enterCostBetween(edge.polygon.area, edge.neighbor.area);
    const hinge = parent.hinge(edge.xAt(edge.length / 2), edge.yAt(edge.length / 2));
    for (let point = 0; point <= stretches + (this.isSteered ? 2 : 1); point++) {
      let along = point === stretches ? edge.length : (f64(point) * edge.length) / f64(stretches);
      if (point > stretches)
        along = point === stretches + 1 ? edge.nearest(hinge.x, hinge.y) : edge.nearest(this.targetX, this.targetY);
      const x = edge.xAt(along);
      const y = edge.yAt(along);
      const cost = parent.costFrom(x, y, rate) + entering;
      const node = startLeg(this.work, parent, x, y, cost, edge.neighbor);
      node.portal = edge;
      if (this.hasWaits) this.addWait(node, rate);
      const key = this.total(node, cost + this.estimate(x, y));
      this.claim(claims, point, node, key);
      this.keep(node, key);
    }
  }

  private crossLink(parent: Node, near: LinkEnd, rate: f64): void {
    const layers = this.filter.layers;
    if (!(this.isLimited ? near.isEntry : near.isExit) || !near.area.admits(layers)) return;
    let far = near.opposite;
    while (!isNone(far) && !far.polygon.area.admits(layers)) far = far.sibling;
    if (isNone(far)) return;
    const length = norm(norm(far.x - near.x, far.y - near.y), far.height - near.height);
    const price =
      near.area.enterCost + this.filter.rateOf(near.area) * length + this.enterCostBetween(near.polygon.area, far.polygon.area);
    const cost = parent.costFrom(near.x, near.y, rate) + price;
    const claims = this.claimsOf(changetype<usize>(near), 1);
    const node = startLeg(this.work, parent, far.x, far.y, cost, far.polygon);
    node.link = near;
    const key = this.total(node, cost + this.estimate(far.x, far.y));
    this.claim(claims, 0, node, key);
    this.keep(node, key);
  }
}
