// Finds what a shape in the file stands for: on which storeys it lies, and which shapes of a plan it names.
import { meetsOutline } from '../../buildings/sight.ts';
import { WayfolkError } from '../../errors.ts';
import { documentError, type ParsedDocument, type ValuePath } from '../../formats/input/document.ts';
import { reasonOf } from '../../formats/input/source.ts';
import { findShapes } from '../../formats/layers.ts';
import type { Level, LevelObject } from '../../formats/level.ts';
import { levelPointReader } from '../../formats/level-point.ts';
import { hasHeight, readGroundPoint, toWorldPoint, type UpAxis } from '../../math/point.ts';
import { isPointInRing } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { middleOf } from '../../navigation/mesh/ring.ts';
import { checkLine, checkRing } from './geometry.ts';
import type { FilePoint, PlacedPoint, PlacedShape } from './shapes.ts';
import { outlinesOf, type Storey } from './storeys.ts';
import { suggest } from './validate.ts';

export type ShapeKind = 'ring' | 'line' | 'points';

/** One of the shapes that a value in the file stands for. */
export interface Place {
  readonly points: FilePoint[];
  readonly kind: ShapeKind;
  /** Where it is written. */
  readonly path: ValuePath;
  readonly storey?: Storey;
  /** What tells it from the others: the number of its storey in a series, and its own among the shapes of a layer. */
  readonly numbers: readonly number[];
}

type Reference = Exclude<PlacedShape, PlacedPoint[]>;

const LISTED_STOREYS = 4;
const WORDS = { ring: 'polygon', line: 'line of two points', points: 'point' } as const;

const isPlain = (point: PlacedPoint): point is FilePoint => Array.isArray(point) || 'x' in point;

function listOf(storeys: readonly Storey[]): string {
  const names = storeys.slice(0, LISTED_STOREYS).map(({ name }) => JSON.stringify(name));
  return `${names.join(', ')}${storeys.length > LISTED_STOREYS ? ', …' : ''}`;
}

function touches(shape: readonly Vector2[], outline: readonly Vector2[]): boolean {
  if (shape.some((point) => isPointInRing(point, outline)) || (shape.length > 2 && isPointInRing(outline[0], shape))) return true;
  return shape.some((point, index) => meetsOutline(outline, point, shape[(index + 1) % shape.length]) <= 1);
}

export class Places {
  /** Every shape that has been found, by its points. */
  readonly found = new Map<readonly FilePoint[] | FilePoint, Place>();
  readonly up: UpAxis;
  readonly #document: ParsedDocument;
  readonly #storeys: readonly Storey[];
  readonly #level: Level | undefined;
  readonly #byName = new Map<string, Storey[]>();
  readonly #outlines = new Map<string, Vector2[][] | undefined>();
  /** Puts a point in longitude and latitude into the plan's lengths. */
  readonly project: (point: FilePoint) => FilePoint;

  constructor(document: ParsedDocument, storeys: readonly Storey[], level: Level | undefined) {
    this.#document = document;
    this.#storeys = storeys;
    this.#level = level;
    const levels = [level, ...storeys.map((storey) => storey.level)];
    const onEarth = levels.find((one) => one?.origin);
    this.up = levels.find(Boolean)?.up ?? 'z';
    this.project = onEarth ? levelPointReader(onEarth) : (point: FilePoint): FilePoint => point;
    for (const storey of storeys) {
      this.#byName.set(storey.name, [storey]);
      if (storey.number === 1)
        this.#byName.set(
          storey.key,
          storeys.filter(({ key }) => key === storey.key),
        );
      if (!this.#outlines.has(storey.key)) this.#outlines.set(storey.key, outlinesOf(storey, this.up));
    }
  }

