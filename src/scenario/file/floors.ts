// Each storey's floor with the footprints of its stairs and lifts taken out, and whether those have floor to meet.

import { directionTo, leftOf, shifted } from '../../buildings/sight.ts';
import { type Slope, slopeBetween } from '../../buildings/stairs.ts';
import { documentError } from '../../formats/input/document.ts';
import { type GroundPoint, type Ring, readGroundPoint, toWorldPoint, type UpAxis } from '../../math/point.ts';
import { isPointInRing } from '../../math/ring.ts';
import { pointBetween } from '../../navigation/mesh/face.ts';
import { distanceBetween } from '../../navigation/mesh/ring.ts';
import type { StairDefinition } from './definition.ts';
import type { Scenario } from './read.ts';
import type { FilePoint } from './shapes.ts';
import { isDrawn, type Storey } from './storeys.ts';

/** A stair's edge must have floor this far from it, which is less than the gap that a map closes, at one of so many points. */
const EDGE_GAP = 0.009;
const EDGE_PROBES = 16;

export type StoreyOutlines = Record<'walkable' | 'blocked' | 'walls', Ring[]>;

export function slopeOf(up: UpAxis, { bottom, top }: StairDefinition): Slope {
  const [low, high] = [bottom, top].map((edge) => edge.map((point) => readGroundPoint('point', point, up)));
  return slopeBetween(low, high) as Slope;
}

/**
 * The outlines of each storey at its height. For one that is not drawn they are only the cuts that the scenario adds: a ready
 * mesh has its margins already, so taking a footprint out of it would part the stair from it.
 */
export function outlineStoreys({ definition: { stairs, lifts }, storeys, places }: Scenario): Map<Storey, StoreyOutlines> {
  const footprints = new Map(storeys.map(({ name }): [string, Ring[]] => [name, []]));
  for (const { storeys: names, footprint } of Object.values(stairs))
    for (const name of names) footprints.get(name)?.push(footprint);
  for (const { storeys: names, shaft } of Object.values(lifts))
    for (const name of shaft ? names : []) footprints.get(name)?.push(shaft ?? []);
  return new Map(
    storeys.map((storey) => {
      const { plan, level, height, shift } = storey;
      const floor = isDrawn(storey) ? level?.floor : undefined;
      const ringsOf = (key: keyof StoreyOutlines): Ring[] => [
        ...(plan[key] ?? []).map((ring: FilePoint[]) => ring.map((point) => places.onStorey(point, storey))),
        ...(floor?.[key] ?? []).map((ring) =>
          ring.map(({ x, y }) => toWorldPoint({ x: x + shift.x, y: y + shift.y, height }, places.up)),
        ),
      ];
      const cuts = isDrawn(storey) ? (footprints.get(storey.name) ?? []) : [];
      return [storey, { walkable: ringsOf('walkable'), blocked: [...ringsOf('blocked'), ...cuts], walls: ringsOf('walls') }];
    }),
  );
}

/** Refuses a stair or a lift that has no floor to meet. */
export function checkLandings(
  { definition, document, places }: Scenario,
  hasFloor: (storey: string, point: GroundPoint) => boolean,
): void {
  const hasFloorBeyond = (storey: string, a: GroundPoint, b: GroundPoint): boolean =>
    Array.from({ length: EDGE_PROBES }, (_, index) => pointBetween(b, a, (index + 0.5) / EDGE_PROBES)).some((point) =>
      hasFloor(storey, shifted(point, leftOf(directionTo(b, a)), Math.min(EDGE_GAP, distanceBetween(a, b)))),
    );
  for (const stair of Object.values(definition.stairs)) {
    const corners = slopeOf(places.up, stair);
    const end = stair.storeys.findIndex((storey, index) => !hasFloorBeyond(storey, corners[2 * index], corners[2 * index + 1]));
    if (end < 0) continue;
    const path = places.found.get(end === 0 ? stair.bottom : stair.top)?.path ?? [];
    throw documentError(
      document,
      path,
      `the edge touches no floor of the storey ${JSON.stringify(stair.storeys[end])}`,
      'invalid-geometry',
    );
  }
  for (const [name, { stops, storeys }] of Object.entries(definition.lifts)) {
    const off = storeys.find((storey, index) => !hasFloor(storey, readGroundPoint('stop', stops[index], places.up)));
    if (off === undefined) continue;
    throw documentError(
      document,
      ['lifts', name, 'door'],
      `is not on the floor of the storey ${JSON.stringify(off)}`,
      'invalid-geometry',
    );
  }
}

/** Checks the storeys that are drawn. The others show their floor only once they are built. */
export function checkDrawnStoreys(scenario: Scenario): void {
  const { document, places } = scenario;
  const onGround = (rings: readonly Ring[]): GroundPoint[][] =>
    rings.map((ring) => ring.map((point) => readGroundPoint('point', point, places.up)));
  const floors = new Map<string, GroundPoint[][][]>();
  for (const [storey, { walkable, blocked }] of outlineStoreys(scenario)) {
    if (!isDrawn(storey)) continue;
    if (walkable.length === 0)
      throw documentError(document, ['storeys', storey.key], 'its file has no floor', 'invalid-geometry');
    floors.set(storey.name, [onGround(walkable), onGround(blocked)]);
  }
  checkLandings(scenario, (name, point) => {
    const [isOn = true, isCut = false] = floors.get(name)?.map((rings) => rings.some((ring) => isPointInRing(point, ring))) ?? [];
    return isOn && !isCut;
  });
}
