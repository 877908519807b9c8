import { expect, test } from 'vitest';
import * as wayfolk from '../../../src/index.ts';
import { movePlan, seededNumbers } from '../../support/floor-plans.ts';
import { addSlab, distanceFrom, positionOf, run } from '../../support/navigation.ts';
import { box, currentMesh, currentSurface, NONE } from '../../support/surfaces.ts';

const SEEDS = Array.from({ length: Number(process.env.WAYFOLK_SEEDS ?? 4) }, (_, seed) => seed);
const SPACING = 0.25;

/** A floor with walls, and with turned patches of mud and road on it. */
function patchwork(next: () => number) {
  const world = wayfolk.createWorld({ capacity: 64 });
  const patch = (width: number, length: number) =>
    movePlan({ walkable: [box(0, width, 0, length)], blocked: [] }, 6 * next(), [6 + 18 * next(), 6 + 18 * next()]).walkable[0];
  wayfolk.addRegion(world, { walkable: [box(0, 30, 0, 30)], blocked: [patch(1, 6), patch(2, 4), patch(1, 6)] });
  for (const travelCost of [3, 0.4, 1.5, 8]) wayfolk.addRegion(world, { walkable: [patch(2 + 4 * next(), 6)], travelCost });
  return world;
}

/** The cost from a place to each of some others, by Dijkstra's algorithm over points closely spaced along all portals. */
function cheapestCosts(world: wayfolk.World, start: wayfolk.Vector3, goals: wayfolk.Vector3[]) {
  const { mesh, polygons, costs, edgeX, edgeY, edgeNext, edgeTwin, edgePolygon } = currentSurface(world);
  const nodes = [];
  const nodesIn = polygons.map(() => []);
  const add = (x: number, y: number, within: number[]) => {
    const node = { x, y, within, cost: Infinity, jumps: [] };
    for (const list of [nodes, ...within.map((polygon) => nodesIn[polygon])]) list.push(node);
    return node;
  };
  const addPlace = ({ x, y }) => add(x, y, [polygons.indexOf(mesh.locate({ x, y, height: 0 }).polygon)]);
  edgeTwin.forEach((twin, edge) => {
    if (twin === NONE || twin < edge) return;
    const [dx, dy] = [edgeX[edgeNext[edge]] - edgeX[edge], edgeY[edgeNext[edge]] - edgeY[edge]];
    const count = Math.ceil(Math.hypot(dx, dy) / SPACING);
    for (let at = 0; at <= count; at++)
      add(edgeX[edge] + (dx * at) / count, edgeY[edge] + (dy * at) / count, [edgePolygon[edge], edgePolygon[twin]]);
  });
  for (const { starts, ends, travelCost } of mesh.links.landed) {
    const [from, to] = [starts[0], ends[0]].map(addPlace);
    from.jumps.push([to, travelCost]);
    to.jumps.push([from, travelCost]);
  }
  const ends = goals.map(addPlace);
  addPlace(start).cost = 0;
  while (nodes.length > 0) {
    const [node] = nodes.splice(nodes.indexOf(nodes.reduce((best, other) => (other.cost < best.cost ? other : best))), 1);
    const reach = (other, rate: number) => {
      other.cost = Math.min(other.cost, node.cost + rate * Math.sqrt((other.x - node.x) ** 2 + (other.y - node.y) ** 2));
    };
    for (const polygon of node.within) for (const other of nodesIn[polygon]) reach(other, costs[polygon].travelCost);
    for (const [other, rate] of node.jumps) reach(other, rate);
  }
  return ends.map(({ cost }) => cost);
}

// On the last two floors the cheapest paths run along the edges of patches.
test.each([...SEEDS, 12, 37])('with costs and links, paths are within a fiftieth of the cheapest (%i)', (seed) => {
  const next = seededNumbers(seed);
  const world = patchwork(next);
  const spot = () => wayfolk.getClosestPoint(world, [30 * next(), 30 * next()]).point;
  for (let link = 0; link < 2; link++) wayfolk.addLink(world, { startPosition: spot(), endPosition: spot(), travelCost: 0.8 });
  const [start, ...goals] = Array.from({ length: 40 }, spot);
  for (const [index, cheapest] of cheapestCosts(world, start, goals).entries()) {
    const { cost } = wayfolk.findPath(world, start, goals[index]);
    expect(cost).toBeLessThan(1.02 * cheapest);
    // The search over points is itself a little long at each portal.
    expect(cost).toBeGreaterThan(0.99 * cheapest - 2 * SPACING);
  }
});

