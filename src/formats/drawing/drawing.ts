// Makes a floor plan of a drawing. A drawing has strokes and fills on layers, and does not say what is floor. So each shape gets
// its part from the user's options or from its layer's name, loose lines are joined into outlines, and outlines within others
// become holes. Where no layer is walkable the floor is guessed, with a warning.
import RBush from 'rbush';
import { type Bounds, boundsOf, signedArea } from '../../math/ring.ts';
import { xform } from '../../math/transform2d.ts';
import type { Transform2D, Vector2 } from '../../math/types.ts';
import { after, distanceBetween, isSamePlace } from '../../navigation/mesh/ring.ts';
import type { Properties } from '../blocking-property.ts';
import type { ReadContext } from '../input/context.ts';
import { listNames } from '../input/not-found.ts';
import { blameFile, fileError, type Place, type SourceFile } from '../input/source.ts';
import { chooseParts, describeSkippedLayers, LayerList, partInName } from '../layers.ts';
import type { LevelContent, LevelPart } from '../level.ts';
import type { PlanShape } from '../plan/plan.ts';
import { planToLevel } from '../plan/plan-level.ts';
import { joinLines } from './join-lines.ts';
import { checkCorners, isClearOfParent, type Nest, nestPolygons } from './nesting.ts';

/** The default `joinDistance`: 2 cm, but no more than this share of the drawing's width. */
const JOIN_DISTANCE = 0.02;
const JOIN_SHARE = 1e-3;
/** An outline that others fill by more than this share is the outer face of a wall, or the frame of the sheet. */
const FRAME_SHARE = 0.7;
/** An outline that is on average thinner than this, and than this share of its length, is a wall and no floor. */
const WALL = { thickness: 0.6, share: 0.1 };

/** An `'outline'` is a closed stroke. An `'area'` is filled, and has its holes after its outline. */
export interface Figure {
  kind: 'point' | 'line' | 'outline' | 'area';
  paths: Vector2[][];
}

export function transformFigure(transform: Transform2D, { kind, paths }: Figure): Figure {
  return { kind, paths: paths.map((path) => path.map((point) => xform(transform, point))) };
}

/** Where a shape was drawn. */
export interface DrawnLayer {
  name: string;
  /** The names that may give it a part, from its own out to those of the groups or block references round it. */
  labels: readonly string[];
  /** For each label, the `Group/Layer` by which an option may also name it. */
  paths?: readonly string[];
  isHidden: boolean;
}

export interface DrawnShape extends Figure {
  layer: DrawnLayer;
  name: string;
  /** The part that it has unless an option says otherwise, if its format or its own name gives one. */
  part?: LevelPart;
  properties?: Properties;
  place(): Place | undefined;
}

/** What a reader collects. */
export class Drawing {
  readonly shapes: DrawnShape[] = [];
  /** Everything that an option may name, whether or not a shape came of it. */
  readonly names = new Set<string>();
  readonly list = new LayerList();
  readonly counts = new Map<string, number>();
  readonly #layers = new Set<DrawnLayer>();
  readonly #skipped = new Map<string, number>();

