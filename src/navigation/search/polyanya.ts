import { norm } from '../query/polygon.ts';
import { touchesEdge } from '../query/raycast.ts';
import { type Location, NONE } from '../surface.ts';
import { DeadEnds } from './dead-ends.ts';
import { doubled, Heap } from './heap.ts';
import type { Route, Search } from './route.ts';
import { AT_WALL, type Terrain } from './terrain.ts';

// A node is a cone of straight lines from a root, entering a polygon by one edge. These are its numbers: the directions of the
// cone's two sides, both zero if the root is a corner of the polygon and sees all of it, and the length of the path to the root.
const RIGHT_X = 0;
const RIGHT_Y = 1;
const LEFT_X = 2;
const LEFT_Y = 3;
const LENGTH = 4;
const NUMBERS = 5;
// And its references: the edge as the polygon being left has it, the root's vertex, and the node that it came from.
const PORTAL = 0;
const ROOT = 1;
const PARENT = 2;
const REFERENCES = 3;

const RIGHT = 0;
const LEFT = 1;

const FIRST_CAPACITY = 256;
/** A search seldom takes as many as one. One that takes this many is going in circles, and gives up. */
const MOST_STEPS_PER_EDGE = 64;
/** Directions within this many radians count as equal, since the corners of a turned mesh are in line only to single precision. */
const SAME_DIRECTION = 1e-6;
/** Lengths within this share count as equal. */
const TOLERANCE = 1e-11;
/** A cone is dropped only if another way is shorter by this share, since where its sides meet an edge is known less well. */
const MARGIN = 1e-7;

// Where a point lies against a line, and against the two sides of a cone. One that is on a side has neither of its bits.
const TO_RIGHT = 1;
const TO_LEFT = 2;
const PAST_RIGHT = TO_RIGHT;
const WITHIN_RIGHT = TO_LEFT;
const WITHIN_LEFT = TO_RIGHT << 2;
const PAST_LEFT = TO_LEFT << 2;

/**
 * The exact shortest path between two points of one part of a terrain, at any angle: Polyanya (Cui, Harabor and Grastien 2017).
 * One instance serves any number of searches, one after the other.
 */
export class Polyanya implements Search {
  steps = 0;
  private readonly terrain: Terrain;
  private readonly deadEnds: DeadEnds;
  private readonly open = new Heap();
  private numbers = new Float64Array(FIRST_CAPACITY * NUMBERS);
  private references = new Int32Array(FIRST_CAPACITY * REFERENCES);
  private nodeCount = 0;
  /** The corners by vertex number, followed by the start. */
  private readonly rootX: Float64Array;
  private readonly rootY: Float64Array;
  /** The shortest way found to each vertex, and the root that it came from for a turn to the right and to the left. */
  private readonly rootLength: Float64Array;
  private readonly rootBefore: Int32Array;
  private readonly turnedAt: number[] = [];
  private start!: Location;
  private goal!: Location;
  private found = NONE;
  /** The only successor of the last node. Following it at once spares the heap most of the work in a corridor. */
  private next = NONE;

  constructor(terrain: Terrain) {
    const { edgeX, edgeY } = terrain.surface;
    this.terrain = terrain;
    this.deadEnds = new DeadEnds(terrain);
    this.rootX = new Float64Array(edgeX.length + 1);
    this.rootY = new Float64Array(edgeX.length + 1);
    this.rootX.set(edgeX);
    this.rootY.set(edgeY);
    this.rootLength = new Float64Array(edgeX.length + 1).fill(Infinity, 0, edgeX.length);
    this.rootBefore = new Int32Array(2 * edgeX.length);
  }

  begin(start: Location, goal: Location): void {
    for (const vertex of this.turnedAt) this.rootLength[vertex] = Infinity;
    this.turnedAt.length = this.open.size = this.nodeCount = this.steps = 0;
    this.start = start;
    this.goal = goal;
    this.found = this.next = NONE;
    this.deadEnds.openOnly(goal.polygon);
    if (start.polygon !== goal.polygon) this.leaveStart();
  }

  advance(limit: number): boolean {
    while (this.found === NONE && (this.next !== NONE || this.open.size > 0)) {
      if (this.steps >= limit) return false;
      if (this.steps > MOST_STEPS_PER_EDGE * this.terrain.across.length) break;
      const node = this.next === NONE ? this.open.pop() : this.next;
      this.next = NONE;
      if (this.numbers[node * NUMBERS + LENGTH] > this.rootLength[this.references[node * REFERENCES + ROOT]]) continue;
      if (this.entersGoal(node)) this.found = node;
      else this.takeStep(node);
    }
    return true;
  }

