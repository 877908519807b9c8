// The kernel's copy of a surface, as ../geometry-copies.ts writes it.
import { greater } from './agent.ts';
import { NavAgent } from './columns.ts';

/** A side of a convex polygon, which lies to its left. @unmanaged */
export class Edge {
  x: f64;
  y: f64;
  directionX: f64;
  directionY: f64;
  length: f64;
  next: i32;
  twin: i32;
  /** The polygon on the other side and its layers, which are 0 for a wall. */
  neighbor: i32;
  neighborLayers: u32;
  startsAtWall: i32;
  previous: i32;

  /** How far a point lies on the polygon's side of the edge's line. @inline */
  insideBy(x: f64, y: f64): f64 {
    return this.directionX * (y - this.y) - this.directionY * (x - this.x);
  }

  /** How far along the edge a point lies. @inline */
  along(x: f64, y: f64): f64 {
    return this.directionX * (x - this.x) + this.directionY * (y - this.y);
  }

  /** How far a point lies beyond either end, measured along the edge; negative between the ends. @inline */
  overshoot(x: f64, y: f64): f64 {
    const along = this.along(x, y);
    return greater(-along, along - this.length);
  }

  /** @inline */
  isOpenTo(agent: i32): bool {
    return (this.neighborLayers & NavAgent.navigationLayers[agent]) !== 0;
  }
}

/** @unmanaged */
export class Polygon {
  height: f64;
  firstEdge: i32;
  endEdge: i32;
  firstTriangle: usize;
  endTriangle: usize;
  region: i32;
  layers: u32;

  /** @inline */
  isLevel(): bool {
    return this.firstTriangle === this.endTriangle;
  }

  /** The height of the detail triangle that holds the point, or that comes nearest to holding it. */
  heightAt(x: f64, y: f64): f64 {
    let height = this.height;
    let bestWeight: f64 = -Infinity;
    for (let at = this.firstTriangle; at < this.endTriangle && bestWeight < 0; at += offsetof<Triangle>()) {
      const t = changetype<Triangle>(at);
      const area = (t.bx - t.ax) * (t.cy - t.ay) - (t.by - t.ay) * (t.cx - t.ax);
      const b = ((x - t.ax) * (t.cy - t.ay) - (y - t.ay) * (t.cx - t.ax)) / area;
      const c = ((t.bx - t.ax) * (y - t.ay) - (t.by - t.ay) * (x - t.ax)) / area;
      const leastWeight = min(1 - b - c, min(b, c));
      if (leastWeight > bestWeight) {
        bestWeight = leastWeight;
        height = t.aHeight + b * (t.bHeight - t.aHeight) + c * (t.cHeight - t.aHeight);
      }
    }
    return height;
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
}

/** A header as large as an edge, and then the edges. @unmanaged */
export class Surface {
  polygons: usize;

  /** @inline */
  edge(index: i32): Edge {
    return changetype<Edge>(changetype<usize>(this) + usize(index + 1) * offsetof<Edge>());
  }

  /** @inline */
  polygon(index: i32): Polygon {
    return changetype<Polygon>(this.polygons + usize(index) * offsetof<Polygon>());
  }
}

/** @inline */
export function surfaceOf(agent: i32): Surface {
  return changetype<Surface>(usize(NavAgent.surface[agent]));
}

/** How far rounding may put a point from a line that it lies on. @inline */
export function toleranceAt(x: f64, y: f64): f64 {
  return 1e-9 + 4e-15 * (abs(x) + abs(y));
}