  /** Notes one of the file's own things, such as a `LINE` or a `rect`. */
  hold(layer: DrawnLayer, kind: string, isSkipped = false): void {
    this.list.hold(layer.name, kind);
    if (!this.#layers.has(layer)) for (const label of [...layer.labels, ...(layer.paths ?? [])]) this.names.add(label);
    this.#layers.add(layer);
    if (isSkipped) this.skip(kind);
  }

  skip(kind: string): void {
    this.#skipped.set(kind, (this.#skipped.get(kind) ?? 0) + 1);
  }

  /** `3 TEXT, 1 IMAGE`, or nothing. */
  get skipped(): string {
    return [...this.#skipped]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([kind, count]) => `${count} ${kind}`)
      .join(', ');
  }
}

type Warn = (cause: string) => void;

const isClosed = ({ kind }: Figure): boolean => kind === 'outline' || kind === 'area';
const areaOf = (shape: Figure): number => (isClosed(shape) ? Math.abs(signedArea(shape.paths[0])) : 0);
const layersOf = (shapes: readonly DrawnShape[]): string => listNames(shapes.map(({ layer }) => layer.name).sort());
const boxOf = (shapes: readonly DrawnShape[]): Bounds => boundsOf(shapes.flatMap(({ paths }) => paths[0]));
const nestShapes = (shapes: readonly DrawnShape[]): Nest[] => nestPolygons(shapes.map(({ paths }) => paths));

/** An option may name a shape by its name, or by the id that its editor made up. */
function namesOf({ name, properties }: DrawnShape): string[] {
  return [name, typeof properties?.id === 'string' ? properties.id : ''].filter(Boolean);
}

function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

/** The shapes in lengths, each with the part that an option or a name gives it. Lines of no length are left out. */
function labelShapes(file: SourceFile, context: ReadContext, drawing: Drawing, scale: number): DrawnShape[] {
  const chosen = chooseParts(file.name, context, new Set([...drawing.names, ...drawing.shapes.flatMap(namesOf)]));
  const layerParts = new Map<DrawnLayer, LevelPart | undefined>();
  const partOfLayer = ({ labels, paths = labels }: DrawnLayer): LevelPart | undefined => {
    const parts = labels.map((label, at) => chosen.get(paths[at]) ?? chosen.get(label) ?? partInName(label));
    return parts.includes('ignored') ? 'ignored' : parts.find(Boolean);
  };
  // Dividing by a whole number gives 0.3 for 300 mm, where multiplying by its inverse may miss by a digit.
  const divisor = 1 / (1 / scale) === scale && Number.isInteger(1 / scale) ? 1 / scale : undefined;
  const resize = (value: number): number => (divisor ? value / divisor : value * scale) + 0;
  return drawing.shapes.flatMap((shape) => {
    const { layer, kind } = shape;
    if (!layerParts.has(layer)) layerParts.set(layer, partOfLayer(layer));
    const paths = shape.paths.map((path) =>
      path
        .map(({ x, y }) => ({ x: resize(x), y: resize(y) }))
        .filter((point, at, all) => at === 0 || !isSamePlace(point, all[at - 1])),
    );
    blameFile(file.name, shape.place, () => paths.forEach(checkCorners));
    const part =
      namesOf(shape)
        .map((name) => chosen.get(name))
        .find(Boolean) ??
      layerParts.get(layer) ??
      shape.part;
    // A closed stroke with no inside, such as a polyline there and back, is a line.
    const isLine = kind === 'line' || (kind === 'outline' && paths[0].length < 3);
    if (paths[0].length >= (kind === 'point' ? 1 : 2)) return { ...shape, kind: isLine ? 'line' : kind, paths, part };
    drawing.skip('of no length');
    return [];
  });
}

/** Joins the lines that have the same key. Those without one are left alone. */
function joinShapes(
  shapes: readonly DrawnShape[],
  reach: number,
  keyOf: (shape: DrawnShape) => string | undefined,
): DrawnShape[] {
  const isLoose = (shape: DrawnShape): boolean => shape.kind === 'line' && keyOf(shape) !== undefined;
  const joined = groupBy(shapes.filter(isLoose), (shape) => keyOf(shape) ?? '').flatMap((lines) => {
    const { loops, rest } = joinLines(
      lines.map(({ paths }) => paths[0]),
      reach,
    );
    const outlines = loops.map(({ ring, lines: members }): DrawnShape => {
      const first = lines[members.reduce((a, b) => Math.min(a, b))];
      const name = members.every((index) => lines[index].name === first.name) ? first.name : '';
      return { ...first, kind: 'outline', paths: [ring], name };
    });
    return [...outlines, ...[...rest].map(([index, line]) => ({ ...lines[index], paths: [line] }))];
  });
  return [...shapes.filter((shape) => !isLoose(shape)), ...joined];
}

function isFrame({ area, children }: Nest): boolean {
  return children.reduce((sum, child) => sum + child.area, 0) > FRAME_SHARE * area;
}

function cutChildrenFrom(shape: DrawnShape, { children }: Nest): void {
  shape.paths = [...shape.paths, ...children.map(({ polygon }) => polygon[0])];
}

/** On a walkable layer, an outline that stands clear within another is a hole in it, and one within that an island. */
function nestFloors(shapes: readonly DrawnShape[], warn: Warn): void {
  const [holes, covered]: DrawnShape[][] = [[], []];
  for (const nest of nestShapes(shapes)) {
    const shape = shapes[nest.index];
    if (!nest.parent || shapes[nest.parent.index].part === 'obstacle') continue;
    const isHole = shape.kind === 'outline' && isClearOfParent(nest);
    (isHole ? holes : covered).push(shape);
    if (!isHole) continue;
    shape.part = 'obstacle';
    cutChildrenFrom(shape, nest);
  }
  if (holes.length > 0) warn(`${holes.length} outlines within others on ${layersOf(holes)} are read as holes in the floor`);
  const advice = 'to block, they need an obstacle layer';
  if (covered.length > 0) warn(`${covered.length} shapes on ${layersOf(covered)} lie within others and add no floor: ${advice}`);
}

/** Obstacles are solid, but for a wall that is drawn as its two faces, or as one closed line round the whole site. */
function nestObstacles(outlines: readonly DrawnShape[], site: readonly DrawnShape[], reach: number): void {
  const floor = boxOf(site);
  const floorArea = site.reduce((largest, shape) => Math.max(largest, areaOf(shape)), 0);
  const isRoundSite = ({ minX, minY, maxX, maxY, area }: Nest): boolean =>
    site.length > 0 &&
    area > FRAME_SHARE * floorArea &&
    Math.max(minX - floor.minX, minY - floor.minY, floor.maxX - maxX, floor.maxY - maxY) <= reach;
  for (const nest of nestShapes(outlines)) {
    const shape = outlines[nest.index];
    if (shape.part !== 'obstacle') continue;
    if (isFrame(nest)) {
      cutChildrenFrom(shape, nest);
      for (const { index } of nest.children) outlines[index].part = 'ignored';
    } else if (isRoundSite(nest)) Object.assign(shape, { kind: 'line', paths: [[...shape.paths[0], shape.paths[0][0]]] });
  }
}

function isWallBand({ paths }: Figure): boolean {
  const [outline, ...holes] = paths.map((ring) => Math.abs(signedArea(ring)));
  const perimeter = paths
    .flatMap((ring) => ring.map((from, at) => distanceBetween(from, after(ring, at))))
    .reduce((a, b) => a + b);
  const thickness = (2 * holes.reduce((area, hole) => area - hole, outline)) / perimeter;
  return thickness < Math.min(WALL.thickness, (WALL.share * perimeter) / 2);
}

/** Whether these outlines could be the floor on which the other shapes stand: most of those reach into the box of one. */
function isSiteOf(outlines: readonly DrawnShape[], others: readonly DrawnShape[]): boolean {
  const boxes = new RBush<Bounds>().load(outlines.map(({ paths }) => boundsOf(paths[0])));
  const within = others.filter(({ paths }) => {
    const { minX, minY, maxX, maxY } = boundsOf(paths[0]);
    return boxes.collides(boundsOf([{ x: (minX + maxX) / 2, y: (minY + maxY) / 2 }]));
  });
  return outlines.length > 0 && 2 * within.length > others.length - 1;
}

/** The outermost outlines are floor, what lies on them blocks, and a frame round them is neither. */
function guessFloor(shapes: readonly DrawnShape[]): void {
  for (const nest of nestShapes(shapes)) {
    const shape = shapes[nest.index];
    const around = nest.parent && shapes[nest.parent.index].part;
    if (around === 'walkable' || around === 'obstacle') shape.part = 'obstacle';
    else shape.part = isFrame(nest) ? 'ignored' : 'walkable';
  }
}

/** Gives a part to the shapes of a drawing that has no walkable layer, but for those that are to be skipped. */
function guessParts(context: ReadContext, shapes: readonly DrawnShape[], warn: Warn): void {
  const { as, blockingLayers = [] } = context.options;
  const obstacles = shapes.filter(({ part, kind }) => part === 'obstacle' && kind !== 'point');
  let free = shapes.filter(({ part, kind, layer }) => !part && kind !== 'point' && !layer.isHidden);
  if (as === 'obstacles' && blockingLayers.length > 0) return;
  if (obstacles.length > 0 && as !== 'obstacles') {
    // The obstacles are known, so only a floor is wanted: the layer with the largest outline.
    const largest = free.reduce((best, shape) => (areaOf(shape) > areaOf(best) ? shape : best), free[0]);
    free = free.filter(({ layer }) => layer.name === largest.layer.name);
  }
  const isWall = (shape: DrawnShape): boolean => !isClosed(shape) || (!as && isWallBand(shape));
  const [closed, walls] = [free.filter((shape) => !isWall(shape)), free.filter(isWall)];
  const hasFloor = as ? as !== 'obstacles' && closed.length > 0 : isSiteOf(closed, [...walls, ...obstacles]);
  if (!hasFloor && obstacles.length > 0 && as !== 'obstacles') return;
  for (const shape of free) shape.part = 'obstacle';
  if (hasFloor) guessFloor(closed);
  if (as === 'obstacles' || (free.length < 2 && obstacles.length === 0)) return;
  const guess = hasFloor
    ? `the outermost outlines on ${layersOf(closed.filter(({ part }) => part === 'walkable'))} are taken as the floor`
    : 'all that is drawn blocks';
  warn(`no layer is named "walkable", so ${guess}; to choose, set "walkableLayers", "blockingLayers" or "ignoredLayers"`);
}

function assignParts(context: ReadContext, given: readonly DrawnShape[], warn: Warn): DrawnShape[] {
  const { minX, minY, maxX, maxY } = boxOf(given);
  const reach = context.options.joinDistance ?? Math.min(JOIN_DISTANCE, JOIN_SHARE * Math.max(maxX - minX, maxY - minY));
  const byLayer = joinShapes(given, reach, ({ part, layer }) => `${part} ${layer.name}`);
  // The outline of a floor may run over several layers.
  const shapes = joinShapes(byLayer, reach, ({ part }) => (part === 'walkable' ? part : undefined));
  const drawn = shapes.filter(({ kind }) => kind !== 'point');
  const hidden = drawn.filter(({ part, layer }) => layer.isHidden && (part === 'walkable' || part === 'obstacle'));
  if (hidden.length > 0) warn(`the hidden layers ${layersOf(hidden)} are read all the same; "ignoredLayers" leaves them out`);

  const walkable = drawn.filter(({ part }) => part === 'walkable');
  const loose = walkable.filter((shape) => !isClosed(shape));
  if (loose.length > 0) {
    const advice = `if they should close, set "joinDistance" above ${Number(reach.toPrecision(3))}`;
    warn(`${loose.length} lines on ${layersOf(loose)} are part of no outline, and are read as walls; ${advice}`);
  }
  if (walkable.length === 0) guessParts(context, shapes, warn);
  const floors = drawn.filter((shape) => shape.part === 'walkable' && isClosed(shape));
  const isWall = ({ part, kind }: DrawnShape): boolean => part === 'obstacle' && kind === 'outline';
  // With no floor, the site is all that has a part. One outline by itself is a building, and so is each if the user says so.
  const used = drawn.filter(({ part }) => part && part !== 'ignored');
  const site = floors.length > 0 || used.length < 2 || context.options.as === 'obstacles' ? floors : used;
  nestObstacles(drawn.filter(isWall), site, reach);
  if (walkable.length > 0) nestFloors(floors, warn);

  const skipped = drawn.filter(({ part }) => !part);
  if (skipped.length > 0) warn(describeSkippedLayers(skipped.map(({ layer }) => layer.name)));
  return shapes;
}

function toPlanShape({ kind, paths, layer, name, part = 'ignored', properties = {}, place }: DrawnShape): PlanShape {
  const raised = paths.map((path) => path.map(({ x, y }) => ({ x, y, z: 0 })));
  return {
    kind: kind === 'outline' || kind === 'area' ? 'polygon' : kind,
    paths: raised,
    layer: layer.name,
    name,
    part,
    properties,
    place,
  };
}

/** The level that a drawing shows. `scale` turns its coordinates into lengths. */
export async function drawingToLevel(
  file: SourceFile,
  context: ReadContext,
  drawing: Drawing,
  scale: number,
): Promise<LevelContent> {
  const warn: Warn = (cause) => context.warn(file.name, undefined, cause);
  const labelled = labelShapes(file, context, drawing, scale);
  const { skipped } = drawing;
  if (labelled.every(({ kind }) => kind === 'point'))
    throw fileError(file.name, undefined, `the drawing has no lines or outlines${skipped && `, only ${skipped}`}`);
  if (skipped) warn(`skipped ${skipped}`);
  const shapes = assignParts(context, labelled, warn).map(toPlanShape);
  const level = await planToLevel(file, context, { shapes, usualCoordinates: 'scaled', layers: drawing.list });
  return { ...level, counts: { layers: level.layers?.length ?? 0, ...Object.fromEntries(drawing.counts), ...level.counts } };
}
