// The exactly shortest path at any angle, over ground of one cost: Polyanya (Cui, Harabor and Grastien 2017).
//
// A node is a cone of straight lines from a root, entering a polygon by one edge. Expanding it pushes the cone through to the
// polygon's other edges, and starts new cones at the corners that it grazes. The search runs from the goal, so that following
// parents gives the portals in walking order.
import { norm } from '../data/agent.ts';
import { Edge, isNone, none, Place, Polygon } from '../mesh/records.ts';
import { EDGE_AT_BORDER, EDGE_AT_WALL } from '../protocol.ts';
import { Filter, leadsIntoDeadEnd, openDeadEnds } from './filter.ts';
import { Route } from './route.ts';
import { Workspace } from './workspace.ts';

/**
 * Directions within this many radians count as equal, since the corners of a turned mesh are in line only to single precision.
 */
const SAME_DIRECTION: f64 = 1e-6;
/** Lengths within this share count as equal. */
const TOLERANCE: f64 = 1e-11;
/** A cone is dropped only if another way is shorter by this share, since where its sides meet an edge is known less well. */
const MARGIN: f64 = 1e-7;

// Where a point lies against a line, and against the two sides of a cone. One that is on a side has neither of its bits.
const TO_RIGHT = 1;
const TO_LEFT = 2;
const PAST_RIGHT = TO_RIGHT;
const WITHIN_RIGHT = TO_LEFT;
const WITHIN_LEFT = TO_RIGHT << 2;
const PAST_LEFT = TO_LEFT << 2;

/** A vertex at which paths turn, or the place where the search began. @unmanaged */
class Root {
  x: f64;
  y: f64;
  /** Of the shortest way found to it. */
  length: f64;
  /** The root that this way came from, for a turn to the right and for one to the left. */
  beforeRight: Root;
  beforeLeft: Root;
}

/** @unmanaged */
class Cone {
  /** The directions of its two sides. They are 0 if the root lies on the portal, and so sees all of the polygon. */
  rightX: f64;
  rightY: f64;
  leftX: f64;
  leftY: f64;
  /** Of the way to its root when it was made. */
  length: f64;
  /** As the polygon being left has it. */
  portal: Edge;
  root: Root;
  parent: Cone;
  depth: i32;

  /** @inline */
  get seesAll(): bool {
    return this.rightX === 0 && this.rightY === 0;
  }

  /** Where a vertex lies against its two sides, as bits. @inline */
  classify(vertex: Edge): i32 {
    const x = vertex.x - this.root.x;
    const y = vertex.y - this.root.y;
    return sideOf(this.rightX, this.rightY, x, y) | (sideOf(this.leftX, this.leftY, x, y) << 2);
  }
}

/** Whether (x, y) points `TO_LEFT` of a direction or `TO_RIGHT`; 0 if along it. @inline */
function sideOf(sideX: f64, sideY: f64, x: f64, y: f64): i32 {
  const cross = sideX * y - sideY * x;
  const slack = SAME_DIRECTION * abs(sideX * x + sideY * y);
  return i32(cross < -slack) * TO_RIGHT + i32(cross > slack) * TO_LEFT;
}

/** An edge gives at most three cones, and two roots. */
const BYTES_PER_EDGE: usize = 4 * 56 + 2 * 32;

/** @unmanaged */
export class Polyanya {
  work: Workspace;
  filter: Filter;
  targetX: f64;
  targetY: f64;
  /** It gives up on ways that are longer. */
  maxLength: f64;
  /** Of the way that it has found. */
  length: f64;
  targetPolygon: Polygon;
  /** The only successor of the last cone. Following it at once spares the heap most of the work in a corridor. */
  next: Cone;
  found: Cone;
  isFound: bool;
  /** The size of the heap before the cone that is being expanded had any successors. */
  sizeBefore: i32;

  begin(from: Place, to: Place, maxLength: f64): void {
    this.work.clear();
    this.targetX = to.x;
    this.targetY = to.y;
    this.targetPolygon = to.polygon;
    this.maxLength = maxLength;
    this.next = this.found = none<Cone>();
    this.isFound = from.polygon === to.polygon;
    this.length = norm(to.x - from.x, to.y - from.y);
    if (this.isFound) return;
    openDeadEnds(this.work, from.polygon, to.polygon);
    const root = this.addRoot(from.x, from.y);
    root.length = 0;
    this.leave(from.polygon, none<Cone>(), root);
  }