  route(): Route | undefined {
    const { references, start, goal } = this;
    if (this.found === NONE && start.polygon !== goal.polygon) return undefined;
    const portals: number[] = [];
    for (let node = this.found; node !== NONE; node = references[node * REFERENCES + PARENT]) {
      portals.push(references[node * REFERENCES + PORTAL]);
    }
    return [{ start, portals: portals.reverse(), end: goal, crossing: undefined }];
  }

  private takeStep(node: number): void {
    const first = this.nodeCount;
    this.steps++;
    if (this.seesAll(node)) this.expandAll(node);
    else if (!this.isOvertaken(node)) this.expandCone(node);
    if (this.nodeCount === first + 1 && !this.entersGoal(first)) this.next = first;
    else for (let successor = first; successor < this.nodeCount; successor++) this.enqueue(successor);
  }

  private seesAll(node: number): boolean {
    return this.numbers[node * NUMBERS + RIGHT_X] === 0 && this.numbers[node * NUMBERS + RIGHT_Y] === 0;
  }

  private entersGoal(node: number): boolean {
    const { across, surface } = this.terrain;
    return surface.edgePolygon[across[this.references[node * REFERENCES + PORTAL]]] === this.goal.polygon;
  }

  /** The start sees all of every polygon that it touches: more than one if it lies on an edge or a corner. */
  private leaveStart(): void {
    const { surface, across } = this.terrain;
    const { x, y, polygon: first } = this.start;
    const root = across.length;
    this.rootX[root] = x;
    this.rootY[root] = y;
    const touched = new Map([[first, NONE]]);
    for (const [polygon, parent] of touched) {
      if (polygon === this.goal.polygon) this.found = parent;
      for (let edge = surface.firstEdge[polygon]; edge < surface.firstEdge[polygon + 1]; edge++) {
        if (!this.isOpen(edge) || touched.has(surface.edgePolygon[across[edge]])) continue;
        const node = this.nodeCount;
        if (touchesEdge(surface, edge, x, y)) {
          this.addFullView(parent, edge, root);
          touched.set(surface.edgePolygon[across[edge]], node);
        } else {
          this.addWhole(parent, edge, root);
          if (this.nodeCount > node) this.enqueue(node);
        }
      }
    }
  }

  private isOpen(edge: number): boolean {
    return this.terrain.across[edge] !== NONE && this.deadEnds.isClosed[edge] === 0;
  }

  /**
   * Whether a known way to one end of the node's edge, and on along the edge, is shorter even at the far side of the cone.
   * No shortest path then passes through the cone (the filter of Xin and Wang 2009).
   */
  private isOvertaken(node: number): boolean {
    const { vertex, surface } = this.terrain;
    const edge = this.references[node * REFERENCES + PORTAL];
    const right = vertex[edge];
    const left = vertex[surface.edgeNext[edge]];
    return this.isShorterVia(node, right, left, LEFT_X) || this.isShorterVia(node, left, right, RIGHT_X);
  }

  private isShorterVia(node: number, corner: number, other: number, farSide: number): boolean {
    const { numbers, rootX, rootY } = this;
    const known = this.rootLength[corner];
    if (known === Infinity) return false;
    const root = this.references[node * REFERENCES + ROOT];
    const cornerX = rootX[corner] - rootX[root];
    const cornerY = rootY[corner] - rootY[root];
    const alongX = rootX[other] - rootX[corner];
    const alongY = rootY[other] - rootY[corner];
    const sideX = numbers[node * NUMBERS + farSide];
    const sideY = numbers[node * NUMBERS + farSide + 1];
    const scale = (cornerX * alongY - cornerY * alongX) / (sideX * alongY - sideY * alongX);
    const x = scale * sideX;
    const y = scale * sideY;
    return (known + norm(x - cornerX, y - cornerY)) * (1 + MARGIN) < numbers[node * NUMBERS + LENGTH] + norm(x, y);
  }

  private expandAll(node: number): void {
    const { across, surface } = this.terrain;
    const entry = across[this.references[node * REFERENCES + PORTAL]];
    const root = this.references[node * REFERENCES + ROOT];
    for (let edge = surface.edgeNext[entry]; edge !== entry; edge = surface.edgeNext[edge]) {
      if (this.isOpen(edge)) this.addWhole(node, edge, root);
    }
  }

