import { boundsOf, orientation, signedArea } from '../../math/ring.ts';
import type { Vector2, Vector3 } from '../../math/types.ts';
import { isSamePlace, withoutRepeats } from '../../navigation/mesh/ring.ts';
import type { ReadContext } from '../input/context.ts';
import { fileError, type SourceFile } from '../input/source.ts';
import type { LevelContent, LevelFloor, LevelObject } from '../level.ts';
import { floorOrMesh, weldPolygons } from '../reading.ts';
import { convertToLengths } from './coordinates.ts';
import { floorOfPolygons, hasCoveredPolygon, openGround, type Polygon } from './floor.ts';
import type { Plan, PlanShape } from './plan.ts';
import { assignRoles, isBuilding, isMark, MANY_FLOORS, partOf, type Role } from './roles.ts';
import { isTwisted } from './twist.ts';

/**
 * In metres. On a street map, a railway or a river that runs farther than this from all that blocks widens the ground no more.
 */
const SCENERY_REACH = 2000;

function countShapes(shapes: readonly PlanShape[]): Record<string, number> {
  const counts = { polygons: 0, holes: 0, lines: 0, points: 0, coordinates: 0 };
  for (const { kind, paths } of shapes) {
    counts[`${kind}s`]++;
    counts.holes += paths.length - 1;
    for (const path of paths) counts.coordinates += path.length;
  }
  return counts;
}

function hasArea(ring: readonly Vector2[]): boolean {
  return ring.some((corner) => orientation(ring[0], ring[1], corner) !== 0);
}

/** Wound one way and started at one corner, so that however a ring was written, the same floor comes of it. */
function tidyRing(ring: readonly Vector3[]): Vector3[] {
  const corners = withoutRepeats(ring);
  if (signedArea(corners) < 0) corners.reverse();
  const start = corners.reduce((best, { x, y }, index) => ((x - corners[best].x || y - corners[best].y) < 0 ? index : best), 0);
  return [...corners.slice(start), ...corners.slice(0, start)];
}

/** The shape without repeated or closing points, or nothing if it has no size. */
function tidyShape(file: SourceFile, context: ReadContext, shape: PlanShape): PlanShape[] {
  const skip = (what: string): PlanShape[] => {
    context.warn(file.name, shape.place, `skipped ${what}`);
    return [];
  };
  const [path] = shape.paths;
  if (shape.kind === 'point') return [shape];
  // Some exporters write a building as a closed line.
  const isFootprint = path.length > 3 && isSamePlace(path[0], path[path.length - 1]) && isBuilding(shape.properties);
  if (shape.kind === 'line' && !isFootprint) {
    const line = path.filter((point, index) => index === 0 || !isSamePlace(point, path[index - 1]));
    return line.length < 2 ? skip('a line of no length') : [{ ...shape, paths: [line] }];
  }
  const [outline, ...holes] = shape.paths.map(tidyRing);
  if (!hasArea(outline)) return skip('a polygon of no area');
  if (!holes.every(hasArea)) skip('a hole of no area');
  const { minX, minY, maxX, maxY } = boundsOf(outline);
  const inside = holes.filter(hasArea);
  if (inside.some((hole) => hole.every(({ x, y }) => x < minX || x > maxX || y < minY || y > maxY)))
    throw fileError(
      file.name,
      shape.place(),
      'a hole lies outside its polygon: the outline must be the first ring, and separate parts need a multi-polygon',
    );
  if ([outline, ...inside].some(isTwisted))
    context.warn(file.name, shape.place, 'a ring crosses itself, and is filled as drawn: are its corners out of order?');
  return [{ ...shape, kind: 'polygon', paths: [outline, ...inside] }];
}

function flatten(path: readonly Vector2[]): Vector2[] {
  return path.map(({ x, y }) => ({ x, y }));
}

function toObject(shape: PlanShape, role: Role): LevelObject {
  const { name = '', layer, kind, properties } = shape;
  const [points, ...holes] = shape.paths.map(flatten);
  const type = typeof properties.type === 'string' ? properties.type : '';
  const object: LevelObject = { name, type, shape: kind, points, properties };
  if (kind !== 'point' || shape.part) object.part = partOf(shape, role);
  if (layer !== undefined) object.layer = layer;
  if (holes.length > 0) object.holes = holes;
  return object;
}

function isListed({ kind, layer, properties }: PlanShape): boolean {
  return kind === 'point' || layer !== undefined || Object.keys(properties).length > 0;
}

