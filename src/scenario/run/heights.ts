// What heights mean in a run. Where they count, a shape that has them acts on its own floor only. Results by storey go by decks:
// the scenario's storeys or, on a map whose floors lie over one another, the levels at which most of its floor lies.

import { FLOOR_RADII } from '../../buildings/facility.ts';
import type { World } from '../../components/world.ts';
import { hasHeight, type Ring, readGroundPoint, type UpAxis } from '../../math/point.ts';
import { type Bounds, boundsOf, signedArea } from '../../math/ring.ts';
import { middleOf } from '../../navigation/mesh/ring.ts';
import type { Scenario } from '../file/read.ts';
import { outlinesOf } from '../file/storeys.ts';
import type { Band } from '../measure/frame.ts';
import { countUpTo } from '../measure/statistics.ts';
import { type Face, Faces } from './floor.ts';
import { radiusRange } from './groups.ts';

/** A level of a map is a deck if it has this share of the largest one's area. */
const LEAST_DECK_SHARE = 0.02;
const MOST_DECKS = 200;

/** A storey, and the heights that are nearer to it than to any other. */
export interface Deck extends Band {
  readonly name: string;
  readonly height: number;
  /** Tells it from others of the same height. */
  readonly bounds?: Bounds;
}

function drawnHeights({ definition: { map }, places }: Scenario): number[] {
  return map?.walkable?.flat().map((point) => readGroundPoint('point', point, places.up).height) ?? [];
}

/** Whether any of the floor may lie off the plane of height 0. */
export function hasHeights(scenario: Scenario): boolean {
  const { level, storeys } = scenario;
  if (storeys.length > 0 || level?.up === 'y' || level?.triangles) return true;
  return level?.mesh?.vertices.some(({ z }) => z !== 0) ?? drawnHeights(scenario).some((height) => height !== 0);
}

function leastStoreyGap({ storeys }: Scenario): number {
  const heights = [...new Set(storeys.map(({ height }) => height))].sort((a, b) => a - b);
  return heights.reduce((least, height, index) => (index > 0 ? Math.min(least, height - heights[index - 1]) : least), Infinity);
}

/** How far above and below its heights a shape acts: half a body, or half the way to the next storey. */
export function reachOf(scenario: Scenario): number {
  const radius = radiusRange(scenario.definition)[1];
  return Math.max(radius, Math.min(FLOOR_RADII * radius, 0.4 * leastStoreyGap(scenario)));
}

/** The heights at which most of a stacked map's level floor lies. */
function levelsOf(faces: readonly Face[], reach: number): number[] {
  const areas = new Map<number, { area: number; height: number; largest: number }>();
  for (const { corners, low, high } of faces.filter((face) => face.high - face.low < reach)) {
    const area = signedArea(corners);
    const level = areas.get(Math.round(low / reach)) ?? { area: 0, height: low, largest: 0 };
    if (area > level.largest) [level.largest, level.height] = [area, (low + high) / 2];
    level.area += area;
    areas.set(Math.round(low / reach), level);
  }
  const bySize = [...areas.values()].sort((a, b) => b.area - a.area);
  const levels: number[] = [];
  for (const { area, height } of bySize) {
    const isApart = levels.every((other) => Math.abs(other - height) > 2 * reach);
    if (isApart && area >= LEAST_DECK_SHARE * bySize[0].area && levels.length < MOST_DECKS) levels.push(height);
  }
  return levels.sort((a, b) => a - b);
}

function withBands(decks: readonly Omit<Deck, keyof Band>[]): Deck[] {
  const heights = [...new Set(decks.map(({ height }) => height))].sort((a, b) => a - b);
  return decks.map((deck) => {
    const index = heights.indexOf(deck.height);
    return {
      ...deck,
      low: (deck.height + (heights[index - 1] ?? -Infinity)) / 2,
      high: (deck.height + (heights[index + 1] ?? Infinity)) / 2,
    };
  });
}

function distanceToDeck({ bounds }: Deck, x: number, y: number): number {
  return bounds ? Math.max(0, bounds.minX - x, x - bounds.maxX, bounds.minY - y, y - bounds.maxY) : 0;
}

