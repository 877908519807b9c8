import { readGround } from '../../components/ground.ts';
import { isTargetReachable } from '../../world/navigation/index.ts';
import { hashWorld } from '../../world/runtime/index.ts';
import { tidyTime } from '../measure/frame.ts';
import type { Measurements } from '../measure/meter.ts';
import { type Spread, spreadOf } from '../measure/statistics.ts';
import type { Run, Walker } from './state.ts';

/** What became of one agent. Times are in seconds from the start of the run, and null where it has not got that far. */
export interface AgentRecord {
  id: number;
  group: string;
  radius: number;
  maxSpeed: number;
  appearedAt: number;
  setOffAt: number | null;
  arrivedAt: number | null;
  /** From setting off to arriving, with the waits of its journey. */
  travelTime: number | null;
  exit: string | null;
}

/** An agent that is getting nowhere, and where it stands on the two ground axes. */
export interface StuckAgent {
  id: number;
  group: string;
  x: number;
  y: number;
  /** `no-route`: the map has no way to its goal for its body. `blocked`: there is one, but it makes no headway. */
  reason: 'no-route' | 'blocked';
  since: number;
}

/** How some agents have fared. */
export interface Outcome {
  agents: number;
  /** Left by an exit, or reached their target or the crowd round it. */
  arrived: number;
  /** When the last of those did. */
  lastArrival: number | null;
  travelTime: Spread | null;
}

/** The results of a run so far. All but `stepMs` are the same each time. */
export interface RunSummary extends Outcome, Measurements {
  name: string;
  seed: number;
  /** Simulated seconds. */
  time: number;
  steps: number;
  ended: 'settled' | 'duration' | null;
  /** Of the world as it is now. */
  hash: string;
  /** The median of the milliseconds that a step of the world took. */
  stepMs: number;
  /** How many have yet to appear. */
  pending: number;
  stuck: StuckAgent[];
  /** How many left by each exit. */
  exits: Record<string, number>;
  groups: (Outcome & { name: string })[];
  warnings: string[];
}

function recordOf({ id, group, member, appearedAt, setOffAt, arrivedAt, exit }: Walker): AgentRecord {
  return {
    id,
    group: group.name,
    radius: member.drawn.radius,
    maxSpeed: member.drawn.maxSpeed,
    appearedAt,
    setOffAt: setOffAt ?? null,
    arrivedAt: arrivedAt ?? null,
    travelTime: arrivedAt === undefined || setOffAt === undefined ? null : tidyTime(arrivedAt - setOffAt),
    exit: exit ?? null,
  };
}

/** A record for each agent that has appeared, by id. */
export function getAgentRecords(run: Run): AgentRecord[] {
  return run.state.walkers.map(recordOf);
}

function outcomeOf(agents: number, walkers: readonly Walker[]): Outcome {
  const arrivals = walkers.flatMap(({ arrivedAt }) => arrivedAt ?? []);
  const travelTime = spreadOf(walkers.flatMap((walker) => recordOf(walker).travelTime ?? []));
  return { agents, arrived: arrivals.length, lastArrival: spreadOf(arrivals)?.max ?? null, travelTime };
}

function stuckAgents({ world, state }: Run): StuckAgent[] {
  return state.present.flatMap(({ id, group, body: { entity }, phase, stuckSince: since }) => {
    if (phase !== 'walking' || since === undefined) return [];
    const { x, y } = readGround(world.ground.position, entity);
    return { id, group: group.name, x, y, reason: isTargetReachable(world, entity) ? 'blocked' : 'no-route', since };
  });
}

function exitUse({ scenario, state }: Run): Record<string, number> {
  const counts = new Map(Object.keys(scenario.definition.exits).map((name) => [name, 0]));
  for (const { exit } of state.walkers) if (exit !== undefined) counts.set(exit, (counts.get(exit) ?? 0) + 1);
  return Object.fromEntries(counts);
}

/** The results of a run, at its end or at any time before. */
export function summarizeRun(run: Run): RunSummary {
  const { walkers, groups, steps, stepTimes, meter } = run.state;
  return {
    name: run.scenario.name,
    seed: run.seed,
    ...outcomeOf(run.agents, walkers),
    time: run.time,
    steps,
    ended: run.ended ?? null,
    hash: hashWorld(run.world),
    stepMs: spreadOf(stepTimes)?.median ?? 0,
    pending: run.agents - walkers.length,
    stuck: stuckAgents(run),
    exits: exitUse(run),
    groups: groups.map((group) => {
      const own = walkers.filter((walker) => walker.group === group);
      return { name: group.name, ...outcomeOf(group.members.length, own) };
    }),
    ...(meter?.results() ?? { lines: {}, areas: {} }),
    warnings: [...run.warnings],
  };
}