  /** Goes on until it has its answer, and says so, or until it has taken `limit` steps in all or is out of room. */
  advance(limit: i32): bool {
    const work = this.work;
    while (!this.isFound && (!isNone(this.next) || work.leastKey <= this.maxLength) && !work.isFull) {
      if ((isNone(this.next) && work.heapSize === 0) || work.steps > this.filter.maxSteps) break;
      if (work.steps >= limit) return false;
      const cone = isNone(this.next) ? changetype<Cone>(work.pop()) : this.next;
      this.next = none<Cone>();
      if (cone.length > cone.root.length) continue;
      if (cone.portal.neighbor === this.targetPolygon) this.finish(cone);
      else this.takeStep(cone);
    }
    return !work.isFull;
  }

  /** Adds the portals that it has found to a route's last leg. */
  trace(route: Route): void {
    if (isNone(this.found) || !route.hasRoomFor(this.found.depth / 8)) return;
    for (let cone = this.found; !isNone(cone); cone = cone.parent) route.last.append(cone.portal.twin);
  }

  private finish(cone: Cone): void {
    this.found = cone;
    this.isFound = true;
    this.length = cone.length + this.estimate(cone);
  }

  private isOpen(edge: Edge): bool {
    return this.filter.isLevelWith(edge) && !leadsIntoDeadEnd(this.work, edge);
  }

  /** The first root sees all of every polygon that it touches: more than one if it lies on an edge or a vertex. */
  private leave(polygon: Polygon, parent: Cone, root: Root): void {
    const work = this.work;
    if (polygon === this.targetPolygon) this.finish(parent);
    if (!work.hasRoom(0, 1)) return;
    store<usize>(work.note(changetype<usize>(polygon)), 1);
    for (let edge = polygon.firstEdge; edge !== polygon.endEdge && work.hasRoom(BYTES_PER_EDGE, 1); edge = edge.following) {
      if (!this.isOpen(edge) || work.find(changetype<usize>(edge.neighbor)) !== 0) continue;
      if (edge.touches(root.x, root.y)) this.leave(edge.neighbor, this.addFullView(parent, edge, root), root);
      else this.enqueue(this.addWhole(parent, edge, root));
    }
  }

  private takeStep(cone: Cone): void {
    const edges = cone.portal.neighbor.edgeCount;
    if (!this.work.hasRoom(usize(edges) * BYTES_PER_EDGE, edges)) return;
    this.work.steps++;
    this.sizeBefore = this.work.heapSize;
    if (cone.seesAll) this.expandAll(cone);
    else if (!this.isOvertaken(cone)) this.expandCone(cone);
  }

  /** A cone's first successor is held back, and is queued only once it has a second. */
  private offer(cone: Cone): void {
    if (isNone(cone)) return;
    if (!isNone(this.next)) {
      this.enqueue(this.next);
      this.next = none<Cone>();
    }
    if (this.work.heapSize === this.sizeBefore && cone.portal.neighbor !== this.targetPolygon) this.next = cone;
    else this.enqueue(cone);
  }

  /**
   * Whether a known way to one end of the cone's portal, and on along the portal, is shorter even at the far side of the cone.
   * No shortest path then passes through the cone (the filter of Xin and Wang 2009).
   */
  private isOvertaken(cone: Cone): bool {
    const portal = cone.portal;
    return (
      this.isShorterVia(cone, portal, cone.leftX, cone.leftY) || this.isShorterVia(cone, portal.next, cone.rightX, cone.rightY)
    );
  }