  /** Adds, for each other edge of the node's polygon, the part in the cone and the parts in the shadow of a corner. */
  private expandCone(node: number): void {
    const { vertex, across, surface } = this.terrain;
    const { edgeNext } = surface;
    const entry = across[this.references[node * REFERENCES + PORTAL]];
    const root = this.references[node * REFERENCES + ROOT];
    const rightCorner = vertex[edgeNext[entry]];
    const leftCorner = vertex[entry];
    const atLeftCorner = this.classify(node, leftCorner);
    let from = this.classify(node, rightCorner);
    // A path may turn only where the cone's side grazes a corner.
    const turnsRight = (from & (PAST_RIGHT | WITHIN_RIGHT)) === 0 && this.reachCorner(rightCorner, RIGHT, root);
    const turnsLeft = (atLeftCorner & (PAST_LEFT | WITHIN_LEFT)) === 0 && this.reachCorner(leftCorner, LEFT, root);
    for (let edge = edgeNext[entry]; edge !== entry; edge = edgeNext[edge]) {
      const to = edgeNext[edge] === entry ? atLeftCorner : this.classify(node, edgeNext[edge]);
      const either = from | to;
      const cut = (from & PAST_RIGHT) | (to & PAST_LEFT);
      from = to;
      if (!this.isOpen(edge)) continue;
      if (!(either & WITHIN_RIGHT)) {
        if (turnsRight) this.addWhole(node, edge, rightCorner);
      } else if (!(either & WITHIN_LEFT)) {
        if (turnsLeft) this.addWhole(node, edge, leftCorner);
      } else if (this.liesAhead(entry, edge)) {
        const seen = this.addCone(node, edge, root);
        if (cut & PAST_RIGHT) this.inheritSide(seen, RIGHT_X, RIGHT_X);
        if (cut & PAST_LEFT) this.inheritSide(seen, LEFT_X, LEFT_X);
        if (turnsRight && cut & PAST_RIGHT) this.inheritSide(this.addCone(node, edge, rightCorner), LEFT_X, RIGHT_X);
        if (turnsLeft && cut & PAST_LEFT) this.inheritSide(this.addCone(node, edge, leftCorner), RIGHT_X, LEFT_X);
      }
    }
  }

  /** Where the corner at which an edge starts lies against the two sides of a node's cone, as bits. */
  private classify(node: number, corner: number): number {
    return this.sideOf(node, RIGHT_X, corner) | (this.sideOf(node, LEFT_X, corner) << 2);
  }

  /** Whether a corner lies `TO_LEFT` of one side of a node's cone or `TO_RIGHT`; 0 if on it. V8 would box coordinates passed here. */
  private sideOf(node: number, side: number, corner: number): number {
    const root = this.references[node * REFERENCES + ROOT];
    const x = this.rootX[corner] - this.rootX[root];
    const y = this.rootY[corner] - this.rootY[root];
    const sideX = this.numbers[node * NUMBERS + side];
    const sideY = this.numbers[node * NUMBERS + side + 1];
    const cross = sideX * y - sideY * x;
    const slack = SAME_DIRECTION * Math.abs(sideX * x + sideY * y);
    return +(cross < -slack) * TO_RIGHT + +(cross > slack) * TO_LEFT;
  }

  /** In a convex polygon every edge in a cone does. In one that rounding has dented, a cone could otherwise circle a corner. */
  private liesAhead(entry: number, edge: number): boolean {
    const { edgeNext, edgeX, edgeY } = this.terrain.surface;
    const alongX = edgeX[edgeNext[entry]] - edgeX[entry];
    const alongY = edgeY[edgeNext[entry]] - edgeY[entry];
    const next = edgeNext[edge];
    if (alongX * (edgeY[edge] - edgeY[entry]) > alongY * (edgeX[edge] - edgeX[entry])) return true;
    return alongX * (edgeY[next] - edgeY[entry]) > alongY * (edgeX[next] - edgeX[entry]);
  }

  /** Notes a way from a root to a vertex, and says whether a path may turn there: at a wall, and if no other way is as short. */
  private reachCorner(corner: number, side: number, root: number): boolean {
    if (!(this.terrain.isCorner[corner] & AT_WALL)) return false;
    const { rootX, rootY, rootLength, rootBefore } = this;
    const total = rootLength[root] + norm(rootX[corner] - rootX[root], rootY[corner] - rootY[root]);
    const known = rootLength[corner];
    if (total > known * (1 + TOLERANCE)) return false;
    if (total < known * (1 - TOLERANCE)) {
      if (known === Infinity) this.turnedAt.push(corner);
      rootLength[corner] = total;
      rootBefore[2 * corner + RIGHT] = rootBefore[2 * corner + LEFT] = NONE;
    }
    if (rootBefore[2 * corner + side] === NONE) rootBefore[2 * corner + side] = root;
    return rootBefore[2 * corner + side] === root;
  }

