// Pairs points with places so that the sum of the squared distances is least. Bodies that set out together on such straight
// paths, and arrive together, keep their order and do not meet; the pairing does not change when either set is shifted as a
// whole.
import { boundsOf } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { middleOf } from '../mesh/ring.ts';

/** The exact method is cubic, so a larger set is first halved, again and again, across the longer side of its places. */
const MOST_AT_ONCE = 200;

/** For each point, the index of its place: the Hungarian method, by shortest augmenting paths with potentials. */
function pairExactly(points: readonly Vector2[], places: readonly Vector2[]): number[] {
  const size = points.length;
  const [from, to] = [middleOf(points), middleOf(places)];
  const [placeX, placeY] = [Float64Array.from(places, ({ x }) => x - to.x), Float64Array.from(places, ({ y }) => y - to.y)];
  const [pointPotential, placePotential] = [new Float64Array(size), new Float64Array(size + 1)];
  // The place after the last holds the point that is being added.
  const [holder, cameFrom] = [new Int32Array(size + 1).fill(-1), new Int32Array(size)];
  const [slack, isVisited] = [new Float64Array(size), new Uint8Array(size + 1)];
  for (let added = 0; added < size; added++) {
    holder[size] = added;
    slack.fill(Infinity);
    isVisited.fill(0);
    let place = size;
    while (holder[place] >= 0) {
      isVisited[place] = 1;
      const point = holder[place];
      const [x, y] = [points[point].x - from.x, points[point].y - from.y];
      let next = -1;
      for (let other = 0; other < size; other++) {
        if (isVisited[other]) continue;
        const dx = placeX[other] - x;
        const dy = placeY[other] - y;
        const reduced = dx * dx + dy * dy - pointPotential[point] - placePotential[other];
        if (reduced < slack[other]) {
          slack[other] = reduced;
          cameFrom[other] = place;
        }
        if (next < 0 || slack[other] < slack[next]) next = other;
      }
      const least = slack[next];
      for (let other = 0; other <= size; other++) {
        if (isVisited[other]) {
          pointPotential[holder[other]] += least;
          placePotential[other] -= least;
        } else slack[other] -= least;
      }
      place = next;
    }
    for (; place !== size; place = cameFrom[place]) holder[place] = holder[cameFrom[place]];
  }
  const placeOf = points.map(() => 0);
  for (let place = 0; place < size; place++) placeOf[holder[place]] = place;
  return placeOf;
}

/** For each point, the index of its place. There must be as many of each, and all finite. */
export function pairUp(points: readonly Vector2[], places: readonly Vector2[]): number[] {
  if (points.length <= MOST_AT_ONCE) return pairExactly(points, places);
  const { minX, minY, maxX, maxY } = boundsOf(places);
  const [axis, other] = maxX - minX >= maxY - minY ? (['x', 'y'] as const) : (['y', 'x'] as const);
  const sorted = (list: readonly Vector2[]): number[] =>
    [...list.keys()].sort((a, b) => list[a][axis] - list[b][axis] || list[a][other] - list[b][other]);
  const [pointOrder, placeOrder] = [sorted(points), sorted(places)];
  const placeOf = points.map(() => 0);
  for (const range of [[0, points.length >> 1], [points.length >> 1]]) {
    const [somePoints, somePlaces] = [pointOrder.slice(...range), placeOrder.slice(...range)];
    const paired = pairUp(
      somePoints.map((index) => points[index]),
      somePlaces.map((index) => places[index]),
    );
    for (const [index, point] of somePoints.entries()) placeOf[point] = somePlaces[paired[index]];
  }
  return placeOf;
}
