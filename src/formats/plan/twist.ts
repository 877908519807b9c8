import { atan2 } from '../../math/portable.ts';
import { orientation } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';

/**
 * Whether a ring without repeated points is seen to cross itself. One that does not turns once round in all, which takes one pass
 * to tell. Crossings that cancel one another go unseen.
 */
export function isTwisted(ring: readonly Vector2[]): boolean {
  let angle = 0;
  for (const [index, to] of ring.entries()) {
    const [from, corner] = [2, 1].map((back) => ring[(index + ring.length - back) % ring.length]);
    const ahead = (corner.x - from.x) * (to.x - corner.x) + (corner.y - from.y) * (to.y - corner.y);
    const aside = orientation(from, corner, to);
    // A spike of no width turns either way.
    if (aside === 0 && ahead < 0) return false;
    angle += atan2(aside, ahead);
  }
  return Math.abs(Math.round(angle / (2 * Math.PI))) !== 1;
}
