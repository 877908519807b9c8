// How soon a crowd has new routes, and what the steps take meanwhile. The calls that set the goals count toward the next step.
import * as wayfolk from '../src/index.ts';
import { BLOCK, rectangle, type Scene, type Spot, STREET, scaled, town } from './crowds/scenes.ts';
import { type WayfolkCrowd, warmUp, wayfolkCrowd } from './crowds/wayfolk.ts';
import { mean, median, printTable, time, timeInTurns } from './measure.ts';

const ROUNDS = 5;
const STEADY_STEPS = 20;
const MAX_STEPS = 2000;
/** So many of a crowd's routes are compared with the shortest. */
const SAMPLE = 1000;

type Row = Record<string, number>;

/** Makes a change, and steps until nobody waits for a route. */
function afterChange(crowd: WayfolkCrowd, change: () => void): Row {
  const steady = mean(Array.from({ length: STEADY_STEPS }, () => time(crowd.run)));
  const busy = [time(change) + time(crowd.run)];
  while (busy.length < MAX_STEPS && wayfolk.getPlanningInfo(crowd.world).waiting > 0) busy.push(time(crowd.run));
  return {
    'steady ms': steady,
    steps: busy.length,
    'mean ms': mean(busy),
    'slowest, in steady steps': Math.max(...busy) / steady,
  };
}

const medians = (rows: readonly Row[]): Row =>
  Object.fromEntries(Object.keys(rows[0]).map((key) => [key, median(rows.map((row) => row[key]))]));

function retarget({ world, agents }: WayfolkCrowd, { targets }: Scene, round: number): void {
  for (let index = 0; index < agents.length; index++)
    wayfolk.setTarget(world, agents[index], targets[(index + round) % agents.length]);
}

function excessOf({ world, agents }: WayfolkCrowd, { agent: { radius } }: Scene): Row {
  const shares = agents.slice(0, SAMPLE).flatMap((agent) => {
    const { points, length } = wayfolk.getCurrentNavigationPath(world, agent);
    return length > 0
      ? 100 * (length / wayfolk.findPath(world, points[0], points[points.length - 1], { radius }).length - 1)
      : [];
  });
  return { '% long, mean': mean(shares), '% long, worst': Math.max(...shares) };
}

function newTargets(): void {
  const rows = [town(scaled(10_000), 12), town(scaled(100_000), 38)].map((scene) => {
    const crowd = warmUp(wayfolkCrowd(scene));
    const length = scene.positions.length > scaled(10_000) ? 3 : ROUNDS;
    const rounds = Array.from({ length }, (_, round) => afterChange(crowd, () => retarget(crowd, scene, round + 1)));
    return {
      agents: crowd.agents.length,
      blocks: scene.floor?.blocked.length ?? 0,
      ...medians(rounds),
      ...excessOf(crowd, scene),
    };
  });
  printTable('Everyone in a town gets a new, different target', rows);
}

function gate(): void {
  const blocks = 10;
  const scene = town(scaled(5000), blocks);
  const rounds = Array.from({ length: ROUNDS }, () => {
    const crowd = wayfolkCrowd(scene);
    // A wall across the town, with a gate in the middle street and a gap at each end.
    const [x, middle] = [BLOCK * 4.5 + STREET / 2, (BLOCK * blocks) / 2];
    const wall = (from: number, to: number): number =>
      wayfolk.addObstacle(crowd.world, { vertices: rectangle(x, from, x + 1, to), carve: true });
    wall(BLOCK / 2, middle - BLOCK / 4);
    wall(middle + BLOCK / 2, BLOCK * blocks - BLOCK / 4);
    return afterChange(warmUp(crowd), () => wall(middle - BLOCK / 4, middle + BLOCK / 2));
  });
  printTable(`The main gate of a town shuts on ${scaled(5000)} agents`, [medians(rounds)]);
}

function chase(): void {
  const scene = town(scaled(10_000), 12);
  const start = [6 * BLOCK + STREET / 2, STREET / 2];
  const [fixed, chasing] = [0, 1].map(() => wayfolkCrowd({ ...scene, targets: scene.targets.map(() => [start[0], start[1]]) }));
  const player = wayfolk.addNode(chasing.world, { position: start });
  for (const agent of chasing.agents) wayfolk.setTargetEntity(chasing.world, agent, player);
  const run = (): void => {
    chasing.world.components.Transform.y[player] += 5 * scene.timeStep;
    chasing.run();
  };
  const sides = [warmUp(fixed), { ...warmUp(chasing), run }];
  const [still, moving] = timeInTurns(sides, 600, 10).map(mean);
  printTable(`${scaled(10_000)} agents chase a player who runs at 5 m/s`, [
    { 'fixed target, mean ms': still, 'chase, mean ms': moving, ratio: moving / still },
  ]);
}

function congestion(): void {
  const scene = town(scaled(5000), 10);
  const horde = { ...scene, targets: scene.targets.map((): Spot => [5 * BLOCK + STREET / 2, 5 * BLOCK + STREET / 2]) };
  const sides = [0, 1].map((congestionWeight) =>
    warmUp(wayfolkCrowd({ ...horde, agent: { ...scene.agent, congestionWeight } }), 200),
  );
  const [plain, weighing] = timeInTurns(sides, 300, 15).map(mean);
  printTable(`A horde of ${scaled(5000)} minds queues`, [
    { 'weight 0, mean ms': plain, 'weight 1, mean ms': weighing, ratio: weighing / plain },
  ]);
}

async function planOnThreads(scene: Scene, length: number): Promise<Record<string, number | string>> {
  const crowds = [0, 1].map(() => warmUp(wayfolkCrowd(scene)));
  await wayfolk.startThreads(crowds[1].world, 2);
  const planAll = (crowd: WayfolkCrowd, round: number): number => {
    wayfolk.setPlanningBudget(crowd.world, Infinity);
    const row = afterChange(crowd, () => retarget(crowd, scene, round + 1));
    return row.steps * (row['mean ms'] - row['steady ms']);
  };
  const rounds = Array.from({ length }, (_, round) => ({
    one: planAll(crowds[0], round),
    two: planAll(crowds[1], round),
  }));
  const { one, two } = medians(rounds);
  const isSame = wayfolk.hashWorld(crowds[0].world) === wayfolk.hashWorld(crowds[1].world);
  wayfolk.stopThreads(crowds[1].world);
  const hash = isSame ? 'same' : 'DIFFERENT';
  return { agents: scene.positions.length, 'one thread, ms': one, 'two threads, ms': two, 'times as fast': one / two, hash };
}

async function threads(): Promise<void> {
  const small = await planOnThreads(town(scaled(10_000), 12), 2 * ROUNDS - 1);
  printTable("Planning everyone's routes at once", [small, await planOnThreads(town(scaled(100_000), 38), 3)]);
}

const parts = { newTargets, gate, chase, congestion, threads };
for (const [name, part] of Object.entries(parts)) if (name.includes(process.env.BENCH_PART ?? '')) await part();
