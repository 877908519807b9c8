// The navmesh as it lies in memory. ../../navmesh/records.ts writes and reads the same layouts.
//
// A polygon is one block: its header, its edges in order, the heights of its corners, and its detail triangles. Polygons are
// convex but for rounding, with the inside to the left of each edge. An edge has at most one twin, with exactly the same ends on
// the ground. Addresses depend on the order of edits, so they are only ever compared for equality: ties go by geometry or by
// `key`.

import { greater, lesser, norm } from '../data/agent.ts';
import { EDGE_AT_CORNER, EDGE_AT_WALL, EDGE_IS_BORDER, RECORD_BYTES } from '../protocol.ts';

/** What a route pays to use some ground or a link, and who may. @unmanaged */
export class Area {
  travelCost: f64;
  enterCost: f64;
  layers: u32;
  owner: i32;
  /** Set during a query that leaves its region out. */
  isExcluded: i32;
  /** Set while corridors are checked after its costs or layers have changed. */
  isRepriced: i32;

  /** @inline */
  admits(layers: u32): bool {
    return (this.layers & layers) !== 0 && this.isExcluded === 0;
  }
}

/** @unmanaged */
export class Edge {
  polygon: Polygon;
  /** The same edge as the polygon beyond has it, and that polygon. Both are 0 for a wall. */
  twin: Edge;
  neighbor: Polygon;
  next: Edge;
  x: f64;
  y: f64;
  directionX: f64;
  directionY: f64;
  length: f64;
  /** One edge that stands for all those that start at this vertex and are joined round it. */
  vertex: Edge;
  flags: i32;

  get previous(): Edge {
    return changetype<Edge>(changetype<usize>(this === this.polygon.firstEdge ? this.polygon.endEdge : this) - RECORD_BYTES);
  }

  /** The next record, which after a polygon's last edge is its `endEdge`. @inline */
  get following(): Edge {
    return changetype<Edge>(changetype<usize>(this) + RECORD_BYTES);
  }

  get height(): f64 {
    const place = (changetype<usize>(this) - changetype<usize>(this.polygon.firstEdge)) / RECORD_BYTES;
    return load<f64>(changetype<usize>(this.polygon.endEdge) + place * sizeof<f64>());
  }

  /** @inline */
  get isWall(): bool {
    return changetype<usize>(this.twin) === 0;
  }

  /** @inline */
  get startsAtWall(): bool {
    return (this.flags & EDGE_AT_WALL) !== 0;
  }

  /** @inline */
  get startsAtCorner(): bool {
    return (this.flags & EDGE_AT_CORNER) !== 0;
  }

  /** @inline */
  get isBorder(): bool {
    return (this.flags & EDGE_IS_BORDER) !== 0;
  }

  /** Whether the ground beyond may cost otherwise for some agent. */
  get mayChangeCost(): bool {
    if (!this.isBorder) return false;
    const from = this.polygon.area;
    const into = this.neighbor.area;
    return from.travelCost !== into.travelCost || from.layers !== into.layers || into.enterCost > 0;
  }

  /** How far a point lies on the polygon's side of the edge's line. @inline */
  insideBy(x: f64, y: f64): f64 {
    return this.directionX * (y - this.y) - this.directionY * (x - this.x);
  }

  /** How far along the edge a point lies. @inline */
  along(x: f64, y: f64): f64 {
    return this.directionX * (x - this.x) + this.directionY * (y - this.y);
  }

  /** The same, for the edge's nearest point. @inline */
  nearest(x: f64, y: f64): f64 {
    return lesser(this.length, greater<f64>(0, this.along(x, y)));
  }

  /** The point so far along the edge. At either end it is that very vertex. */
  xAt(along: f64): f64 {
    return along >= this.length ? this.next.x : this.x + along * this.directionX;
  }

  yAt(along: f64): f64 {
    return along >= this.length ? this.next.y : this.y + along * this.directionY;
  }

  /** How far a point lies beyond either end, measured along the edge; negative between the ends. @inline */
  overshoot(x: f64, y: f64): f64 {
    const along = this.along(x, y);
    return greater(-along, along - this.length);
  }

  /** Whether a point lies on the edge, give or take rounding. */
  touches(x: f64, y: f64): bool {
    const slack = 1e-9 * this.length + 1e-15 * (abs(x) + abs(y));
    return abs(this.insideBy(x, y)) <= slack && this.overshoot(x, y) <= slack;
  }

  distanceTo(x: f64, y: f64): f64 {
    return norm(this.insideBy(x, y), greater<f64>(0, this.overshoot(x, y)));
  }

  /** Whether it can be crossed by one who may use these layers, and stands on ground that they allow. @inline */
  isOpenTo(layers: u32): bool {
    return !this.isWall && (!this.isBorder || this.neighbor.area.admits(layers));
  }
}

/** @unmanaged */
export class Polygon {
  /** Itself, where an edge has its polygon. */
  polygon: Polygon;
  endEdge: Edge;
  endTriangle: usize;
  area: Area;
  /** A hash of its shape and area. */
  key: f64;
  /** Of its first corner. */
  height: f64;
  /** From its first corner to the mean of its corners. */
  middleX: f32;
  middleY: f32;
  firstLink: LinkEnd;
  /** In a dead end: the next polygon on the way out, or itself if there is no way out. Else 0. */
  wayOut: Polygon;
  /** It is no longer part of the mesh, and is kept until nothing refers to it. Only its shape may be read. */
  isRetired: i32;
  /** A small number, for tables. */
  index: i32;

