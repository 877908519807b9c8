// Writes exits and speed areas into the kernel's memory, in the layout that assembly/movement/areas.ts reads.
import { boundsOf } from '../math/ring.ts';
import type { Vector2 } from '../math/types.ts';
import type { Arena } from './arena.ts';

/** A block in the arena. Whoever made it gives it back with `arena.release(address, bytes)`. */
export interface Copy {
  readonly address: number;
  readonly bytes: number;
}

const HEADER_BYTES = 16;
const AREA_BYTES = 64;
const CORNER_BYTES = 16;

/** A polygon on the ground that applies between two heights: an exit, or a stretch that changes agents' speed. */
export interface Area {
  readonly ring: readonly Vector2[];
  readonly bottom: number;
  readonly top: number;
  /** For speed areas, what speed is multiplied by. */
  readonly factor?: number;
}

export function copyAreas(arena: Arena, areas: readonly Area[]): Copy {
  const cornerCount = areas.reduce((sum, { ring }) => sum + ring.length, 0);
  const bytes = HEADER_BYTES + areas.length * AREA_BYTES + cornerCount * CORNER_BYTES;
  const address = arena.allocate(bytes);
  const { int32, float32, float64 } = arena;
  int32[address / 4] = areas.length;
  let corner = address + HEADER_BYTES + areas.length * AREA_BYTES;
  areas.forEach(({ ring, bottom, top, factor = 1 }, index) => {
    const double = (address + HEADER_BYTES + index * AREA_BYTES) / 8;
    const { minX, minY, maxX, maxY } = boundsOf(ring);
    int32[2 * double + 12] = corner;
    for (const { x, y } of ring) {
      float64.set([x, y], corner / 8);
      corner += CORNER_BYTES;
    }
    float64.set([minX, minY, maxX, maxY, bottom, top], double);
    int32[2 * double + 13] = corner;
    float32[2 * double + 14] = factor;
  });
  return { address, bytes };
}
