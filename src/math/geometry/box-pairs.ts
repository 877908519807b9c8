import type { Bounds } from '../ring.ts';

/**
 * Calls `visit` with the places of each two boxes that touch, the lower first. It sweeps along x, which for one pass over all
 * pairs is quicker than building a tree.
 */
export function forEachTouchingPair(boxes: readonly Bounds[], visit: (first: number, second: number) => void): void {
  const order = boxes.map((_, place) => place).sort((a, b) => boxes[a].minX - boxes[b].minX);
  const [left, bottom, top] = [0, 1, 2].map(() => new Float64Array(order.length));
  order.forEach((place, rank) => {
    left[rank] = boxes[place].minX;
    bottom[rank] = boxes[place].minY;
    top[rank] = boxes[place].maxY;
  });
  for (let rank = 0; rank < order.length; rank++) {
    const place = order[rank];
    const { minY, maxX, maxY } = boxes[place];
    for (let later = rank + 1; later < order.length && left[later] <= maxX; later++) {
      if (bottom[later] <= maxY && top[later] >= minY) visit(Math.min(place, order[later]), Math.max(place, order[later]));
    }
  }
}
