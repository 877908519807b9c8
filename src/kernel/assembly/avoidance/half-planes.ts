// Constraints on the velocities of four agents.
import { dot, or, readLane, splat, sub, where, writeLane } from '../data/simd.ts';

/**
 * The velocities v with `normal · v ≥ offset`, one half-plane a lane. The normal is a unit vector. An offset of NaN allows all.
 * @unmanaged
 */
export class HalfPlane {
  normalX: v128;
  normalY: v128;
  offset: v128;

  /** How far a velocity lies outside. @inline */
  violation(x: v128, y: v128): v128 {
    return sub(this.offset, dot(this.normalX, this.normalY, x, y));
  }

  /** @inline */
  set(normalX: v128, normalY: v128, offset: v128): void {
    this.normalX = normalX;
    this.normalY = normalY;
    this.offset = offset;
  }

  /** @inline */
  appliesTo(lane: i32): bool {
    return this.offsetOf(lane) < Infinity;
  }

  /** @inline */
  normalXOf(lane: i32): f32 {
    return readLane<f32>(changetype<usize>(this), lane);
  }

  /** @inline */
  normalYOf(lane: i32): f32 {
    return readLane<f32>(changetype<usize>(this) + offsetof<HalfPlane>('normalY'), lane);
  }

  /** @inline */
  offsetOf(lane: i32): f32 {
    return readLane<f32>(changetype<usize>(this) + offsetof<HalfPlane>('offset'), lane);
  }
}

/** The most walls and edges of obstacles that one agent heeds. */
export const MAX_BARRIERS = 32;
export const HALF_PLANES_BYTES: usize = 4096;

/** A list of half-planes, most important first. @unmanaged */
export class HalfPlanes {
  count: i32;

  /** @inline */
  at(index: i32): HalfPlane {
    return changetype<HalfPlane>(changetype<usize>(this) + sizeof<v128>() + usize(index) * offsetof<HalfPlane>());
  }

  /** Adds a half-plane that allows everything in the lanes where `applies` does not hold. @inline */
  add(applies: v128, normalX: v128, normalY: v128, offset: v128): void {
    this.at(this.count++).set(where(applies, normalX), where(applies, normalY), or(offset, v128.not(applies)));
  }

  /** Sets one lane of a half-plane, which may be the first past the end. @inline */
  setLane(index: i32, lane: i32, normalX: f32, normalY: f32, offset: f32): void {
    if (index === this.count) this.add(splat(0), splat(0), splat(0), splat(0));
    const address = changetype<usize>(this.at(index));
    writeLane<f32>(address, lane, normalX);
    writeLane<f32>(address + offsetof<HalfPlane>('normalY'), lane, normalY);
    writeLane<f32>(address + offsetof<HalfPlane>('offset'), lane, offset);
  }

  /** Becomes a copy of the first `count` of another list. @inline */
  startAs(other: HalfPlanes, count: i32): void {
    this.count = count;
    for (let index = 0; index < count; index++) {
      this.at(index).normalX = other.at(index).normalX;
      this.at(index).normalY = other.at(index).normalY;
      this.at(index).offset = other.at(index).offset;
    }
  }
}
