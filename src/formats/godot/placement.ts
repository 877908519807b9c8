import * as bases from '../../math/basis.ts';
import { MAX_COORDINATE } from '../../math/point.ts';
import * as quat from '../../math/quat.ts';
import * as transform2d from '../../math/transform2d.ts';
import * as transform3d from '../../math/transform3d.ts';
import type { Basis, Quaternion, Transform2D, Transform3D, Vector3 } from '../../math/types.ts';
import * as vec3 from '../../math/vec3.ts';
import { type Dimension, dimensionOf, isPlaceless } from './node-types.ts';
import type { Section } from './section.ts';

/** A node's place in its parent's coordinates, in the parts that Wayfolk keeps. 2D lies in the plane of x and y. */
interface LocalPose {
  readonly position: Vector3;
  readonly rotation: Quaternion;
  readonly scale: Vector3;
  /** Whether a scale of zero has flattened it. It then counts as not turned or scaled. */
  readonly isFlat: boolean;
}

/** Where a node is. */
export interface Placement extends LocalPose {
  /** Its global transform in Godot, and the one that its children are placed from there. */
  readonly global: Transform3D;
  readonly forChildren: Transform3D;
  /** The global transform that its pose and those above it come to. */
  readonly posed: Transform3D;
  /** What is then missing, such as a skew. It goes into the node's geometry. */
  readonly shear?: Basis;
}

const PLACE_KEYS = ['transform', 'position', 'translation', 'rotation', 'rotation_degrees', 'scale', 'skew'];
const RADIANS_PER_DEGREE = Math.PI / 180;
/** Files hold six digits, so that a plain rotation shows a shear of about 1e-6. */
const LEAST_SHEAR = 1e-4;
const LEAST_SCALE = 1e-6;
const MOST_SCALE = 1e9;

/** Places a node under its parent. One with no place of its own, or of the other dimension, sits where its parent is. */
export function placeNode(node: Section, dimension: Dimension, parent: Placement | undefined): Placement {
  const { IDENTITY } = transform3d;
  const above = parent?.posed ?? IDENTITY;
  if (isPlaceless(node) || (dimensionOf(node) ?? dimension) !== dimension)
    return { ...restingPose(), global: above, forChildren: IDENTITY, posed: above };
  const local = dimension === 3 ? localInSpace(node) : toSpace(localInPlane(node));
  const standsAlone = node.flag('top_level', false) || node.type === 'CanvasLayer';
  const base = parent && !standsAlone ? parent.forChildren : IDENTITY;
  const global = transform3d.multiply(base, local);
  // The usual case is kept apart, so that the file's numbers come through without rounding.
  const isDirect = !parent || (base === parent.global && !parent.shear);
  const relative = isDirect ? local : transform3d.multiply(transform3d.affineInverse(above), global);
  if (!isWithinRange(global) || !isWithinRange(relative))
    throw node.error(node.nameOf('transform', 'scale', 'position'), 'the node comes to lie beyond 1e12, or to a scale above 1e9');
  const pose = isFlat(global.basis)
    ? { ...restingPose(), position: relative.origin, isFlat: true }
    : decompose(relative, dimension, dimension === 2 && node.vector2('scale', 1).x < 0);
  const turned = bases.multiply(bases.fromQuaternion(pose.rotation), bases.fromScale(pose.scale));
  const posed = transform3d.multiply(above, { basis: turned, origin: pose.position });
  return { ...pose, global, forChildren: global, posed, shear: shearBetween(posed.basis, global.basis) };
}

/** The property that puts the node nowhere, as a tool script or a bone does once it has divided by zero. */
export function findLostPlace(node: Section): string | undefined {
  return PLACE_KEYS.find((key) => {
    const value = node.value(key);
    return value instanceof Float64Array ? !value.every(Number.isFinite) : typeof value === 'number' && !Number.isFinite(value);
  });
}

/** Takes a point of the node's geometry to where it must be under the node's rotation and scale alone. */
export function applyShear({ shear }: Placement, point: Vector3): Vector3 {
  return shear ? bases.xform(shear, point) : point;
}

export function toPlane({ basis: { x, y }, origin }: Transform3D): Transform2D {
  return transform2d.create(x, y, origin);
}

