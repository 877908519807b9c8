import { MAX_COORDINATE } from '../../math/point.ts';
import { exp } from '../../math/portable.ts';
import { boundsOf } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { EQUATOR_RADIUS, toMeters, wrapLongitude } from '../geographic.ts';
import type { ReadContext } from '../input/context.ts';
import { fileError, type SourceFile } from '../input/source.ts';
import type { GeoPoint } from '../level.ts';
import { NO_SYSTEM, type Plan } from './plan.ts';

/** No floor plan is as wide as this many degrees (111 km), nor as narrow as the second in any unit of length. */
const WIDEST_IN_DEGREES = 1;
const NARROWEST_IN_LENGTHS = 0.1;
/** A street map's usual shape is narrower than this many degrees (1 km), and that of a plan in lengths is not. */
const WIDEST_USUAL_SHAPE = 0.01;
/** Past this many degrees, the middle of a map may be far from where most of its shapes are. */
const WIDEST_ABOUT_MIDDLE = 0.1;
const MERCATOR = [3857, 3785, 3395, 900913, 102100, 102113];
/** Ranges of EPSG codes that are in true metres: the zones of UTM and Gauss-Krüger, and the usual national grids. */
// biome-ignore format: a table
const IN_METRES = [
  [32601, 32660], [32701, 32760], [25828, 25838], [26901, 26923], [23028, 23038], [28348, 28358], [7846, 7859], [31965, 31985],
  [31466, 31469], [31254, 31259], [6669, 6687], [3942, 3950], [3006, 3018], [2176, 2180], [2056], [2154], [2157], [2193],
  [3035], [3067],
  [3414], [3763], [3812], [4647], [5514], [5650], [21781], [27700], [28992], [31370],
];
/** The first state planes of NAD 83 that are in feet. The survey foot and the international one differ by two in a million. */
const IN_FEET = [[2222, 2289]];

function isOnEarth({ x, y }: Vector2): boolean {
  return Math.abs(x) <= 360 && Math.abs(y) <= 90;
}

/** The middle and the size of the points as longitude and latitude, whichever side of the date line they are on. */
function spanOf(points: readonly Vector2[]): { middle: GeoPoint; size: number } {
  const first = points[0].x;
  const { minX, minY, maxX, maxY } = boundsOf(points.map(({ x, y }) => ({ x: first + wrapLongitude(x - first), y })));
  return { middle: { longitude: (minX + maxX) / 2, latitude: (minY + maxY) / 2 }, size: Math.max(maxX - minX, maxY - minY) };
}

