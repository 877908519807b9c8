import {
  addLink,
  addRegion,
  createNavMesh,
  createWorld,
  on,
  type RegionSettings,
  step,
  type Vector3,
  type World,
  type WorldEvents,
} from '../../src/index.ts';
import { box } from './surfaces.ts';

export const DT = 1 / 60;
/** The agent of the cases from the field. */
export const WALKER = { radius: 0.5, maxSpeed: 2 };

/** Adds a ready mesh that is one rectangle. */
export function addSlab(world: World, [left, right, bottom, top]: number[], settings: RegionSettings = {}) {
  const mesh = createNavMesh({ vertices: box(left, right, bottom, top), polygons: [[0, 1, 2, 3]] });
  return addRegion(world, { mesh, ...settings });
}

/** A ready mesh of square tiles, without those for which `isOpen` says no. */
export function tileMesh(count: number, size: number, isOpen = (_x: number, _y: number) => true) {
  const vertices = Array.from({ length: (count + 1) ** 2 }, (_, at) => [
    size * (at % (count + 1)),
    size * Math.floor(at / (count + 1)),
  ]);
  const polygons = Array.from({ length: count * count }, (_, at) => [at % count, Math.floor(at / count)])
    .filter(([x, y]) => isOpen(x, y))
    .map(([x, y]) => [0, 1, count + 2, count + 1].map((offset) => x + y * (count + 1) + offset));
  return createNavMesh({ vertices, polygons });
}

/** Two squares, 5 apart. */
export function islands() {
  const world = createWorld({ capacity: 64 });
  return { world, west: addSlab(world, [0, 5, 0, 5]), east: addSlab(world, [10, 15, 0, 5]) };
}

export function linkedIslands() {
  const scene = islands();
  return { ...scene, link: addLink(scene.world, { startPosition: [5, 2], endPosition: [10, 2] }) };
}

/** Gathers the events of one type. */
export function record<Type extends keyof WorldEvents>(world: World, type: Type) {
  const events: ({ entity: number } & WorldEvents[Type])[] = [];
  on(world, type, (event) => void events.push({ ...event }));
  return events;
}

/** Steps for so many seconds, or until `isDone` says so after a step. Gives the seconds that have passed. */
export function run(world: World, seconds: number, isDone: () => unknown = () => false, dt = DT) {
  let steps = 0;
  while (steps < Math.round(seconds / dt)) {
    step(world, dt);
    steps++;
    if (isDone() === true) break;
  }
  return steps * dt;
}

export function positionOf({ components: { Transform } }: World, entity: number): Vector3 {
  return { x: Transform.x[entity], y: Transform.y[entity], z: Transform.z[entity] };
}

export function distanceFrom(world: World, entity: number, [x, y]: readonly number[]) {
  const position = positionOf(world, entity);
  return Math.hypot(position.x - x, position.y - y);
}

/** Points as pairs, without rounding noise. */
export const pairsOf = (points: readonly { x: number; y: number }[]) =>
  points.map(({ x, y }) => [+x.toFixed(4) + 0, +y.toFixed(4) + 0]);