/** A `Transform2D` property. */
export function readTransform2D(section: Section, key: string): Transform2D {
  const [xx, xy, yx, yy, x, y] = section.tuple(key, [1, 0, 0, 1, 0, 0]);
  return { x: { x: xx, y: xy }, y: { x: yx, y: yy }, origin: { x, y } };
}

/** A vector property of either dimension. */
export function readVector(section: Section, key: string, dimension: Dimension, fallback = 0): Vector3 {
  const [x, y, z = fallback] = section.tuple(key, new Array(dimension).fill(fallback));
  return { x, y, z };
}

function localInPlane(node: Section): Transform2D {
  if (node.has('transform')) return readTransform2D(node, 'transform');
  // A Control's corner is given by its offsets. Its anchors need the size of the window, and are left out.
  const corner = {
    x: node.number(node.nameOf('offset_left', 'margin_left'), 0),
    y: node.number(node.nameOf('offset_top', 'margin_top'), 0),
  };
  const position = node.has('position') ? node.vector2('position') : corner;
  const rotation = node.number('rotation', node.number('rotation_degrees', 0) * RADIANS_PER_DEGREE);
  return transform2d.fromRotationScaleSkewPosition(rotation, node.vector2('scale', 1), node.number('skew', 0), position);
}

function localInSpace(node: Section): Transform3D {
  if (node.has('transform')) {
    // The file lists the basis row by row.
    const [xx, yx, zx, xy, yy, zy, xz, yz, zz, x, y, z] = node.tuple('transform', new Array(12).fill(0));
    return { basis: { x: { x: xx, y: xy, z: xz }, y: { x: yx, y: yy, z: yz }, z: { x: zx, y: zy, z: zz } }, origin: { x, y, z } };
  }
  const unit = node.has('rotation') ? 1 : RADIANS_PER_DEGREE;
  const { x, y, z } = readVector(node, node.nameOf('rotation', 'rotation_degrees'), 3);
  const turn = bases.fromEuler({ x: x * unit, y: y * unit, z: z * unit });
  const basis = bases.multiply(turn, bases.fromScale(readVector(node, 'scale', 3, 1)));
  return { basis, origin: readVector(node, node.nameOf('position', 'translation'), 3) };
}

function toSpace({ x, y, origin }: Transform2D): Transform3D {
  return transform3d.create({ x: { ...x, z: 0 }, y: { ...y, z: 0 }, z: vec3.BACK }, { ...origin, z: 0 });
}

function axisLengths({ x, y, z }: Basis): number[] {
  return [x, y, z].map((axis) => vec3.length(axis));
}

function isWithinRange({ basis, origin }: Transform3D): boolean {
  return vec3.length(origin) <= MAX_COORDINATE && Math.max(...axisLengths(basis)) <= MOST_SCALE;
}

function isFlat(basis: Basis): boolean {
  const [x, y, z] = axisLengths(basis);
  return Math.min(x, y, z) < LEAST_SCALE || Math.abs(bases.determinant(basis)) < LEAST_SCALE * x * y * z;
}

function restingPose(): LocalPose {
  return { position: vec3.create(), rotation: quat.create(), scale: vec3.create(1, 1, 1), isFlat: false };
}

/** A matrix cannot tell a mirrored x from a mirrored y and half a turn, so the file's own scale decides. */
function decompose(transform: Transform3D, dimension: Dimension, mirrorsX: boolean): LocalPose {
  const { basis, origin } = transform;
  const rest = { position: { ...origin }, isFlat: false };
  if (dimension === 3) return { ...rest, rotation: bases.getRotationQuaternion(basis), scale: bases.getScale(basis) };
  const sign = mirrorsX ? -1 : 1;
  const plane = transform2d.scaledLocal(toPlane(transform), { x: sign, y: 1 });
  const { x, y } = transform2d.getScale(plane);
  const rotation = quat.fromAxisAngle(vec3.BACK, transform2d.getRotation(plane));
  return { ...rest, rotation, scale: { x: sign * x, y, z: 1 } };
}

function shearBetween(posed: Basis, wanted: Basis): Basis | undefined {
  const rest = bases.multiply(bases.inverse(posed), wanted);
  const isSheared = (['x', 'y', 'z'] as const).some((axis) => vec3.distanceTo(rest[axis], bases.IDENTITY[axis]) > LEAST_SHEAR);
  return isSheared ? rest : undefined;
}