  private isShorterVia(cone: Cone, vertex: Edge, sideX: f64, sideY: f64): bool {
    const known = changetype<Root>(vertex.flags & EDGE_AT_BORDER ? 0 : this.work.find(changetype<usize>(vertex.vertex)));
    if (isNone(known)) return false;
    const portal = cone.portal;
    const cornerX = vertex.x - cone.root.x;
    const cornerY = vertex.y - cone.root.y;
    const scale =
      (cornerX * portal.directionY - cornerY * portal.directionX) / (sideX * portal.directionY - sideY * portal.directionX);
    const x = scale * sideX;
    const y = scale * sideY;
    const along = abs((x - cornerX) * portal.directionX + (y - cornerY) * portal.directionY);
    const rest = (known.length + along) * (1 + MARGIN) - cone.length;
    return rest < 0 || rest * rest < x * x + y * y;
  }

  private expandAll(cone: Cone): void {
    const entry = cone.portal.twin;
    for (let edge = entry.next; edge !== entry; edge = edge.next)
      if (this.isOpen(edge)) this.offer(this.addWhole(cone, edge, cone.root));
  }

  /** Adds, for each other edge of the cone's polygon, the part in the cone and the parts in the shadow of a corner. */
  private expandCone(cone: Cone): void {
    const entry = cone.portal.twin;
    const root = cone.root;
    const atLeftCorner = cone.classify(entry);
    let from = cone.classify(entry.next);
    // A path may turn only where the cone's side grazes a corner.
    const right = from & (PAST_RIGHT | WITHIN_RIGHT) ? none<Root>() : this.reachCorner(entry.next, false, root);
    const left = atLeftCorner & (PAST_LEFT | WITHIN_LEFT) ? none<Root>() : this.reachCorner(entry, true, root);
    for (let edge = entry.next; edge !== entry; edge = edge.next) {
      const to = edge.next === entry ? atLeftCorner : cone.classify(edge.next);
      const either = from | to;
      const cut = (from & PAST_RIGHT) | (to & PAST_LEFT);
      from = to;
      if (!this.isOpen(edge)) continue;
      if (!(either & WITHIN_RIGHT)) {
        if (!isNone(right)) this.offer(this.addWhole(cone, edge, right));
      } else if (!(either & WITHIN_LEFT)) {
        if (!isNone(left)) this.offer(this.addWhole(cone, edge, left));
      } else if (entry.insideBy(edge.x, edge.y) > 0 || entry.insideBy(edge.next.x, edge.next.y) > 0) {
        // In a convex polygon every edge in a cone lies ahead. In one that rounding has dented, a cone could otherwise circle.
        this.split(cone, edge, cut & PAST_RIGHT ? right : none<Root>(), cut & PAST_LEFT ? left : none<Root>(), cut);
      }
    }
  }

  /** Adds the part of an edge that a cone sees, and the parts beside it that are seen from the given corners. */
  private split(cone: Cone, edge: Edge, right: Root, left: Root, cut: i32): void {
    const seen = this.addCone(cone, edge, cone.root);
    if (cut & PAST_RIGHT) {
      seen.rightX = cone.rightX;
      seen.rightY = cone.rightY;
    }
    if (cut & PAST_LEFT) {
      seen.leftX = cone.leftX;
      seen.leftY = cone.leftY;
    }
    this.offer(seen);
    if (!isNone(right)) {
      const shadow = this.addCone(cone, edge, right);
      shadow.leftX = cone.rightX;
      shadow.leftY = cone.rightY;
      this.offer(shadow);
    }
    if (!isNone(left)) {
      const shadow = this.addCone(cone, edge, left);
      shadow.rightX = cone.leftX;
      shadow.rightY = cone.leftY;
      this.offer(shadow);
    }
  }

  private addRoot(x: f64, y: f64): Root {
    const root = this.work.take<Root>();
    root.x = x;
    root.y = y;
    root.length = Infinity;
    root.beforeRight = root.beforeLeft = none<Root>();
    return root;
  }

  /**
   * The edge that stands for a vertex, or 0 in open ground. Where the filter parts the ground round a vertex, each part has its
   * own.
   */
  private cornerAt(vertex: Edge): Edge {
    if (!(vertex.flags & EDGE_AT_BORDER)) return vertex.flags & EDGE_AT_WALL ? vertex.vertex : none<Edge>();
    let edge = vertex;
    while (this.filter.isLevelWith(edge)) {
      edge = edge.twin.next;
      if (edge === vertex) return none<Edge>();
    }
    return edge;
  }

