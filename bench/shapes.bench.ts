// Crowds that defeat a plain grid. Four times the agents should cost about four times as much; sixteen would be quadratic.
import { addAgent } from '../src/index.ts';
import { openField, type Scene, type Spot, scaled } from './crowds/scenes.ts';
import { type WayfolkCrowd, warmUp, wayfolkCrowd } from './crowds/wayfolk.ts';
import { alternate, printTable } from './measure.ts';

const GIANT_RADIUS = 25;

function moved(scene: Scene, move: (spot: Spot, index: number) => Spot): Scene {
  return { ...scene, positions: scene.positions.map(move), targets: scene.targets.map(move) };
}

/** All start and want to stay within a square of this size, however many they are. */
function heap(count: number, size: number): WayfolkCrowd {
  const shrink = size / Math.sqrt(count);
  return wayfolkCrowd(moved(openField(count), ([x, y]) => [x * shrink, y * shrink]));
}

function farApart(count: number): WayfolkCrowd {
  const half = openField(Math.ceil(count / 2));
  const twice = { ...half, positions: [...half.positions, ...half.positions], targets: [...half.targets, ...half.targets] };
  const offset = 10_000 / Math.SQRT2;
  return wayfolkCrowd(moved(twice, ([x, y], index) => (index < half.positions.length ? [x, y] : [x + offset, y + offset])));
}

function withGiant(count: number): WayfolkCrowd {
  const crowd = wayfolkCrowd(openField(count));
  const middle = Math.sqrt(count) / 2;
  addAgent(crowd.world, { radius: GIANT_RADIUS, position: [-GIANT_RADIUS, middle], target: [2 * middle, middle] });
  return crowd;
}

function farSighted(count: number): WayfolkCrowd {
  const scene = openField(count);
  return wayfolkCrowd({ ...scene, agent: { ...scene.agent, neighborDistance: 100 * scene.agent.radius } });
}

function resting(count: number): WayfolkCrowd {
  const scene = openField(count);
  return wayfolkCrowd({ ...scene, targets: scene.positions });
}

const SHAPES: Record<string, (count: number) => WayfolkCrowd> = {
  'open field': (count) => wayfolkCrowd(openField(count)),
  'one heap, 2 m across': (count) => heap(count, 2),
  'all on one spot': (count) => heap(count, 0),
  'two crowds 10 km apart': farApart,
  'one giant of 100 radii': withGiant,
  'neighborDistance of 100 radii': farSighted,
  'everyone at rest': resting,
};

const counts = [10_000, 40_000].map(scaled);
const rows = Object.entries(SHAPES).map(([shape, make]) => {
  const crowds = counts.map(make);
  // A heap is at its worst before it has spread.
  const first = alternate(crowds, 3);
  const [small, large] = alternate(
    crowds.map((crowd) => warmUp(crowd, 10)),
    30,
    10,
  );
  return {
    shape,
    [`ms at ${counts[0]}`]: small,
    [`ms at ${counts[1]}`]: large,
    growth: large / small,
    [`first steps, ms at ${counts[0]}`]: first[0],
    'their growth': first[1] / first[0],
  };
});
printTable('Hard shapes, median step', rows);