  /** @inline */
  get firstEdge(): Edge {
    return changetype<Edge>(changetype<usize>(this) + RECORD_BYTES);
  }

  /** @inline */
  get edgeCount(): i32 {
    return i32((changetype<usize>(this.endEdge) - changetype<usize>(this.firstEdge)) / RECORD_BYTES);
  }

  /** @inline */
  get firstTriangle(): usize {
    return changetype<usize>(this.endEdge) + usize(this.edgeCount) * sizeof<f64>();
  }

  /** @inline */
  isLevel(): bool {
    return this.firstTriangle === this.endTriangle;
  }

  /** By the even-odd rule, which holds up where welding has dented the outline. A point on the outline may go either way. */
  encloses(x: f64, y: f64): bool {
    let isInside = false;
    for (let edge = this.firstEdge; edge !== this.endEdge; edge = edge.following) {
      const isUpward = edge.next.y > y;
      if (edge.y > y !== isUpward && edge.insideBy(x, y) > 0 === isUpward) isInside = !isInside;
    }
    return isInside;
  }

  /** The detail triangle that holds the point, or that comes nearest to holding it. The polygon must not be level. */
  triangleAt(x: f64, y: f64): Triangle {
    let best = changetype<Triangle>(this.firstTriangle);
    let bestWeight: f64 = -Infinity;
    for (let at = this.firstTriangle; at < this.endTriangle && bestWeight < 0; at += offsetof<Triangle>()) {
      const t = changetype<Triangle>(at);
      const b = ((x - t.ax) * (t.cy - t.ay) - (y - t.ay) * (t.cx - t.ax)) / t.doubledArea;
      const c = ((t.bx - t.ax) * (y - t.ay) - (t.by - t.ay) * (x - t.ax)) / t.doubledArea;
      const leastWeight = min(1 - b - c, min(b, c));
      if (leastWeight > bestWeight) {
        bestWeight = leastWeight;
        best = t;
      }
    }
    return best;
  }

  heightAt(x: f64, y: f64): f64 {
    if (this.isLevel()) return this.height;
    const t = this.triangleAt(x, y);
    return t.aHeight + t.riseAlong(x - t.ax, y - t.ay);
  }
}

/** @unmanaged */
class Triangle {
  ax: f64;
  ay: f64;
  aHeight: f64;
  bx: f64;
  by: f64;
  bHeight: f64;
  cx: f64;
  cy: f64;
  cHeight: f64;

  /** @inline */
  get doubledArea(): f64 {
    return (this.bx - this.ax) * (this.cy - this.ay) - (this.by - this.ay) * (this.cx - this.ax);
  }

  /** How much its plane rises over a move on the ground. */
  riseAlong(x: f64, y: f64): f64 {
    const b = x * (this.cy - this.ay) - y * (this.cx - this.ax);
    const c = (this.bx - this.ax) * y - (this.by - this.ay) * x;
    return (b * (this.bHeight - this.aHeight) + c * (this.cHeight - this.aHeight)) / this.doubledArea;
  }
}

/** Where a link meets a polygon. An end on the line between two areas has one of these in each. @unmanaged */
export class LinkEnd {
  x: f64;
  y: f64;
  height: f64;
  polygon: Polygon;
  /** The link's own costs and layers. */
  area: Area;
  /** The next in this polygon, the next for this end in another polygon, and the first for the link's other end. */
  next: LinkEnd;
  sibling: LinkEnd;
  opposite: LinkEnd;
  /** Whether the link can be entered here, and whether it can be left. */
  isEntry: i32;
  isExit: i32;
}

/** A point and the polygon that it lies on. @unmanaged */
export class Place {
  x: f64;
  y: f64;
  /** Its height where it is a result, and the wait there where it is a goal. */
  value: f64;
  polygon: Polygon;
  /** What else a query has to say: the wall that stopped a ray. */
  edge: Edge;

  set(x: f64, y: f64, polygon: Polygon): void {
    this.x = x;
    this.y = y;
    this.polygon = polygon;
  }
}

/** Whether a reference is 0. @inline */
export function isNone<T>(reference: T): bool {
  return changetype<usize>(reference) === 0;
}

/** @inline */
export function none<T>(): T {
  return changetype<T>(0);
}

/** How far rounding may put a point from a line that it lies on. @inline */
export function toleranceAt(x: f64, y: f64): f64 {
  return 1e-9 + 4e-15 * (abs(x) + abs(y));
}

export function heightAt(polygon: Polygon, x: f64, y: f64): f64 {
  return polygon.heightAt(x, y);
}

/** How much a polygon rises at a point, over a move on the ground. */
export function riseAt(polygon: Polygon, x: f64, y: f64, moveX: f64, moveY: f64): f64 {
  return polygon.isLevel() ? 0 : polygon.triangleAt(x, y).riseAlong(moveX, moveY);
}
