// The next stretch of an agent's route as a line of corners, and where on it two bodies cannot pass each other.

import { greater, lesser, norm } from '../data/agent.ts';
import { NavAgent } from '../data/columns.ts';
import { NONE } from '../data/frame.ts';
import { Polygon } from '../mesh/records.ts';
import { castRay } from '../mesh/walk.ts';
import { cornerOf, portalsOf } from './corridor.ts';
import { Corner, findCornerFrom } from './funnel.ts';
import { LONGEST_GAP, SOUNDING_STEP } from './tuning.ts';

const MAX_POINTS = 48;
/** Where the points lie in a way's memory, and then what rays need. */
const POINTS: usize = 128;
const RAYS: usize = POINTS + MAX_POINTS * offsetof<WayPoint>();
const RAY_BYTES: usize = 2048;

/** @unmanaged */
class WayPoint {
  x: f64;
  y: f64;
  /** The length of the way up to here. */
  along: f64;
}

/** @unmanaged */
export class Way {
  /** A place on it, as `seek` or `project` left it: the point, how far along, the direction there, and the distance to it. */
  x: f64;
  y: f64;
  along: f64;
  directionX: f64;
  directionY: f64;
  aside: f64;
  /** How far along the first narrow stretch starts and ends. */
  narrowStart: f64;
  narrowEnd: f64;
  count: i32;

  at(index: i32): WayPoint {
    return changetype<WayPoint>(changetype<usize>(this) + POINTS + usize(index) * offsetof<WayPoint>());
  }

  /** Room for another. @inline */
  get second(): Way {
    return changetype<Way>(this.rays + RAY_BYTES);
  }

  /** Scratch memory for `castRay`. @inline */
  get rays(): usize {
    return changetype<usize>(this) + RAYS;
  }

  /** @inline */
  get length(): f64 {
    return this.at(this.count - 1).along;
  }

  private append(x: f64, y: f64): void {
    const last = this.at(this.count - 1);
    const step = norm(x - last.x, y - last.y);
    if (step === 0) return;
    const point = this.at(this.count++);
    point.x = x;
    point.y = y;
    point.along = last.along + step;
  }

  /** Pulls an agent's corridor taut, for at least so far. It has no second point if the agent is at its end. */
  trace(agent: i32, length: f64): void {
    const corner = changetype<Corner>(this.rays);
    const portals = portalsOf(agent);
    this.count = 1;
    this.at(0).x = NavAgent.footX[agent];
    this.at(0).y = NavAgent.footY[agent];
    this.at(0).along = 0;
    let first = NavAgent.corridorLength[agent] - 1;
    while (this.count < MAX_POINTS && this.length < length) {
      const last = this.at(this.count - 1);
      while (first >= 0 && portals[first].touches(last.x, last.y)) first--;
      if (first < 0 || findCornerFrom(agent, last.x, last.y, first, corner).index === NONE) {
        this.append(NavAgent.legX[agent], NavAgent.legY[agent]);
        return;
      }
      const edge = cornerOf(portals[corner.index], corner.isLeft);
      this.append(edge.x, edge.y);
      first = corner.index - 1;
    }
  }

  private place(index: i32, along: f64): void {
    const from = this.at(index);
    const to = this.at(index + 1);
    this.directionX = (to.x - from.x) / (to.along - from.along);
    this.directionY = (to.y - from.y) / (to.along - from.along);
    this.x = from.x + (along - from.along) * this.directionX;
    this.y = from.y + (along - from.along) * this.directionY;
    this.along = along;
  }

  /** Goes to the place so far along. */
  seek(along: f64): void {
    let index = 0;
    while (index < this.count - 2 && this.at(index + 1).along < along) index++;
    this.place(index, along);
  }

  /** Goes to the place that is nearest to a point, among those no farther along than `end`. */
  project(x: f64, y: f64, end: f64): void {
    let best = 0;
    let bestAlong: f64 = 0;
    let bestSquared: f64 = Infinity;
    for (let index = 0; index < this.count - 1 && this.at(index).along <= end; index++) {
      const from = this.at(index);
      const to = this.at(index + 1);
      const length = to.along - from.along;
      const ahead = ((x - from.x) * (to.x - from.x) + (y - from.y) * (to.y - from.y)) / length;
      const kept = greater<f64>(0, lesser(ahead, lesser(length, end - from.along)));
      const offsetX = x - from.x - (kept / length) * (to.x - from.x);
      const offsetY = y - from.y - (kept / length) * (to.y - from.y);
      const squared = offsetX * offsetX + offsetY * offsetY;
      if (squared >= bestSquared) continue;
      best = index;
      bestAlong = from.along + kept;
      bestSquared = squared;
    }
    this.place(best, bestAlong);
    this.aside = sqrt(bestSquared);
  }

  /** How far a ray gets from the present place, which lies in `polygon`, to the left or, with a negative reach, to the right. */
  private sound(polygon: Polygon, reach: f64, layers: u32): f64 {
    const toX = this.x - reach * this.directionY;
    const ray = castRay(polygon, this.x, this.y, toX, this.y + reach * this.directionX, layers, this.rays);
    return norm(ray.x - this.x, ray.y - this.y);
  }

  /**
   * Finds the first stretch where the mesh is less than `width` across. It must start within `notice`, and is cut off at `end`.
   */
  findNarrows(agent: i32, width: f64, notice: f64, end: f64): bool {
    const layers = NavAgent.navigationLayers[agent];
    const radius = f64(NavAgent.radius[agent]);
    let polygon = NavAgent.polygon[agent];
    let x = this.at(0).x;
    let y = this.at(0).y;
    let next = 1;
    let limit = notice;
    this.narrowStart = Infinity;
    for (let along: f64 = 0; along <= lesser(lesser(limit, end), this.length); along += SOUNDING_STEP * radius) {
      for (; this.at(next).along < along; next++) {
        polygon = castRay(polygon, x, y, this.at(next).x, this.at(next).y, layers, this.rays).polygon;
        x = this.at(next).x;
        y = this.at(next).y;
      }
      this.place(next - 1, along);
      if (along > 0) polygon = castRay(polygon, x, y, this.x, this.y, layers, this.rays).polygon;
      x = this.x;
      y = this.y;
      const left = this.sound(polygon, 1.01 * width, layers);
      if (left >= width || left + this.sound(polygon, -1.01 * width, layers) >= width) continue;
      this.narrowStart = lesser(this.narrowStart, along);
      this.narrowEnd = along;
      limit = along + LONGEST_GAP * radius;
    }
    return this.narrowStart < Infinity;
  }
}