  /** Adds a node for the whole of an edge that the root sees, or sees end on. */
  private addWhole(parent: number, edge: number, root: number): void {
    const { vertex, surface } = this.terrain;
    const right = vertex[edge];
    const left = vertex[surface.edgeNext[edge]];
    if (right === root || left === root) this.addFullView(parent, edge, root);
    else if (this.sideOf(this.addCone(parent, edge, root), RIGHT_X, left) !== TO_LEFT) {
      this.nodeCount--; // That cone has no width.
      const { rootX, rootY } = this;
      const toRight = norm(rootX[right] - rootX[root], rootY[right] - rootY[root]);
      const corner = toRight < norm(rootX[left] - rootX[root], rootY[left] - rootY[root]) ? right : left;
      if (this.reachCorner(corner, corner === right ? RIGHT : LEFT, root)) this.addFullView(parent, edge, corner);
    }
  }

  /** Adds the cone from a root through both ends of an edge. */
  private addCone(parent: number, edge: number, root: number): number {
    const node = this.addNode(parent, edge, root);
    const { numbers, rootX, rootY } = this;
    const next = this.terrain.surface.edgeNext[edge];
    numbers[node * NUMBERS + RIGHT_X] = rootX[edge] - rootX[root];
    numbers[node * NUMBERS + RIGHT_Y] = rootY[edge] - rootY[root];
    numbers[node * NUMBERS + LEFT_X] = rootX[next] - rootX[root];
    numbers[node * NUMBERS + LEFT_Y] = rootY[next] - rootY[root];
    return node;
  }

  /** Adds a node whose root lies on the edge, and so sees all of the polygon beyond. */
  private addFullView(parent: number, edge: number, root: number): void {
    const node = this.addNode(parent, edge, root);
    this.numbers[node * NUMBERS + RIGHT_X] = this.numbers[node * NUMBERS + RIGHT_Y] = 0;
  }

  /** Gives one side of a node's cone the direction of a side of its parent's. */
  private inheritSide(node: number, side: number, parentSide: number): void {
    const { numbers } = this;
    const from = this.references[node * REFERENCES + PARENT] * NUMBERS + parentSide;
    numbers[node * NUMBERS + side] = numbers[from];
    numbers[node * NUMBERS + side + 1] = numbers[from + 1];
  }

  private addNode(parent: number, portal: number, root: number): number {
    const node = this.nodeCount++;
    if (node * NUMBERS === this.numbers.length) this.grow();
    const { references } = this;
    this.numbers[node * NUMBERS + LENGTH] = this.rootLength[root];
    references[node * REFERENCES + PORTAL] = portal;
    references[node * REFERENCES + ROOT] = root;
    references[node * REFERENCES + PARENT] = parent;
    return node;
  }

  private grow(): void {
    this.numbers = doubled(this.numbers);
    this.references = doubled(this.references);
  }

  private enqueue(node: number): void {
    this.open.push(node, this.numbers[node * NUMBERS + LENGTH] + this.estimate(node));
  }

  /** The shortest way from the node's root through its cone to the goal, were there no walls. */
  private estimate(node: number): number {
    const { edgeNext, edgeX, edgeY } = this.terrain.surface;
    const { numbers, references } = this;
    const root = references[node * REFERENCES + ROOT];
    let goalX = this.goal.x - this.rootX[root];
    let goalY = this.goal.y - this.rootY[root];
    if (this.seesAll(node)) return norm(goalX, goalY);
    const edge = references[node * REFERENCES + PORTAL];
    const normalX = edgeY[edgeNext[edge]] - edgeY[edge];
    const normalY = edgeX[edge] - edgeX[edgeNext[edge]];
    const toEdge = normalX * (edgeX[edge] - this.rootX[root]) + normalY * (edgeY[edge] - this.rootY[root]);
    const beyond = normalX * goalX + normalY * goalY - toEdge;
    if (beyond < 0) {
      // A goal on the root's side of the edge is as far, by way of the edge, as its mirror image.
      const shift = (-2 * beyond) / (normalX * normalX + normalY * normalY);
      goalX += shift * normalX;
      goalY += shift * normalY;
    }
    let side = node * NUMBERS + RIGHT_X;
    if (numbers[side] * goalY >= numbers[side + 1] * goalX) {
      side = node * NUMBERS + LEFT_X;
      if (numbers[side] * goalY <= numbers[side + 1] * goalX) return norm(goalX, goalY);
    }
    const scale = toEdge / (normalX * numbers[side] + normalY * numbers[side + 1]);
    const x = scale * numbers[side];
    const y = scale * numbers[side + 1];
    return norm(x, y) + norm(goalX - x, goalY - y);
  }
}
