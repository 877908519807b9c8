// What a run notes of its building as it goes: who is on which storey and stair, who waits where, and when doors are shut.
import { phaseOf, RIDING } from '../../buildings/facility.ts';
import { midlineOf, regionUnder, type Slope } from '../../buildings/stairs.ts';
import { signedArea } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { distanceBetween } from '../../navigation/mesh/ring.ts';
import { on } from '../../world/tree/index.ts';
import { slopeOf } from '../file/floors.ts';
import type { DensityMap } from '../measure/density-gauge.ts';
import { Intervals } from '../measure/intervals.ts';
import { type LevelOfService, levelOfService } from '../measure/level-of-service.ts';
import { flowOf } from '../measure/line-gauge.ts';
import { type Spread, spreadOf } from '../measure/statistics.ts';
import type { Deck } from './heights.ts';
import type { Run, Walker } from './state.ts';

/** One storey over a run. */
export interface StoreyResult {
  height: number;
  /** How many appeared on it. */
  agents: number;
  /** When the last person stepped off it, onto a stair, into a lift or out by an exit. Null while anybody is on it. */
  clearedAt: number | null;
  /** With a density map: its highest value, and Fruin's level for a walkway at that. */
  maxDensity?: number;
  levelOfService?: LevelOfService | null;
  densityMap?: DensityMap;
}

/** Those who entered a gate, or got into a lift. */
export interface QueueResult {
  count: number;
  /** Persons a second, from the first to the last. */
  flow: number | null;
  /** Seconds lost in the queue. */
  wait: Spread | null;
  times: number[];
}

/** Those who passed the middle of a stair, or got on an escalator. Only an escalator has a `wait`. */
export interface StairResult extends QueueResult {
  up: number;
  down: number;
  /** The flow over its width. */
  specificFlow: number | null;
  /** The highest mean of one `interval`, over its area as seen from above, and Fruin's level for a stairway at that. */
  maxDensity: number | null;
  levelOfService: LevelOfService | null;
}

export interface DoorResult {
  /** When it was shut and when it opened again, or null if it has not. */
  closed: [from: number, until: number | null][];
}

export interface BuildingResults {
  storeys: Record<string, StoreyResult>;
  stairs: Record<string, StairResult>;
  gates: Record<string, QueueResult>;
  lifts: Record<string, QueueResult>;
  doors: Record<string, DoorResult>;
}

interface Tally {
  readonly times: number[];
  readonly waits: number[];
}

interface StairTally extends Tally {
  readonly region: number;
  readonly midline: readonly [Vector2, Vector2];
  readonly area: number;
  up: number;
  /** Seconds spent on it by all in the open interval. */
  presentTime: number;
  maxDensity: number;
}

/** Below this share of its free speed a person is in a jam, unless the scenario says otherwise. */
export const JAM_FACTOR = 0.25;

function queueResult({ times, waits }: Tally): QueueResult {
  return { count: times.length, flow: flowOf(times), wait: spreadOf(waits), times: [...times] };
}

export class BuildingLog {
  readonly #run: Run;
  /** By entity. The gates of one door share a tally. */
  readonly #tallies = new Map<number, Tally>();
  readonly #stairs = new Map<number, StairTally>();
  readonly #decks: Map<Deck, { agents: number; present: number; clearedAt: number }>;
  readonly #intervals: Intervals;
  /** Whether somebody can get off a storey without a change of height: by a level ramp, or to one that adjoins it. */
  readonly #hasLevelWays: boolean;

  constructor(run: Run) {
    const { world, scenario, state } = run;
    const { stairs, lifts, gates } = state.fittings;
    this.#run = run;
    this.#decks = new Map(state.heights.decks.map((deck) => [deck, { agents: 0, present: 0, clearedAt: 0 }]));
    this.#intervals = new Intervals(scenario.definition.measurements.interval);
    const isLevel = ([a, , c]: Slope): boolean => a.height === c.height;
    this.#hasLevelWays =
      Object.values(scenario.definition.stairs).some((stair) => isLevel(slopeOf(world.up, stair))) ||
      state.heights.hasAdjoiningDecks;
    for (const [name, id] of stairs) {
      const slope = slopeOf(world.up, scenario.definition.stairs[name]);
      const tally = {
        times: [],
        waits: [],
        region: id,
        midline: midlineOf(slope),
        area: signedArea(slope),
        up: 0,
        presentTime: 0,
        maxDensity: 0,
      };
      this.#stairs.set(id, tally);
      this.#tallies.set(id, tally);
    }
    for (const ids of [...gates.values(), ...Array.from(lifts.values(), (id) => [id])]) {
      const tally = { times: [], waits: [] };
      for (const id of ids) this.#tallies.set(id, tally);
    }
    on(world, 'admitted', ({ entity, facility, waited }) => {
      const walker = state.byEntity.get(entity);
      if (!walker) return;
      walker.queueTime += waited;
      this.#tallies.get(facility)?.times.push(run.time);
      this.#tallies.get(facility)?.waits.push(waited);
    });
  }

