// The world's columns. Their addresses are imported, so a column that is declared here and missing there fails at instantiation.
// Vectors come in ground coordinates. The files in src/components say what each column means.
import { Edge, Polygon } from '../mesh/records.ts';
import { Quartet } from './simd.ts';

/** A typed array that is nothing but its address. @unmanaged */
export class Column<T> {
  /** @inline */
  @operator('[]')
  get(index: i32): T {
    return load<T>(this.at(index));
  }

  /** @inline */
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(this.at(index), value);
  }

  /** The 16 bytes from `index` on. @inline */
  vector(index: i32): v128 {
    return v128.load(this.at(index));
  }

  /** @inline */
  setVector(index: i32, value: v128): void {
    v128.store(this.at(index), value);
  }

  /** Any four rows of a column of bytes or of words, one to a lane. @inline */
  gather(rows: Quartet): v128 {
    if (sizeof<T>() === 1) {
      const front = v128.load8_lane(this.at(i32(rows.b)), v128.load8_lane(this.at(i32(rows.a)), i32x4.splat(0), 0), 4);
      return v128.load8_lane(this.at(i32(rows.d)), v128.load8_lane(this.at(i32(rows.c)), front, 8), 12);
    }
    const front = v128.load32_lane(this.at(i32(rows.b)), v128.load32_zero(this.at(i32(rows.a))), 1);
    return v128.load32_lane(this.at(i32(rows.d)), v128.load32_lane(this.at(i32(rows.c)), front, 2), 3);
  }

  /** Writes only the lanes where the mask holds. @inline */
  update(index: i32, mask: v128, value: v128): void {
    this.setVector(index, v128.bitselect(value, this.vector(index), mask));
  }

  /** Four rows of a column of bytes, one to a lane. @inline */
  bytes(index: i32): v128 {
    return i32x4.extend_low_i16x8_u(v128.load8x8_u(this.at(index)));
  }

  /** A mask of the four rows of a column of bytes that are not 0. @inline */
  flags(index: i32): v128 {
    return i32x4.gt_s(this.bytes(index), i32x4.splat(0));
  }

  /** Writes a mask into four rows of a column of bytes, as 1 or 0. @inline */
  setFlags(index: i32, mask: v128): void {
    const halves = i16x8.narrow_i32x4_s(mask, mask);
    v128.store32_lane(this.at(index), i8x16.abs(i8x16.narrow_i16x8_s(halves, halves)), 0);
  }

  /** @inline */
  at(index: i32): usize {
    return changetype<usize>(this) + (usize(index) << alignof<T>());
  }
}

export declare namespace Position {
  const x: Column<f64>;
  const y: Column<f64>;
  const height: Column<f64>;
}

export declare namespace Velocity {
  const x: Column<f32>;
  const y: Column<f32>;
  const height: Column<f32>;
}

export declare namespace Wanted {
  const x: Column<f32>;
  const y: Column<f32>;
  const height: Column<f32>;
}

export declare namespace Target {
  const x: Column<f64>;
  const y: Column<f64>;
}

export declare namespace Rotation {
  const aboutX: Column<f32>;
  const aboutY: Column<f32>;
  const aboutUp: Column<f32>;
  const real: Column<f32>;
}

export declare namespace Process {
  const stops: Column<u8>;
}

export declare namespace NavAgent {
  const present: Column<u8>;
  const radius: Column<f32>;
  const maxSpeed: Column<f32>;
  const maxAcceleration: Column<f32>;
  const turnSpeed: Column<f32>;
  const canStrafe: Column<u8>;
  const height: Column<f32>;
  const pathHeightOffset: Column<f32>;
  const autoMove: Column<u8>;
  const paused: Column<u8>;
  const pathDesiredDistance: Column<f32>;
  const targetDesiredDistance: Column<f32>;
  const pathMaxDistance: Column<f32>;
  const stuckTime: Column<f32>;
  const navigationLayers: Column<u32>;
  const model: Column<u8>;
  const avoidanceEnabled: Column<u8>;
  const use3DAvoidance: Column<u8>;
  const avoidanceLayers: Column<u32>;
  const avoidanceMask: Column<u32>;
  const avoidancePriority: Column<f32>;
  const timeHorizonAgents: Column<f32>;
  const timeHorizonObstacles: Column<f32>;
  const neighborDistance: Column<f32>;
  const maxNeighbors: Column<u8>;
  const sidePreference: Column<f32>;
  const timeGap: Column<f32>;
  const map: Column<i32>;
  const status: Column<u8>;

  const active: Column<u8>;
  const isAsleep: Column<u8>;
  const mesh: Column<i32>;
  const polygon: Column<Polygon>;
  const footX: Column<f64>;
  const footY: Column<f64>;
  const footGap: Column<f32>;
  const edgeRoom: Column<f32>;
  const wallRoom: Column<f32>;
  const corridor: Column<u32>;
  const corridorLength: Column<i32>;
  const legKind: Column<u8>;
  const legX: Column<f64>;
  const legY: Column<f64>;
  const legHeight: Column<f64>;
  const legPolygon: Column<Polygon>;
  const exits: Column<u32>;
  const exitIndex: Column<i32>;
  const aimX: Column<f64>;
  const aimY: Column<f64>;
  const aimRoom: Column<f32>;
  const beyondAim: Column<f32>;
  const remaining: Column<f32>;
  const cornerEdge: Column<Edge>;
  const passedEdge: Column<Edge>;
  const drift: Column<f32>;
  const headway: Column<f32>;
  const stallTime: Column<f32>;
  const groupReach: Column<f32>;
  const groupRim: Column<f32>;
  const groupDepth: Column<f32>;
  const isFollowed: Column<u8>;
  const restRange: Column<f32>;
  const intentX: Column<f32>;
  const intentY: Column<f32>;
  const priority: Column<f32>;
  const obstruction: Column<f32>;
  const insistence: Column<f32>;
  const leftFlank: Column<f32>;
  const rightFlank: Column<f32>;
  const cornerWidth: Column<f32>;
  const ownTicket: Column<f64>;
  const turn: Column<u8>;
  const turnTicket: Column<f64>;
  const turnDepth: Column<f32>;
  const turnLife: Column<f32>;
  const claimTime: Column<f32>;
  const yieldX: Column<f32>;
  const yieldY: Column<f32>;
  const targetEntity: Column<i32>;
  const searchReach: Column<f32>;
  const speedScale: Column<f32>;
  const signals: Column<u16>;
}

export declare namespace Obstacle {
  const present: Column<u8>;
  const avoidanceLayers: Column<u32>;
  const use3DAvoidance: Column<u8>;
  const height: Column<f32>;
  const map: Column<i32>;
  const seenX: Column<f32>;
  const seenY: Column<f32>;
  const seenUp: Column<f32>;
  const seenRadius: Column<f32>;
}
