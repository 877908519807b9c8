import { isPointInRing } from '../../src/math/ring.ts';
import { box, type Pair, toPoints } from './surfaces.ts';

export interface FloorPlan {
  walkable: Pair[][];
  blocked: Pair[][];
}

/** Numbers in [0, 1) from a seed (Park and Miller). */
export function seededNumbers(seed: number) {
  let state = (seed * 7919 + 104729) % 2147483647;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** A box on whole numbers, which is likely to touch others, a hair-thin box, or a triangle. */
function randomRing(next: () => number, size: number): Pair[] {
  const whole = (limit: number) => Math.floor(next() * limit);
  const [x, y, kind] = [whole(20), whole(20), next()];
  if (kind < 0.5) return box(x, x + 1 + whole(size), y, y + 1 + whole(size));
  if (kind < 0.65) return box(x, x + 0.001, y, y + 1 + whole(size));
  const reach = kind < 0.8 ? () => whole(2 * size) - size : () => (2 * next() - 1) * size;
  return [
    [x, y],
    [x + reach(), y + reach()],
    [x + reach(), y + reach()],
  ];
}

/** A plan about 30 across, of shapes that touch and overlap. */
export function randomPlan(next: () => number): FloorPlan {
  const rings = (count: number, size: number) => Array.from({ length: count }, () => randomRing(next, size));
  return { walkable: [box(4, 16, 4, 16), ...rings(6, 12)], blocked: rings(12, 4) };
}

export function movePlan({ walkable, blocked }: FloorPlan, angle: number, [dx, dy]: Pair): FloorPlan {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const move = (rings: Pair[][]) =>
    rings.map((ring) => ring.map(([x, y]): Pair => [dx + x * cos - y * sin, dy + x * sin + y * cos]));
  return { walkable: move(walkable), blocked: move(blocked) };
}

export function isOnPlan({ walkable, blocked }: FloorPlan, x: number, y: number) {
  const holds = (ring: Pair[]) => isPointInRing({ x, y }, toPoints(ring));
  return walkable.some(holds) && !blocked.some(holds);
}

const edgesOf = (ring: Pair[]) => ring.map((from, index) => [from, ring[(index + 1) % ring.length]]);

/** Every x at which a corner lies or two edges cross. */
function criticalXs(edges: Pair[][]) {
  const crossings = edges.flatMap(([[ax, ay], [bx, by]]) =>
    edges.flatMap(([[cx, cy], [dx, dy]]) => {
      const along = ((cx - ax) * (dy - cy) - (cy - ay) * (dx - cx)) / ((bx - ax) * (dy - cy) - (by - ay) * (dx - cx));
      return along > 0 && along < 1 ? [ax + along * (bx - ax)] : [];
    }),
  );
  return [...new Set([...edges.map(([[x]]) => x), ...crossings])].sort((a, b) => a - b);
}

/** The exact walkable area, without clipping: between two critical xs the floor is a stack of trapezoids. */
export function planArea(plan: FloorPlan) {
  const edges = [...plan.walkable, ...plan.blocked].flatMap(edgesOf);
  const xs = criticalXs(edges);
  let area = 0;
  for (let slab = 1; slab < xs.length; slab++) {
    const x = (xs[slab - 1] + xs[slab]) / 2;
    const ys = edges.flatMap(([[ax, ay], [bx, by]]) => (ax < x !== bx < x ? [ay + ((x - ax) / (bx - ax)) * (by - ay)] : []));
    ys.sort((a, b) => a - b);
    for (let gap = 1; gap < ys.length; gap++) {
      if (isOnPlan(plan, x, (ys[gap - 1] + ys[gap]) / 2)) area += (xs[slab] - xs[slab - 1]) * (ys[gap] - ys[gap - 1]);
    }
  }
  return area;
}