export class Heights {
  readonly reach: number;
  /** A little less than the least distance between two storeys. */
  readonly headroom: number;
  /** None on a map with one floor. */
  readonly decks: readonly Deck[];
  /** Whether a map that is not in storeys has floors over one another. */
  readonly isStacked: boolean;
  readonly #count: boolean;
  readonly #up: UpAxis;
  /** The decks of each height, from the lowest. */
  readonly #tiers: Deck[][];
  /** The heights between each two of those. */
  readonly #ceilings: number[];
  readonly #world: World;
  #faces: Faces | undefined;

  /** The world must have its floor. */
  constructor(world: World, scenario: Scenario) {
    const { storeys } = scenario;
    this.#world = world;
    this.#up = world.up;
    this.reach = reachOf(scenario);
    this.headroom = 0.95 * leastStoreyGap(scenario);
    const mayBeStacked = storeys.length === 0 && hasHeights(scenario);
    const faces = mayBeStacked ? new Faces(world) : undefined;
    this.isStacked = faces?.all.some(({ corners }) => faces.isStackedAt(middleOf(corners), this.reach)) ?? false;
    this.#count = storeys.length > 0 || this.isStacked || new Set(drawnHeights(scenario)).size > 1;
    const levels = faces && this.isStacked ? levelsOf(faces.all, this.reach) : [];
    this.decks = withBands([
      ...levels.map((height) => ({ name: `height ${Number(height.toPrecision(4))}`, height })),
      ...storeys.map((storey) => {
        const outlines = outlinesOf(storey, world.up);
        return { name: storey.name, height: storey.height, bounds: outlines && boundsOf(outlines.flat()) };
      }),
    ]);
    const heights = [...new Set(this.decks.map(({ height }) => height))].sort((a, b) => a - b);
    this.#tiers = heights.map((height) => this.decks.filter((deck) => deck.height === height));
    this.#ceilings = this.#tiers.slice(0, -1).map(([{ high }]) => high);
  }

  /** The floor as it is when this is first asked for, which should be before any door is closed. */
  get faces(): Faces {
    this.#faces ??= new Faces(this.#world);
    return this.#faces;
  }

  get hasAdjoiningDecks(): boolean {
    const meet = ({ bounds: a }: Deck, { bounds: b }: Deck): boolean =>
      !a || !b || Math.max(a.minX - b.maxX, b.minX - a.maxX, a.minY - b.maxY, b.minY - a.maxY) <= this.reach;
    return this.#tiers.some((tier) => tier.some((deck, index) => tier.slice(0, index).some((other) => meet(deck, other))));
  }

  /** The heights on which a shape acts, or undefined for all. */
  bandOf(shape: Ring): Band | undefined {
    return this.#count ? bandAround(shape, this.#up, this.reach) : undefined;
  }

  deckAt(x: number, y: number, height: number): Deck | undefined {
    const tier = this.#tiers[countUpTo(this.#ceilings, height)];
    if (!tier || tier.length === 1) return tier?.[0];
    let nearest = tier[0];
    for (const deck of tier) if (distanceToDeck(deck, x, y) < distanceToDeck(nearest, x, y)) nearest = deck;
    return nearest;
  }

  /** The faces of each deck. A slope belongs to all that it passes. */
  facesByDeck(): Map<Deck, Face[]> {
    const byDeck = new Map(this.decks.map((deck): [Deck, Face[]] => [deck, []]));
    for (const face of this.faces.all) {
      const { x, y } = middleOf(face.corners);
      for (
        let deck = this.deckAt(x, y, face.low);
        deck;
        deck = deck.high < face.high ? this.deckAt(x, y, deck.high) : undefined
      ) {
        byDeck.get(deck)?.push(face);
      }
    }
    return byDeck;
  }
}

/** The heights of a shape and `reach` more each way, or undefined if it has none. */
export function bandAround(shape: Ring, up: UpAxis, reach: number): Band | undefined {
  const heights = shape.filter(hasHeight).map((point) => readGroundPoint('point', point, up).height);
  if (heights.length === 0) return undefined;
  return { low: heights.reduce((a, b) => Math.min(a, b)) - reach, high: heights.reduce((a, b) => Math.max(a, b)) + reach };
}