  #moveToDeck(walker: Walker, deck: Deck | undefined): void {
    const [from, to] = [walker.deck && this.#decks.get(walker.deck), deck && this.#decks.get(deck)];
    if (from) [from.present, from.clearedAt] = [from.present - 1, this.#run.time];
    if (to) to.present++;
    walker.deck = deck;
  }

  /** Counts a walker when it first gets to the other side of the middle of the stair that it is on. */
  #followStair(walker: Walker, tally: StairTally, x: number, y: number, dt: number): void {
    const { region, midline } = tally;
    tally.presentTime += dt;
    const side = (midline[1].x - midline[0].x) * (y - midline[0].y) > (midline[1].y - midline[0].y) * (x - midline[0].x) ? 1 : -1;
    if (walker.stair?.region !== region) walker.stair = { region, side, isCounted: false };
    if (walker.stair.isCounted || walker.stair.side === side) return;
    walker.stair.isCounted = true;
    tally.times.push(this.#run.time);
    if (side > 0) tally.up++;
  }

  /** Looks at everybody after a step of `dt` seconds. */
  record(dt: number): void {
    const { world, state, scenario, time } = this.#run;
    const { position, velocity } = world.ground;
    const { maxSpeed, paused, pathHeightOffset } = world.components.NavAgent;
    const { speedScale } = world.stores.NavAgent.hidden;
    const { jamFactor = JAM_FACTOR } = scenario.definition.measurements;
    for (const walker of state.present) {
      const agent = walker.body.entity;
      if (walker.phase === 'left' || walker.phase === 'removed') {
        this.#moveToDeck(walker, undefined);
        continue;
      }
      const slowest = jamFactor * maxSpeed[agent] * speedScale[agent];
      const isSlow = velocity.x[agent] * velocity.x[agent] + velocity.y[agent] * velocity.y[agent] < slowest * slowest;
      if (isSlow && walker.phase === 'walking' && !paused[agent] && walker.setOffAt !== time) walker.jamTime += dt;
      if (this.#decks.size === 0) continue;

      const height = position.height[agent] - pathHeightOffset[agent];
      if (height === walker.deck?.height && !paused[agent] && !this.#hasLevelWays) continue;
      const stair = this.#stairs.get(regionUnder(world, agent));
      if (stair) this.#followStair(walker, stair, position.x[agent], position.y[agent], dt);
      else walker.stair = undefined;
      const isBetweenDecks = stair !== undefined || (paused[agent] === 1 && phaseOf(world, agent) === RIDING);
      const deck = isBetweenDecks ? undefined : state.heights.deckAt(position.x[agent], position.y[agent], height);
      if (walker.appearedAt === time && deck) (this.#decks.get(deck) as { agents: number }).agents++;
      if (deck !== walker.deck) this.#moveToDeck(walker, deck);
    }
    const length = this.#intervals.advance(time);
    for (const tally of length > 0 ? this.#stairs.values() : []) {
      tally.maxDensity = Math.max(tally.maxDensity, tally.presentTime / length / tally.area);
      tally.presentTime = 0;
    }
  }

  #stairResult(name: string, id: number): StairResult {
    const { definition, unit } = this.#run.scenario;
    const { beltSpeed, direction, ramp } = definition.stairs[name];
    const tally = this.#stairs.get(id) as StairTally;
    const result = queueResult(tally);
    const up = beltSpeed ? (direction === 'down' ? 0 : result.count) : tally.up;
    return {
      ...result,
      up,
      down: result.count - up,
      specificFlow: result.flow && result.flow / distanceBetween(...tally.midline),
      maxDensity: beltSpeed ? null : tally.maxDensity,
      levelOfService: beltSpeed ? null : levelOfService(tally.maxDensity, unit, ramp ? 'walkway' : 'stairway'),
    };
  }

  results(): BuildingResults {
    const { doors, state } = this.#run;
    const { stairs, lifts, gates } = state.fittings;
    const queueOf = (id: number): QueueResult => queueResult(this.#tallies.get(id) as Tally);
    const byName = <Value, Result>(
      things: Iterable<[string, Value]>,
      resultOf: (value: Value, name: string) => Result,
    ): Record<string, Result> => Object.fromEntries(Array.from(things, ([name, value]) => [name, resultOf(value, name)]));
    const storeys = Array.from(this.#decks, ([{ name, height }, { agents, present, clearedAt }]): [string, StoreyResult] => [
      name,
      { height, agents, clearedAt: present > 0 ? null : clearedAt },
    ]);
    return {
      storeys: Object.fromEntries(storeys),
      stairs: byName(stairs, (id, name) => this.#stairResult(name, id)),
      gates: byName(gates, ([id]) => queueOf(id)),
      lifts: byName(lifts, queueOf),
      doors: byName(doors, ({ closures }) => ({ closed: closures.map(([from, until]) => [from, until]) })),
    };
  }
}