  refuse(path: ValuePath, cause: string): never {
    throw documentError(this.#document, path, cause);
  }

  /** The storey of this name, or all of a series. */
  storeysNamed(path: ValuePath, name: string): Storey[] {
    const found = this.#byName.get(name);
    if (found) return found;
    const hint =
      this.#storeys.length > 0
        ? suggest(name, [...new Set(this.#storeys.map(({ key }) => key))])
        : 'the scenario has no "storeys"';
    throw documentError(this.#document, path, `there is no storey ${JSON.stringify(name)}: ${hint}`, 'not-found');
  }

  /** A point on a storey. A third number counts from its floor. */
  onStorey(point: FilePoint, storey: Storey | undefined): FilePoint {
    const projected = this.project(point);
    if (!storey) return projected;
    const ground = readGroundPoint('point', projected, this.up);
    const { x, y, z } = toWorldPoint({ ...ground, height: ground.height + storey.height }, this.up);
    return [x, y, z];
  }

  #only(path: ValuePath, candidates: readonly Storey[], none: string): Storey {
    if (candidates.length === 1) return candidates[0];
    const cause = candidates.length === 0 ? none : `could be on any of the storeys ${listOf(candidates)}`;
    return this.refuse(path, `${cause}: say which with "storey"`);
  }

  /** The one storey that has floor under points which name none and have no heights. */
  #storeyUnder(path: ValuePath, points: readonly FilePoint[]): Storey | undefined {
    if (this.#storeys.length === 0 || points.some(hasHeight)) return undefined;
    if (this.#storeys.length === 1) return this.#storeys[0];
    const shape = points.map((point) => readGroundPoint('point', this.project(point), this.up));
    const isUnder = ({ key }: Storey): boolean => this.#outlines.get(key)?.some((outline) => touches(shape, outline)) ?? true;
    return this.#only(path, this.#storeys.filter(isUnder), 'lies on no storey');
  }

  #objectsIn(path: ValuePath, level: Level | undefined, { layer, name }: Reference, kind: ShapeKind): LevelObject[] {
    if (!level) return this.refuse(path, 'names a shape of a plan, but this floor is not read from a "file"');
    let objects: LevelObject[];
    try {
      objects = findShapes(level, { layer, name });
    } catch (error) {
      throw error instanceof WayfolkError ? documentError(this.#document, path, reasonOf(error), error.code) : error;
    }
    const fits = ({ shape, points }: LevelObject): boolean =>
      kind === 'ring' ? shape === 'polygon' : kind === 'line' ? points.length === 2 : shape !== 'line';
    const fitting = objects.filter(fits);
    if (fitting.length === 0) this.refuse(path, `names no ${WORDS[kind]} in ${level.file}`);
    if (kind === 'points' || !fitting.some(({ part }) => part === 'obstacle')) return fitting;
    const advice = `add ${JSON.stringify(name ?? layer)} to "ignoredLayers" beside the "file"`;
    return this.refuse(path, `names a shape that was read as a wall or an obstacle: ${advice}`);
  }

  #storeyWith(path: ValuePath, { layer, name }: Reference): Storey | undefined {
    if (this.#storeys.length <= 1) return this.#storeys[0];
    const hasIt = ({ level }: Storey): boolean => {
      try {
        return level !== undefined && findShapes(level, { layer, name }).length > 0;
      } catch {
        return false;
      }
    };
    return this.#only(path, this.#storeys.filter(hasIt), "is in no storey's file");
  }

  /** The points of each shape that a reference names on a storey. A polygon that stands for a point gives its middle. */
  #shapesOf(path: ValuePath, reference: Reference, kind: ShapeKind, storey: Storey | undefined): FilePoint[][] {
    const shapes = this.#objectsIn(path, storey ? storey.level : this.#level, reference, kind).map(({ points }) => points);
    const place = ({ x, y }: Vector2): FilePoint => {
      if (!storey) return [x, y];
      const point = toWorldPoint({ x: x + storey.shift.x, y: y + storey.shift.y, height: storey.height }, this.up);
      return [point.x, point.y, point.z];
    };
    return (kind === 'points' ? [shapes.map(middleOf)] : shapes).map((points) => points.map(place));
  }

  #keep(place: Place): Place {
    if (place.kind === 'ring') checkRing(this.#document, place.path, place.points, this.up);
    if (place.kind === 'line') checkLine(this.#document, place.path, place.points, this.up);
    this.found.set(place.points, place);
    return place;
  }

  #ofList(path: ValuePath, list: readonly PlacedPoint[], kind: ShapeKind, home?: Storey): Place {
    if (list.every(isPlain) && (kind !== 'points' || this.#storeys.length === 0)) {
      const storey = this.#storeyUnder(path, list);
      return this.#keep({ points: list.map((point) => this.onStorey(point, storey)), kind, path, storey, numbers: [] });
    }
    const points = list.map((point, index) => this.point([...path, index], point, home));
    return this.#keep({
      points,
      kind,
      path,
      storey: points.length > 0 ? this.found.get(points[0])?.storey : undefined,
      numbers: [],
    });
  }

  /** All that a shape stands for. Where it names the series that `home` belongs to, it means that storey alone. */
  all(path: ValuePath, shape: PlacedShape, kind: ShapeKind, home?: Storey): Place[] {
    if (Array.isArray(shape)) return [this.#ofList(path, shape, kind, home)];
    const { points } = shape;
    if ((points === undefined) === (shape.layer === undefined && shape.name === undefined)) {
      this.refuse(
        path,
        points ? 'takes coordinates, or a "layer" or "name", but not both' : 'needs coordinates, a "layer" or a "name"',
      );
    }
    if (points && shape.storey === undefined) return [this.#ofList(path, points, kind, home)];
    const named =
      shape.storey === undefined ? [this.#storeyWith(path, shape)] : this.storeysNamed([...path, 'storey'], shape.storey);
    return (home && named.includes(home) ? [home] : named).flatMap((storey) => {
      const shapes = points ? [points.map((point) => this.onStorey(point, storey))] : this.#shapesOf(path, shape, kind, storey);
      const inSeries = storey?.number !== undefined && shape.storey === storey.key ? [storey.number] : [];
      const numbersOf = (index: number): number[] => (shapes.length > 1 ? [...inSeries, index + 1] : inSeries);
      return shapes.map((own, index) => this.#keep({ points: own, kind, path, storey, numbers: numbersOf(index) }));
    });
  }

  /** A shape that must stand for one only. */
  one(path: ValuePath, shape: PlacedShape, kind: ShapeKind, home?: Storey): Place {
    const places = this.all(path, shape, kind, home);
    return places.length === 1 ? places[0] : this.refuse(path, `stands for ${places.length} shapes, but only one is taken here`);
  }

  point(path: ValuePath, point: PlacedPoint, home?: Storey): FilePoint {
    const given = isPlain(point)
      ? point
      : point.storey === undefined && point.layer === undefined && point.name === undefined && point.point;
    const storey = given ? this.#storeyUnder(path, [given]) : undefined;
    const reference = isPlain(point) ? {} : { ...point, points: point.point && [point.point] };
    const place = given
      ? this.#keep({ points: [this.onStorey(given, storey)], kind: 'points', path, storey, numbers: [] })
      : this.one(path, reference, 'points', home);
    if (place.points.length > 1) this.refuse(path, `stands for ${place.points.length} points, but only one is taken here`);
    this.found.set(place.points[0], place);
    return place.points[0];
  }
}
