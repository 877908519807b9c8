import type { World } from '../../components/world.ts';
import { checkNonNegative, checkOptions } from '../../errors.ts';
import type { GroundPoint } from '../../math/point.ts';
import { boundsOf, isPointInRing, signedArea } from '../../math/ring.ts';
import { BoxIndex } from '../../navigation/mesh/boxes.ts';
import { meshOf } from '../../systems/maps/meshes.ts';
import type { MapChoice } from '../maps/inspect.ts';
import { resolveMap } from '../maps/resolve-map.ts';
import { middleOf } from './scene.ts';
import type { HeightRange } from './settings.ts';

/** A storey: a range of heights whose ground can be seen from above all at once. */
export interface Floor extends HeightRange {
  /** The height at which most of its ground lies. */
  readonly height: number;
}

/** Less headroom than this share of the usual is found under a ramp or a stair, and makes no storey. */
const LEAST_HEADROOM = 0.5;

interface FloorPolygon {
  readonly corners: readonly GroundPoint[];
  readonly middle: GroundPoint;
  readonly area: number;
}

/** The space between two pieces of ground of which one covers the other. */
interface Gap extends HeightRange {
  readonly area: number;
}

function medianByArea<Item extends { area: number }>(items: readonly Item[], measure: (item: Item) => number): number {
  let left = items.reduce((sum, { area }) => sum + area, 0) / 2;
  for (const item of items.toSorted((a, b) => measure(a) - measure(b))) {
    left -= item.area;
    if (left <= 0) return measure(item);
  }
  return 0;
}

function findGaps(polygons: readonly FloorPolygon[]): Gap[] {
  const index = new BoxIndex(polygons, ({ corners }) => boundsOf(corners));
  return polygons.flatMap(({ middle, area }) =>
    index
      .itemsIn(boundsOf([middle]))
      .filter((other) => other.middle.height !== middle.height && isPointInRing(middle, other.corners))
      .map(({ middle: { height } }) => ({ min: Math.min(height, middle.height), max: Math.max(height, middle.height), area })),
  );
}

/** The fewest heights such that one passes through every gap, each as far from ground as can be. */
function cutThrough(gaps: readonly Gap[]): number[] {
  const shared: { min: number; max: number }[] = [];
  for (const { min, max } of gaps.toSorted((a, b) => a.max - b.max)) {
    const last = shared.at(-1);
    if (last && min < last.max) last.min = Math.max(last.min, min);
    else shared.push({ min, max });
  }
  return shared.map(({ min, max }) => (min + max) / 2);
}

/**
 * A map's storeys, from the lowest up. Together they take in all heights. Ground is only parted where some lies above other
 * ground, so a flat map or a hillside has one floor.
 */
export function getFloors(world: World, choice: MapChoice = {}): Floor[] {
  checkOptions('getFloors', choice, ['map', 'radius']);
  const mesh = meshOf(world, resolveMap(world, choice.map), checkNonNegative('radius', choice.radius ?? 0));
  if (!mesh) return [{ height: 0, min: -Infinity, max: Infinity }];
  const polygons = mesh.polygons().map((polygon): FloorPolygon => {
    const { corners } = mesh.faceOf(polygon);
    return { corners, middle: middleOf(corners), area: signedArea(corners) };
  });
  const gaps = findGaps(polygons);
  const headroom = medianByArea(gaps, ({ min, max }) => max - min);
  const cuts = [-Infinity, ...cutThrough(gaps.filter(({ min, max }) => max - min >= LEAST_HEADROOM * headroom)), Infinity];
  return cuts.slice(1).map((max, index) => {
    const min = cuts[index];
    const own = polygons.filter(({ middle }) => middle.height >= min && middle.height < max);
    return { height: medianByArea(own, ({ middle }) => middle.height), min, max };
  });
}