/** The points that open ground must hold: those of what blocks, and of the scenery within `reach` of it. */
function pointsOfSite(shapes: readonly PlanShape[], roles: readonly Role[], reach: number): Vector2[] {
  const everything = shapes.flatMap((shape) => shape.paths[0]);
  const blocking = shapes.flatMap((shape, index) => (roles[index] === 'scenery' ? [] : shape.paths[0]));
  if (blocking.length === 0) return everything;
  const { minX, minY, maxX, maxY } = boundsOf(blocking);
  return everything.filter(({ x, y }) => Math.max(minX - x, x - maxX, minY - y, y - maxY) <= reach);
}

function buildFloor(
  file: SourceFile,
  context: ReadContext,
  { shapes, usualCoordinates }: Plan,
  roles: readonly Role[],
  reach: number,
): LevelFloor {
  const [floors, obstacles, walls]: [Polygon[], Polygon[], Vector2[][]] = [[], [], []];
  for (const [index, shape] of shapes.entries()) {
    const paths = shape.paths.map(flatten);
    if (roles[index] === 'scenery') continue;
    if (shape.kind === 'line') walls.push(paths[0]);
    else if (roles[index] === 'fence') for (const ring of paths) walls.push([...ring, ring[0]]);
    else (roles[index] === 'floor' ? floors : obstacles).push(paths);
  }
  if (floors.length === 0) {
    floors.push([openGround(pointsOfSite(shapes, roles, reach), context.options.margin)]);
    if (context.options.as !== 'obstacles' && context.options.margin === undefined)
      context.warn(
        file.name,
        undefined,
        'the file draws no floor, so the ground is a rectangle round it; "margin" sets how wide',
      );
  } else if (context.options.margin !== undefined) {
    context.warn(file.name, undefined, 'the option "margin" does not apply to a file that draws its floor');
  }
  const drawnAsFloor = shapes.filter((shape, index) => roles[index] === 'floor' && !isMark(shape));
  // A drawing has had its nested outlines looked into already.
  if (usualCoordinates !== 'scaled' && hasCoveredPolygon(drawnAsFloor.map(({ paths }) => paths)))
    context.warn(file.name, undefined, 'a polygon lies within another and adds no floor: to have it block, draw it as a hole');
  return floorOfPolygons(floors, obstacles, walls);
}

/** The floor that a plan draws, with every shape that has properties or a layer, and every point, as an object. */
export async function planToLevel(file: SourceFile, context: ReadContext, plan: Plan): Promise<LevelContent> {
  const warn = (cause: string): void => context.warn(file.name, undefined, cause);
  if (plan.shapes.length === 0) throw fileError(file.name, undefined, 'the file has no geometry');
  const counts = countShapes(plan.shapes);
  const origin = convertToLengths(file, context, plan);
  const shapes = plan.shapes.flatMap((shape) => tidyShape(file, context, shape));
  const common = { counts, ...(origin && { origin }) };
  if (plan.isMesh && (context.options.as ?? 'mesh') === 'mesh')
    return { ...common, mesh: weldPolygons(shapes.filter((shape) => shape.kind === 'polygon').map((shape) => shape.paths[0])) };
  if (shapes.every((shape) => shape.kind === 'point'))
    throw fileError(file.name, undefined, 'the file has no polygon with an area and no line with a length');

  const roles = assignRoles(file, context, { ...plan, shapes });
  const scenery = shapes.filter((shape, index) => roles[index] === 'scenery' && shape.kind !== 'point' && !shape.part).length;
  const points = shapes.filter((shape) => shape.kind === 'point' && !shape.part).length;
  if (scenery > 0) warn(`skipped ${scenery} lines and polygons that are neither floor nor obstacles; they are listed as objects`);
  if (points > 0) warn(`skipped ${points} points, which block nothing; they are listed as objects`);
  if (shapes.some((shape) => shape.paths[0].some((point) => point.z !== 0))) warn('skipped the heights: a plan is flat');
  if (origin && !context.options.as && roles.filter((role) => role === 'floor').length > MANY_FLOORS)
    warn('the polygons are read as the floor; if they are buildings, set "as" to "obstacles"');
  const objects = shapes.flatMap((shape, index) => (isListed(shape) ? toObject(shape, roles[index]) : []));
  for (const [index, shape] of shapes.entries()) plan.layers?.make(shape.layer ?? '', partOf(shape, roles[index]), shape.kind);
  const floor = buildFloor(file, context, { ...plan, shapes }, roles, origin ? SCENERY_REACH : Infinity);
  return { ...common, objects, ...(plan.layers && { layers: plan.layers.layers }), ...(await floorOrMesh(context, floor)) };
}
