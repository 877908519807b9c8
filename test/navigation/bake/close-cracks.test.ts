import { describe, expect, it } from 'vitest';
import { addRegion, createWorld, findPath } from '../../../src/index.ts';
import { box } from '../../support/surfaces.ts';

/** The status of a path between two rooms, over a corridor that stops `gap` short of one, with the plan turned and rounded. */
function statusAcross(gap: number, angle: number, decimals: number, shift = 0) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const place = ([x, y]: readonly number[]) => [cos * x - sin * y, sin * x + cos * y].map((v) => +(v + shift).toFixed(decimals));
  const world = createWorld({ capacity: 4 });
  addRegion(world, { walkable: [box(0, 10, 0, 10), box(10, 20 - gap, 4, 6), box(20, 30, 0, 10)].map((ring) => ring.map(place)) });
  return findPath(world, place([5, 5]), place([25, 5]), { radius: 0.25 }).status;
}

const ANGLES = Array.from({ length: 12 }, (_, index) => 0.1 + 0.53 * index);

describe('a corridor that ends on the slanted sides of two rooms', () => {
  it.each([3, 5, 6, 15])('joins them when saved with %i decimals, also far off', (decimals) => {
    const statuses = [0, 5e6].flatMap((shift) => ANGLES.map((angle) => statusAcross(0, angle, decimals, shift)));
    expect(new Set(statuses)).toEqual(new Set(['complete']));
  });

  it('does not join them over a gap that its decimals can express', () => {
    expect(new Set(ANGLES.map((angle) => statusAcross(0.001, angle, 5)))).toEqual(new Set(['partial']));
    expect(statusAcross(0.001, 0, 3)).toBe('partial');
  });
});
