import { expect } from 'vitest';
import * as math from '../../src/math/index.ts';
import {
  testRecordedCases,
  toBasis,
  toCurve,
  toPlane,
  toQuaternion,
  toTransform2D,
  toTransform3D,
  toVector,
} from '../support/godot-cases.ts';
import { describeShared } from '../support/shared.ts';

const { geometry2d, geometry3d, vec2 } = math;

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** Vectors, and lists of them, as objects. Lists of four are of the kind that `toFour` makes. */
function toVectors(value, toFour = toPlane) {
  if (!Array.isArray(value)) return value;
  if (typeof value[0] !== 'number') return value.map((item) => toVectors(item, toFour));
  return value.length === 4 ? toFour(value) : toVector(value);
}

const IN_THE_LANGUAGE = { fmod: (a, b) => a % b, isNan: Number.isNaN, isInf: (value) => Math.abs(value) === Infinity };

const TRANSFORM_CLASSES = {
  basis: { module: math.basis, toMatrix: toBasis },
  quaternion: { module: math.quat },
  plane: { module: math.plane },
  transform_2d: { module: math.transform2d, toMatrix: toTransform2D },
  transform_3d: { module: math.transform3d, toMatrix: toTransform3D },
};

function answerTransform(owner: string, name: string, args) {
  const { module, toMatrix } = TRANSFORM_CLASSES[owner];
  const toFour = owner === 'plane' ? toPlane : toQuaternion;
  return module[name](...args.map((arg) => (Array.isArray(arg[0]) ? toMatrix(arg) : toVectors(arg, toFour))));
}

function summarizeRings(rings) {
  const area = sum(rings.map(geometry2d.getSignedArea));
  return { area, ring_count: rings.length, hole_count: rings.filter(geometry2d.isPolygonClockwise).length };
}

function summarizeLines(lines) {
  const lengths = lines.flatMap((line) => line.slice(1).map((point, i) => vec2.distanceTo(line[i], point)));
  return { length: sum(lengths), line_count: lines.length };
}

function summarizeTriangles(indices: number[], points) {
  const triples = Array.from({ length: indices.length / 3 }, (_, i) => indices.slice(3 * i, 3 * i + 3));
  const area = sum(triples.map((triple) => geometry2d.getSignedArea(triple.map((index) => points[index]))));
  const sorted = triples.map((triple) => triple.toSorted((a, b) => a - b));
  return { area, triangle_count: triples.length, triangles: sorted.sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]) };
}

function summarizeAtlas({ points, size }, sizes) {
  const ends = points.map((point, i) => vec2.add(point, sizes[i]));
  points.forEach((point, i) => {
    expect(point.x >= 0 && point.y >= 0 && ends[i].x <= size.x && ends[i].y <= size.y).toBe(true);
    const overlaps = (other, j) =>
      j !== i && other.x < ends[i].x && point.x < ends[j].x && other.y < ends[i].y && point.y < ends[j].y;
    expect(points.filter(overlaps)).toEqual([]);
  });
  return { point_count: points.length };
}

function answerGeometry2D(name: string, args) {
  if (name.startsWith('offset')) {
    const [points, delta, join, end] = args;
    const named = [['square', 'round', 'miter'][join], ['polygon', 'joined', 'butt', 'square', 'round'][end]];
    return summarizeRings(geometry2d[name](points, delta, ...named));
  }
  const result = geometry2d[name](...args);
  if (name.endsWith('Polygons')) return summarizeRings(result);
  if (name.endsWith('WithPolygon')) return summarizeLines(result);
  if (name.startsWith('triangulate')) return summarizeTriangles(result, args[0]);
  return name === 'makeAtlas' ? summarizeAtlas(result, args[0]) : result;
}

function answerGeometry3D(name: string, args) {
  const result = geometry3d[name](...args);
  // An empty array is false in GDScript and true in JavaScript, so these give null for a miss.
  return /Sphere|Cylinder|Convex/.test(name) ? (result ?? []) : result;
}

describeShared("Godot's math", () => {
  testRecordedCases(
    'scalar.json',
    (_, name, args) => ({ ...math.portable, ...math, ...IN_THE_LANGUAGE })[name]?.(...args) ?? Math[name](...args),
  );
  testRecordedCases('vector2.json', (_, name, args) => math.vec2[name](...args.map((arg) => toVectors(arg))));
  testRecordedCases('vector3.json', (_, name, args) => math.vec3[name](...args.map((arg) => toVectors(arg))));
  testRecordedCases('transform.json', answerTransform);
  testRecordedCases('geometry.json', (owner, name, args) => {
    const answer = owner === 'geometry_2d' ? answerGeometry2D : answerGeometry3D;
    return answer(
      name,
      args.map((arg) => toVectors(arg)),
    );
  });
  testRecordedCases('curve.json', (owner, name, [curve, ...args]) => {
    const [dimensions, module] = owner === 'curve_2d' ? [2, math.curve2d] : [3, math.curve3d];
    return module[name](toCurve(dimensions, curve), ...args.map((arg) => toVectors(arg)));
  });
});