function median(values: readonly number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

/** An export of a few streets also holds the whole of any railway or river that passes through them. */
function hasTinyShapes({ shapes }: Plan): boolean {
  return median(shapes.filter(({ kind }) => kind !== 'point').map(({ paths }) => spanOf(paths.flat()).size)) < WIDEST_USUAL_SHAPE;
}

/** Lengths are true at the origin, so it goes where the shapes are. */
function chooseOrigin({ shapes }: Plan, points: readonly Vector2[]): GeoPoint {
  const { middle, size } = spanOf(points);
  if (size < WIDEST_ABOUT_MIDDLE) return middle;
  const areas = shapes.filter(({ kind }) => kind === 'polygon');
  const middles = (areas.length > 0 ? areas : shapes).map(({ paths }) => spanOf(paths.flat()).middle);
  return {
    longitude: middle.longitude + median(middles.map(({ longitude }) => wrapLongitude(longitude - middle.longitude))),
    latitude: median(middles.map(({ latitude }) => latitude)),
  };
}

function isInDegrees(file: SourceFile, context: ReadContext, plan: Plan, points: readonly Vector2[]): boolean {
  const warn = (cause: string): void => context.warn(file.name, undefined, cause);
  const chosen = context.options.coordinates;
  if (chosen) return chosen === 'degrees';
  const { epsg } = plan;
  if (epsg === NO_SYSTEM) return false;
  // Geographic systems have codes in the 4000s, but so do some projected ones.
  if (epsg === 4326 || (epsg !== undefined && epsg >= 4000 && epsg < 5000 && points.every(isOnEarth))) {
    // GIS tools put their default system on a drawing that names none.
    if (points.every(isOnEarth) && spanOf(points).size >= WIDEST_IN_DEGREES && !hasTinyShapes(plan))
      warn('read as longitude and latitude, as the file says, though it is then over 100 km wide; see "coordinates"');
    return true;
  }
  // The newer geographic systems have codes anywhere, so any other code says only that lengths are likely.
  const usual = epsg === undefined ? plan.usualCoordinates : 'planar';
  const widest = usual === 'degrees' ? WIDEST_IN_DEGREES : NARROWEST_IN_LENGTHS;
  const inDegrees = points.every(isOnEarth) && (spanOf(points).size < widest || (usual === 'degrees' && hasTinyShapes(plan)));
  if (inDegrees && usual === 'planar')
    warn('read as longitude and latitude because the plan is so small; if it is in lengths, set "coordinates" to "planar"');
  if (!inDegrees && usual === 'degrees')
    warn('read as lengths because the plan is too large for longitude and latitude; to choose, set "coordinates"');
  return inDegrees;
}

/** Projected coordinates are kept, since scenarios and other files of the same system refer to them. So the user is told. */
function describeUnits(epsg: number, points: readonly Vector2[]): string | undefined {
  const isAmong = (ranges: number[][]): boolean => ranges.some(([first, last = first]) => epsg >= first && epsg <= last);
  if (epsg === NO_SYSTEM || isAmong(IN_METRES)) return undefined;
  if (isAmong(IN_FEET)) return `EPSG:${epsg} is in feet: for metres, set "scale" to 0.3048`;
  if (!MERCATOR.includes(epsg)) return `the unit of EPSG:${epsg} is taken as the metre: if it is the foot, set "scale" to 0.3048`;
  // On Mercator's map, the cosine of the latitude is the hyperbolic secant of y over the radius.
  const growth = exp(Math.abs(median(points.map(({ y }) => y))) / EQUATOR_RADIUS);
  const scale = Number((2 / (growth + 1 / growth)).toPrecision(4));
  const name = epsg === 3395 ? 'World Mercator' : 'Web Mercator';
  return `EPSG:${epsg} is ${name}, which stretches lengths by the latitude: for metres here, set "scale" to ${scale}`;
}

function checkPoints(file: SourceFile, plan: Plan, accepts: (point: Vector2) => boolean, fault: string): void {
  for (const shape of plan.shapes) {
    const stray = shape.paths.flat().find((point) => !accepts(point));
    if (stray) throw fileError(file.name, shape.place(), `(${stray.x}, ${stray.y}) ${fault}`);
  }
}

/**
 * Turns the plan's coordinates into lengths, in place. If they were longitude and latitude, gives the place that became (0, 0).
 */
export function convertToLengths(file: SourceFile, context: ReadContext, plan: Plan): GeoPoint | undefined {
  if (plan.usualCoordinates === 'scaled') return undefined;
  const points = plan.shapes.flatMap((shape) => shape.paths.flat());
  const { scale } = context.options;
  if (isInDegrees(file, context, plan, points)) {
    checkPoints(file, plan, isOnEarth, 'is not a longitude and a latitude; if these are lengths, set "coordinates" to "planar"');
    if (scale !== undefined) context.warn(file.name, undefined, 'the option "scale" does not apply to longitude and latitude');
    const origin = plan.origin ?? chooseOrigin(plan, points);
    for (const point of points) Object.assign(point, toMeters(origin, { longitude: point.x, latitude: point.y }));
    return origin;
  }
  const doubt = scale === undefined && plan.epsg !== undefined && plan.epsg !== 4326 && describeUnits(plan.epsg, points);
  if (doubt) context.warn(file.name, undefined, doubt);
  if (scale === undefined) return undefined;
  for (const point of points) Object.assign(point, { x: point.x * scale, y: point.y * scale, z: point.z * scale });
  checkPoints(file, plan, ({ x, y }) => Math.max(Math.abs(x), Math.abs(y)) <= MAX_COORDINATE, 'is beyond ±1e12 once scaled');
  return undefined;
}
