// A flow field that leads out of a circle round a threat, shared by all who flee it over one mesh.
//
// The nodes are points on the portals inside the circle, the ends of links, and the places at which to stop. Two nodes of a
// polygon are joined by the straight line between them, which costs its length, and much more for coming near the threat.
// Dijkstra's search runs backward from the stops: the ground on the circle; and, at a price that any way out beats, each corner
// by how far short it falls. So it leads out of a dead end, past the threat only where there is no other way, and in a closed
// room to a far corner.
import type { QueryFilter } from '../../kernel/navmesh/filters.ts';
import { type Location, NONE } from '../../kernel/navmesh/records.ts';
import type { Leg, Route } from '../../kernel/navmesh/route.ts';
import type { TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import { cos, sin } from '../../math/portable.ts';
import { boundsOf } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { Heap } from '../../navigation/graph/heap.ts';
import { grown } from '../../navigation/mesh/boxes.ts';
import { distanceBetween, nearestFraction, norm } from '../../navigation/mesh/ring.ts';

/** How many points of the circle are goals. */
const CIRCLE_POINTS = 48;
/** How many nodes a portal gets for each radius of the circle in its length. */
const NODES_PER_RADIUS = 6;
/** Going from far off to a share `s` of the radius from the threat costs `DANGER / (s + CLOSEST)²` radii. */
const DANGER = 2;
const CLOSEST = 0.02;
/** The cost, in radii of the circle, of stopping inside it: so high that any way out is cheaper. */
const TRAPPED = 1e6;
/** The further cost for each radius by which such a stop falls short. */
const SHORTFALL = 400;
/**
 * A stop lies this share of the way from a corner or a wall to its polygon's middle, so that it belongs to that polygon alone.
 */
const INSET = 1e-3;

interface Node extends Location {
  /** For a node on a portal: that edge, as `polygon` has it. */
  readonly portal: number;
  /** For the end of a link: the nodes from which the link leads here. */
  readonly entries: { readonly node: number; readonly link: number; readonly cost: number }[];
  cost: number;
  /** The node to go to from here, or -1 at a stop; the polygon or the link that leads there. */
  next: number;
  through: number;
  link: number;
}

export interface Escape {
  readonly route: Route;
  /** Whether it ends on the circle, or beyond. */
  readonly isSafe: boolean;
}

export class EscapeField {
  private readonly nodes: Node[] = [];
  private readonly nodesIn = new Map<number, number[]>();
  private readonly open = new Heap();
  private readonly mesh: TiledMesh;
  private readonly filter: QueryFilter;
  private readonly center: Vector2;
  private readonly radius: number;
  private readonly safeRadius: number;

  /** Routes end at `radius` where they can, but a corner beyond `safeRadius` will do. */
  constructor(filter: QueryFilter, center: Vector2, radius: number, safeRadius: number) {
    this.safeRadius = safeRadius;
    this.mesh = filter.mesh;
    this.filter = filter;
    this.center = center;
    this.radius = radius;
    const polygons = this.mesh.polygonsIn(grown(boundsOf([center]), radius)).filter((polygon) => filter.accepts(polygon));
    for (const polygon of polygons) this.nodesIn.set(polygon, []);
    for (const polygon of polygons) for (const edge of this.mesh.edgesOf(polygon)) this.addEdge(polygon, edge);
    this.addCircle();
    this.addLinks();
    this.spread();
  }

  /** The best way from a place, given where exactly the threat is. */
  escapeFrom(start: Location, threat: Vector2): Escape | undefined {
    let [first, least] = [-1, Infinity];
    const rate = this.filter.rateOf(this.mesh.costsOf(start.polygon));
    for (const index of this.nodesIn.get(start.polygon) ?? []) {
      const node = this.nodes[index];
      const cost = node.cost < least ? node.cost + this.costBetween(start, node, rate, threat) : Infinity;
      if (cost < least) [first, least] = [index, cost];
    }
    return first < 0 ? undefined : { route: this.trace(start, first, threat), isSafe: least < TRAPPED * this.radius };
  }

  private trace(start: Location, first: number, threat: Vector2): Route {
    const { mesh, nodes } = this;
    const route: Leg[] = [];
    let [from, polygon, before]: [Location, number, Vector2] = [start, start.polygon, start];
    let portals: number[] = [];
    const endLeg = ({ x, y }: Vector2, link: number): Location => {
      const end = mesh.locationIn(polygon, x, y);
      route.push({ start: from, portals: Int32Array.from(portals), end, link });
      portals = [];
      return end;
    };
    for (let node = nodes[first]; ; node = nodes[node.next]) {
      if (node.next < 0) return endLeg(node, 0) && route;
      const next = nodes[node.next];
      if (node.link) {
        endLeg(node, node.link);
        [from, polygon] = [mesh.locationIn(next.polygon, next.x, next.y), next.polygon];
      } else if (node.through !== polygon) {
        // A leg is walked as a taut string, so it ends wherever that would cut toward the threat.
        const cutsIn =
          this.gapBetween(from, next, threat) <
          0.8 *
            Math.min(this.gapBetween(before, node, threat), this.gapBetween(node, next, threat), distanceBetween(from, threat));
        const portal = node.polygon === polygon ? node.portal : mesh.twinOf(node.portal);
        if (cutsIn && !mesh.spansPassage(portal)) from = endLeg(node, 0);
        portals.push(portal);
        polygon = node.through;
      }
      before = node;
    }
  }

  /** How near a straight walk comes to the threat. */
  private gapBetween(from: Vector2, to: Vector2, threat: Vector2): number {
    const share = nearestFraction(from.x, from.y, to.x, to.y, threat.x, threat.y);
    return norm(from.x + share * (to.x - from.x) - threat.x, from.y + share * (to.y - from.y) - threat.y);
  }

  /** Only closing in is paid for, as the rise of a potential, so the cost does not depend on how a way is cut into pieces. */
  private costBetween(from: Vector2, to: Vector2, rate: number, threat: Vector2): number {
    const nearest = this.gapBetween(from, to, threat) / this.radius + CLOSEST;
    const first = distanceBetween(from, threat) / this.radius + CLOSEST;
    const danger = Math.max(0, 1 / (nearest * nearest) - 1 / (first * first));
    return (rate / this.filter.leastRate) * distanceBetween(from, to) + DANGER * this.radius * danger;
  }

  private add({ x, y }: Vector2, polygon: number, cost: number, portal = NONE): number {
    const index = this.nodes.push({ x, y, height: 0, polygon, portal, entries: [], cost, next: -1, through: NONE, link: 0 }) - 1;
    this.nodesIn.get(polygon)?.push(index);
    if (portal !== NONE) this.nodesIn.get(this.mesh.neighborOf(portal))?.push(index);
    if (cost < Infinity) this.open.push(index, cost);
    return index;
  }

  private addStop(point: Vector2, polygon: number, cost: number): void {
    const { corners } = this.mesh.faceOf(polygon);
    const [x, y] = (['x', 'y'] as const).map(
      (axis) => corners.reduce((sum, corner) => sum + corner[axis] - point[axis], 0) / corners.length,
    );
    const share = Math.min(INSET, (INSET * this.radius) / norm(x, y));
    this.add({ x: point.x + share * x, y: point.y + share * y }, polygon, cost);
  }

  private addEdge(polygon: number, edge: number): void {
    const { mesh, center, radius } = this;
    const [from, to, length] = [mesh.startOf(edge), mesh.endOf(edge), mesh.lengthOf(edge)];
    const at = (along: number): Vector2 => ({
      x: from.x + (along * (to.x - from.x)) / length,
      y: from.y + (along * (to.y - from.y)) / length,
    });
    const foot = ((center.x - from.x) * (to.x - from.x) + (center.y - from.y) * (to.y - from.y)) / length;
    const aside = distanceBetween(at(foot), center);
    if (!(aside < radius)) return;
    const half = Math.sqrt(radius * radius - aside * aside);
    const [first, last] = [Math.max(0, foot - half), Math.min(length, foot + half)];
    if (first > last) return;
    const gap = distanceBetween(from, center);
    if (first > 0) this.addStop(at(first), polygon, 0);
    else this.addStop(from, polygon, gap >= this.safeRadius ? radius - gap : TRAPPED * radius + SHORTFALL * (radius - gap));
    if (last < length) this.addStop(at(last), polygon, 0);
    const neighbor = mesh.neighborOf(edge);
    if (!this.nodesIn.has(neighbor) || mesh.keyOf(neighbor) < mesh.keyOf(polygon)) return;
    const count = Math.max(1, Math.ceil(((last - first) * NODES_PER_RADIUS) / radius));
    for (let index = 0; index < count; index++)
      this.add(at(first + ((index + 0.5) * (last - first)) / count), polygon, Infinity, edge);
  }

  private addCircle(): void {
    for (let index = 0; index < CIRCLE_POINTS; index++) {
      const angle = (2 * Math.PI * index) / CIRCLE_POINTS;
      const point = { x: this.center.x + this.radius * cos(angle), y: this.center.y + this.radius * sin(angle) };
      for (const polygon of this.mesh.polygonsIn(boundsOf([point]))) {
        if (this.nodesIn.has(polygon) && this.mesh.contains(polygon, point.x, point.y)) this.add(point, polygon, 0);
      }
    }
  }

  private addLinks(): void {
    const { filter, center, radius } = this;
    for (const link of this.mesh.links.landed) {
      const [start, end] = [link.starts, link.ends].map((places) => places.find(({ polygon }) => filter.accepts(polygon)));
      if (!start || !end || !filter.allows(link)) continue;
      for (const [entry, exit] of link.bidirectional
        ? [
            [start, end],
            [end, start],
          ]
        : [[start, end]]) {
        if (distanceBetween(entry, center) >= radius) continue;
        const cost = link.enterCost / filter.leastRate + this.costBetween(entry, exit, filter.rateOf(link), center);
        const landing = this.add(exit, exit.polygon, distanceBetween(exit, center) >= radius ? 0 : Infinity);
        this.nodes[landing].entries.push({ node: this.add(entry, entry.polygon, Infinity), link: link.owner, cost });
      }
    }
  }

  private spread(): void {
    const { mesh, nodes, open } = this;
    const relax = (index: number, cost: number, next: number, through: number, link: number): void => {
      if (!(cost < nodes[index].cost)) return;
      Object.assign(nodes[index], { cost, next, through, link });
      open.push(index, cost);
    };
    while (open.size > 0) {
      const [cost, index] = [open.leastKey, open.pop()];
      const node = nodes[index];
      if (cost > node.cost) continue;
      for (const entry of node.entries) relax(entry.node, cost + entry.cost, index, NONE, entry.link);
      for (const polygon of node.portal === NONE ? [node.polygon] : [node.polygon, mesh.neighborOf(node.portal)]) {
        const rate = this.filter.rateOf(mesh.costsOf(polygon));
        for (const other of this.nodesIn.get(polygon) ?? []) {
          if (nodes[other].cost > cost)
            relax(other, cost + this.costBetween(nodes[other], node, rate, this.center), index, polygon, 0);
        }
      }
    }
  }
}
