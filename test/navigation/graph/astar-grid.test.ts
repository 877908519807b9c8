import { expect, test } from 'vitest';
import { astarGrid } from '../../../src/index.ts';
import { seededNumbers } from '../../support/floor-plans.ts';

test.each([
  ['always', Math.SQRT2, Math.SQRT2],
  ['atLeastOneWalkable', Math.SQRT2, Infinity],
  ['onlyIfNoObstacles', 2, Infinity],
  ['never', 2, Infinity],
] as const)('diagonal mode %s decides about a corner and a gap between two', (diagonalMode, pastOne, betweenTwo) => {
  const costWith = (passable: number[]) =>
    astarGrid.findPath(astarGrid.create({ width: 2, height: 2, diagonalMode, passable }), [0, 0], [1, 1]).cost;
  expect([costWith([1, 0, 1, 1]), costWith([1, 0, 0, 1])]).toEqual([pastOne, betweenTwo]);
});

test('jumping finds paths as short as stepping does, and lists every cell', () => {
  const next = seededNumbers(3);
  for (let round = 0; round < 300; round++) {
    const passable = Array.from({ length: 400 }, () => next() > round / 800);
    const [jumping, stepping] = [0, 1].map(() =>
      astarGrid.create({ width: 25, height: 16, diagonalMode: 'onlyIfNoObstacles', passable }),
    );
    astarGrid.updateCells(stepping, [0, 0], { weightScale: 1 });
    const [from, to] = [0, 1].map(() => [Math.floor(25 * next()), Math.floor(16 * next())]);
    const [quick, plain] = [jumping, stepping].map((grid) => astarGrid.findPath(grid, from, to, { allowPartialPath: true }));
    expect([quick.status, quick.cells.length]).toEqual([plain.status, plain.cells.length]);
    expect(quick.cost).toBeCloseTo(plain.cost, 9);
  }
});

test('goes round heavy cells, and places its points by origin, size and offset', () => {
  const grid = astarGrid.create({
    width: 3,
    height: 3,
    origin: [-1, -1],
    cellSize: [16, 8],
    offset: [8, 4],
    metric: 'chebyshev',
  });
  astarGrid.updateCells(grid, [0, -5], { size: [1, 6], weightScale: 10 });
  const path = astarGrid.findPath(grid, [-1, 0], [1, 0]);
  expect([path.cost, path.cells[1], path.points[1]]).toEqual([2, { x: 0, y: 1 }, { x: 8, y: 12 }]);
  expect(astarGrid.getCell(grid, [0, -1])).toEqual({ position: { x: 8, y: -4 }, solid: false, weightScale: 10 });
});

test('a solid goal gives no path, or a partial one; a cell outside is refused', () => {
  const grid = astarGrid.create({ width: 5, height: 1 });
  astarGrid.updateCells(grid, [4, 0], { solid: true });
  expect(astarGrid.findPath(grid, [0, 0], [4, 0]).status).toBe('none');
  expect(astarGrid.findPath(grid, [0, 0], [4, 0], { allowPartialPath: true })).toMatchObject({ status: 'partial', cost: 3 });
  expect(() => astarGrid.findPath(grid, [0, 0], [5, 0])).toThrow(/to must be a cell from \(0, 0\) to \(4, 0\)/);
});

test('a wall that is built between two searches is seen', () => {
  const grid = astarGrid.create({ width: 9, height: 2, diagonalMode: 'onlyIfNoObstacles' });
  expect(astarGrid.findPath(grid, [0, 0], [8, 0]).cost).toBe(8);
  astarGrid.updateCells(grid, [4, 0], { solid: true });
  expect(astarGrid.findPath(grid, [0, 0], [8, 0]).cost).toBeCloseTo(6 + 2 * Math.SQRT2);
});
