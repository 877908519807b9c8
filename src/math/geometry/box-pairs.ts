import type { Bounds } from '../ring.ts';

/**
 * Calls `visit` with the places of each two boxes that touch, the lower first. It sweeps along x, which for one pass over all
 * pairs is quicker than building a tree.
 */
export function forEachTouchingPair(boxes: readonly Bounds[], visit: (first: number, second: number) => void): void {
  const order = boxes.map((_, place) => place).sort((a, b) => boxes[a].minX - boxes[b].minX);
  const sorted = order.map((place) => boxes[place]);
  for (let rank = 0; rank < order.length; rank++) {
    const place = order[rank];
    const { minY, maxX, maxY } = sorted[rank];
    for (let later = rank + 1; later < order.length && sorted[later].minX <= maxX; later++) {
      if (sorted[later].minY <= maxY && sorted[later].maxY >= minY)
        visit(Math.min(place, order[later]), Math.max(place, order[later]));
    }
  }
}
