// 100,000 followers with orientation, against three.js's getPointAt and getTangentAt on the same curves.
import { CatmullRomCurve3, CubicBezierCurve3, type Curve, CurvePath, Vector3 } from 'three';
import { addPath, addPathFollow, createWorld, step } from '../src/index.ts';
import { type Curve3D, createRandom, curve3d, randf, randfRange, range, TAU, vec3 } from '../src/math/index.ts';
import { alternate, printTable, type Side } from './measure.ts';

const FOLLOWERS = 100_000;
const CURVES = 10;
const POINTS_PER_CURVE = 8;
const DT = 1 / 60;
const ROUNDS = 30;
const BURST = 5;

const random = createRandom(1);
const toThree = ({ x, y, z }: { x: number; y: number; z: number }): Vector3 => new Vector3(x, y, z);

/** A ring about 100 m long that wanders in and out, and up and down. */
function wanderingRing(): Curve3D {
  const positions = range(POINTS_PER_CURVE).map((index) => {
    const onFirstAxis = vec3.create(randfRange(random, 10, 20), randfRange(random, -3, 3), 0);
    return vec3.rotated(onFirstAxis, vec3.UP, (TAU * index) / POINTS_PER_CURVE);
  });
  return curve3d.throughPoints(positions, { closed: true });
}

/** three.js's default spline is centripetal too, so this is the same curve. */
function asSpline({ points }: Curve3D): Curve<Vector3> {
  return new CatmullRomCurve3(
    points.map(({ position }) => toThree(position)),
    true,
  );
}

function asBezierPath({ points }: Curve3D): Curve<Vector3> {
  const path = new CurvePath<Vector3>();
  points.forEach((from, index) => {
    const to = points[(index + 1) % points.length];
    const controls = [from.position, vec3.add(from.position, from.out), vec3.add(to.position, to.in), to.position];
    path.add(new CubicBezierCurve3(...controls.map(toThree)));
  });
  return path;
}

const curves = range(CURVES).map(wanderingRing);
const followers = range(FOLLOWERS).map((index) => ({
  curve: Math.floor((index * CURVES) / FOLLOWERS),
  progressRatio: randf(random),
  speed: randfRange(random, 1, 3),
}));

function wayfolkSide(): Side {
  const world = createWorld({ capacity: FOLLOWERS + CURVES, up: 'y' });
  const paths = curves.map((curve) => addPath(world, { curve }));
  for (const { curve, ...settings } of followers) addPathFollow(world, { path: paths[curve], ...settings });
  return { name: 'Wayfolk, a whole step', run: () => step(world, DT) };
}

/** As lean as three.js allows: typed arrays, reused vectors, and a tangent rather than a whole rotation. */
function threeSide(name: string, convert: (curve: Curve3D) => Curve<Vector3>): Side {
  const converted = curves.map(convert);
  const curveOf = Uint8Array.from(followers, ({ curve }) => curve);
  const ratios = Float64Array.from(followers, ({ progressRatio }) => progressRatio);
  const rates = Float64Array.from(followers, ({ curve, speed }) => speed / converted[curve].getLength());
  const poses = new Float64Array(6 * FOLLOWERS);
  const target = new Vector3();
  const run = (): void => {
    for (let index = 0; index < FOLLOWERS; index++) {
      ratios[index] = (ratios[index] + rates[index] * DT) % 1;
      converted[curveOf[index]].getPointAt(ratios[index], target).toArray(poses, 6 * index);
      converted[curveOf[index]].getTangentAt(ratios[index], target).toArray(poses, 6 * index + 3);
    }
  };
  return { name, run };
}

const sides = [wayfolkSide(), threeSide('three.js CatmullRomCurve3', asSpline), threeSide('three.js CurvePath', asBezierPath)];
alternate(sides, BURST);
const times = alternate(sides, ROUNDS, BURST);
printTable(
  `${FOLLOWERS.toLocaleString('en')} followers on ${CURVES} closed 3D curves (target: 5 times as fast as three.js)`,
  sides.map(({ name }, index) => ({ side: name, 'ms a step': times[index], 'times slower': times[index] / times[0] })),
);