  /** Notes a way from a root to a vertex, and gives the vertex's root if a path may turn there: if no other way is as short. */
  private reachCorner(vertex: Edge, isLeft: bool, from: Root): Root {
    const corner = this.cornerAt(vertex);
    if (isNone(corner)) return none<Root>();
    const note = this.work.note(changetype<usize>(corner));
    if (load<usize>(note) === 0) store<Root>(note, this.addRoot(vertex.x, vertex.y));
    const root = load<Root>(note);
    const total = from.length + norm(root.x - from.x, root.y - from.y);
    if (total > root.length * (1 + TOLERANCE)) return none<Root>();
    if (total < root.length * (1 - TOLERANCE)) {
      root.length = total;
      root.beforeRight = root.beforeLeft = none<Root>();
    }
    if (isLeft && isNone(root.beforeLeft)) root.beforeLeft = from;
    if (!isLeft && isNone(root.beforeRight)) root.beforeRight = from;
    return (isLeft ? root.beforeLeft : root.beforeRight) === from ? root : none<Root>();
  }

  /** The cone for the whole of an edge that the root sees, or sees end on; 0 if that leads nowhere new. */
  private addWhole(parent: Cone, edge: Edge, root: Root): Cone {
    const rightX = edge.x - root.x;
    const rightY = edge.y - root.y;
    const leftX = edge.next.x - root.x;
    const leftY = edge.next.y - root.y;
    if ((rightX === 0 && rightY === 0) || (leftX === 0 && leftY === 0)) return this.addFullView(parent, edge, root);
    if (sideOf(rightX, rightY, leftX, leftY) === TO_LEFT) return this.addCone(parent, edge, root);
    // That cone would have no width.
    const isLeft = leftX * leftX + leftY * leftY <= rightX * rightX + rightY * rightY;
    const vertex = isLeft ? edge.next : edge;
    const corner = this.reachCorner(vertex, isLeft, root);
    return isNone(corner) ? none<Cone>() : this.addFullView(parent, edge, corner);
  }

  /** The cone from a root through both ends of an edge. */
  private addCone(parent: Cone, edge: Edge, root: Root): Cone {
    const cone = this.work.take<Cone>();
    cone.rightX = edge.x - root.x;
    cone.rightY = edge.y - root.y;
    cone.leftX = edge.next.x - root.x;
    cone.leftY = edge.next.y - root.y;
    cone.length = root.length;
    cone.portal = edge;
    cone.root = root;
    cone.parent = parent;
    cone.depth = isNone(parent) ? 1 : parent.depth + 1;
    return cone;
  }

  private addFullView(parent: Cone, edge: Edge, root: Root): Cone {
    const cone = this.addCone(parent, edge, root);
    cone.rightX = cone.rightY = 0;
    return cone;
  }

  private enqueue(cone: Cone): void {
    if (!isNone(cone)) this.work.push(changetype<usize>(cone), cone.length + this.estimate(cone));
  }

  /** The shortest way from a cone's root through it to the target, were there no walls. */
  private estimate(cone: Cone): f64 {
    const root = cone.root;
    let x = this.targetX - root.x;
    let y = this.targetY - root.y;
    if (cone.seesAll) return norm(x, y);
    const portal = cone.portal;
    // A target on the root's side of the portal is as far, by way of the portal, as its mirror image.
    const mirror = 2 * max(0, portal.insideBy(this.targetX, this.targetY));
    x += mirror * portal.directionY;
    y -= mirror * portal.directionX;
    const isToRight = cone.rightX * y < cone.rightY * x;
    if (!isToRight && cone.leftX * y <= cone.leftY * x) return norm(x, y);
    const sideX = isToRight ? cone.rightX : cone.leftX;
    const sideY = isToRight ? cone.rightY : cone.leftY;
    const scale = portal.insideBy(root.x, root.y) / (portal.directionY * sideX - portal.directionX * sideY);
    const length = norm(scale * sideX, scale * sideY) + norm(x - scale * sideX, y - scale * sideY);
    return length < Infinity ? length : norm(x, y);
  }
}
