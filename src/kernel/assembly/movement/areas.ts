// The kernel's copy of a list of exits or speed areas, as ../../geometry-copies.ts writes it.
import { NONE } from '../data/frame.ts';

const HEADER_BYTES: usize = 16;
const AREA_BYTES: usize = 64;

/** @unmanaged */
export class Point {
  x: f64;
  y: f64;
}

/** @unmanaged */
export class Area {
  minX: f64;
  minY: f64;
  maxX: f64;
  maxY: f64;
  bottom: f64;
  top: f64;
  firstCorner: usize;
  endCorner: usize;
  factor: f32;

  holds(x: f64, y: f64, height: f64): bool {
    if (x < this.minX || x > this.maxX || y < this.minY || y > this.maxY) return false;
    return height >= this.bottom && height <= this.top && this.encloses(x, y);
  }

  /** Whether a move that ends at a point, after going by (moveX, moveY), has crossed the outline. */
  isCrossedBy(x: f64, y: f64, height: f64, moveX: f64, moveY: f64): bool {
    const reach = abs(moveX) + abs(moveY);
    if (x + reach < this.minX || x - reach > this.maxX || y + reach < this.minY || y - reach > this.maxY) return false;
    if (height < this.bottom || height > this.top) return false;
    let a = changetype<Point>(this.endCorner - offsetof<Point>());
    for (let at = this.firstCorner; at < this.endCorner; at += offsetof<Point>()) {
      const b = changetype<Point>(at);
      const across = moveX * (b.y - a.y) - moveY * (b.x - a.x);
      const shareBack = ((x - a.x) * (b.y - a.y) - (y - a.y) * (b.x - a.x)) / across;
      const shareOfSide = (moveX * (y - a.y) - moveY * (x - a.x)) / across;
      if (shareBack > 0 && shareBack < 1 && shareOfSide >= 0 && shareOfSide <= 1) return true;
      a = b;
    }
    return false;
  }

  /** By the even-odd rule. */
  private encloses(x: f64, y: f64): bool {
    let isInside = false;
    let a = changetype<Point>(this.endCorner - offsetof<Point>());
    for (let at = this.firstCorner; at < this.endCorner; at += offsetof<Point>()) {
      const b = changetype<Point>(at);
      if (a.y > y !== b.y > y && x < a.x + ((b.x - a.x) * (y - a.y)) / (b.y - a.y)) isInside = !isInside;
      a = b;
    }
    return isInside;
  }

  /** Finds the nearest point of the outline that is at least `margin` from a corner, where a side is long enough for that. */
  findNearest(x: f64, y: f64, margin: f64, out: Point): void {
    let best: f64 = Infinity;
    let a = changetype<Point>(this.endCorner - offsetof<Point>());
    for (let at = this.firstCorner; at < this.endCorner; at += offsetof<Point>()) {
      const b = changetype<Point>(at);
      const sideX = b.x - a.x;
      const sideY = b.y - a.y;
      const squaredLength = sideX * sideX + sideY * sideY;
      const inset = min(0.5, margin / sqrt(squaredLength));
      const share = max(inset, min(1 - inset, ((x - a.x) * sideX + (y - a.y) * sideY) / squaredLength));
      const nearX = a.x + share * sideX;
      const nearY = a.y + share * sideY;
      const squaredDistance = (nearX - x) * (nearX - x) + (nearY - y) * (nearY - y);
      if (squaredDistance < best) {
        best = squaredDistance;
        out.x = nearX;
        out.y = nearY;
      }
      a = b;
    }
  }
}

/** @unmanaged */
export class Areas {
  count: i32;

  at(index: i32): Area {
    return changetype<Area>(changetype<usize>(this) + HEADER_BYTES + usize(index) * AREA_BYTES);
  }

  /** The first area that holds the point, or NONE. */
  find(x: f64, y: f64, height: f64): i32 {
    for (let index = 0; index < this.count; index++) if (this.at(index).holds(x, y, height)) return index;
    return NONE;
  }

  /** The first area whose outline a move has crossed, or NONE. */
  findCrossed(x: f64, y: f64, height: f64, moveX: f64, moveY: f64): i32 {
    for (let index = 0; index < this.count; index++) if (this.at(index).isCrossedBy(x, y, height, moveX, moveY)) return index;
    return NONE;
  }
}