test('an agent that comes to stand on a vertex between turned patches walks on', () => {
  const world = wayfolk.createWorld({ capacity: 8 });
  wayfolk.addRegion(world, { walkable: [box(0, 20, 0, 20)] });
  wayfolk.addRegion(world, { walkable: [box(0, 4, 0, 5)], position: [8, 8], rotation: 0.3, travelCost: 3 });
  wayfolk.addRegion(world, { walkable: [box(0, 4, 0, 8)], position: [10, 5], rotation: -0.4, travelCost: 3 });
  const agent = wayfolk.addAgent(world, { position: [19, 16], target: [4, 2] });
  expect(run(world, 60, () => wayfolk.isTargetReached(world, agent), 0.1)).toBeLessThan(22);
});

// On the last two floors an agent follows a wall to a target at its very end.
test.each([...SEEDS, 27, 108])('all trips over turned patches end at their targets, also from and to vertices (%i)', (seed) => {
  const next = seededNumbers(seed);
  const world = patchwork(next);
  const { edgeX, edgeY } = currentSurface(world, 0.25);
  const spot = (edge = Math.floor(next() * edgeX.length)) =>
    next() < 0.5 ? { x: edgeX[edge], y: edgeY[edge] } : wayfolk.getRandomPoint(world, { radius: 0.25 });
  const agents = Array.from({ length: 50 }, () =>
    wayfolk.addAgent(world, { radius: 0.25, maxSpeed: 3, avoidanceEnabled: false }),
  );
  for (let round = 0; round < 10; round++) {
    const trips = agents.map((agent) => ({ agent, from: spot(), to: spot() }));
    for (const { agent, from, to } of trips) {
      wayfolk.teleport(world, agent, from);
      wayfolk.setTarget(world, agent, to);
    }
    run(world, 40, () => agents.every((agent) => wayfolk.isNavigationFinished(world, agent)), 0.1);
    const isLost = ({ agent }) =>
      !wayfolk.isNavigationFinished(world, agent) ||
      wayfolk.isTargetReached(world, agent) !== wayfolk.isTargetReachable(world, agent);
    expect(trips.filter(isLost)).toEqual([]);
  }
});

test('`maxSpeed` holds along a slope', () => {
  const world = wayfolk.createWorld({ capacity: 8 });
  const rise = 10 * Math.tan((35 * Math.PI) / 180);
  const vertices = box(0, 10, 0, 2).map(([x, y]) => [x, y, (rise * x) / 10]);
  wayfolk.addRegion(world, { mesh: wayfolk.createNavMesh({ vertices, polygons: [[0, 1, 2, 3]] }) });
  addSlab(world, [10, 14, 0, 2], { position: [0, 0, rise] });
  const agent = wayfolk.addAgent(world, { position: [0, 1, 0], target: [13, 1, rise], maxSpeed: 1.2 });
  const seconds = run(world, 20, () => distanceFrom(world, agent, [0, 1]) >= 10);
  expect(Math.abs(seconds - Math.hypot(10, rise) / 1.2)).toBeLessThan(0.1);
});

// On the last two floors a route turns sharply onto the edge of a patch.
test.each([...SEEDS, 6, 17])('agents pay about what their paths cost, and so walk round dear ground (%i)', (seed) => {
  const next = seededNumbers(seed);
  const world = patchwork(next);
  const mesh = currentMesh(world, 0.25);
  const spot = () => wayfolk.getRandomPoint(world, { radius: 0.25 });
  const trips = Array.from({ length: 30 }, () => {
    const [position, target] = [spot(), spot()];
    const agent = wayfolk.addAgent(world, { position, target, radius: 0.25, maxSpeed: 2, avoidanceEnabled: false });
    return { agent, position, paid: 0, cost: wayfolk.findPath(world, position, target, { radius: 0.25 }).cost };
  });
  const pay = () => {
    for (const trip of trips) {
      const { x, y } = positionOf(world, trip.agent);
      const rateAt = (dx: number, dy: number) =>
        mesh.costsOf(mesh.locate({ x: x + dx, y: y + dy, height: 0 }).polygon).travelCost;
      // A route may run along the very edge of dear ground.
      const rate = Math.min(rateAt(0.1, 0), rateAt(-0.1, 0), rateAt(0, 0.1), rateAt(0, -0.1));
      trip.paid += rate * Math.hypot(x - trip.position.x, y - trip.position.y);
      trip.position = positionOf(world, trip.agent);
    }
    return trips.every(({ agent }) => wayfolk.isNavigationFinished(world, agent));
  };
  expect(run(world, 40, pay, 0.05)).toBeLessThan(40);
  expect(trips.filter(({ paid, cost }) => paid > 1.1 * cost + 0.5)).toEqual([]);
});
