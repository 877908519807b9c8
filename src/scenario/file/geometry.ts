import { documentError, type ParsedDocument, type ValuePath } from '../../formats/input/document.ts';
import { isTwisted } from '../../formats/plan/twist.ts';
import { type Ring, readGroundPoint, type UpAxis } from '../../math/point.ts';
import { orientation } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { withoutRepeats } from '../../navigation/mesh/ring.ts';
import type { ScenarioDefinition } from './schema.ts';

function cornersOf(ring: Ring, up: UpAxis): Vector2[] {
  return withoutRepeats(ring.map((point) => readGroundPoint('point', point, up)));
}

function checkHasArea(document: ParsedDocument, path: ValuePath, corners: readonly Vector2[]): void {
  const isFlat = corners.every((corner, index) => index === 0 || orientation(corners[0], corners[index - 1], corner) === 0);
  if (isFlat) throw documentError(document, path, 'the ring has no area', 'invalid-geometry');
}

/** The lobes of a ring that crosses itself cancel in its area, and leave out half of the place that was meant. */
function checkPlace(document: ParsedDocument, path: ValuePath, corners: readonly Vector2[]): void {
  checkHasArea(document, path, corners);
  if (!isTwisted(corners)) return;
  throw documentError(document, path, 'the ring crosses itself: are its corners out of order?', 'invalid-geometry');
}

function* placesOf({ exits, doors, speedAreas, groups }: ScenarioDefinition): Generator<[ValuePath, Ring]> {
  for (const [name, ring] of Object.entries(exits)) yield [['exits', name], ring];
  for (const [name, { polygon }] of Object.entries(doors)) yield [['doors', name, 'polygon'], polygon];
  for (const [name, { polygon }] of Object.entries(speedAreas)) yield [['speedAreas', name, 'polygon'], polygon];
  for (const [index, { spawn, journey }] of groups.entries()) {
    if (spawn) yield [['groups', index, 'spawn'], spawn];
    for (const [stage, { area }] of journey.entries()) if (area) yield [['groups', index, 'journey', stage, 'area'], area];
  }
}

/** Refuses lines and areas by whose size nothing can be divided. `base` is where they lie in the document. */
export function checkMeasuredShapes(
  document: ParsedDocument,
  base: ValuePath,
  { lines, areas }: Pick<ScenarioDefinition['measurements'], 'lines' | 'areas'>,
  up: UpAxis,
): void {
  for (const [name, ring] of Object.entries(areas)) checkPlace(document, [...base, 'areas', name], cornersOf(ring, up));
  for (const [name, ends] of Object.entries(lines)) {
    if (cornersOf(ends, up).length > 0) continue;
    throw documentError(document, [...base, 'lines', name], 'the line has no length', 'invalid-geometry');
  }
}

/** Refuses rings and lines that cannot be used. That depends on which axis is up, so it waits for the map. */
export function checkShapes(document: ParsedDocument, definition: ScenarioDefinition, up: UpAxis): void {
  for (const [index, ring] of definition.map?.walkable?.entries() ?? []) {
    checkHasArea(document, ['map', 'walkable', index], cornersOf(ring, up));
  }
  for (const [path, ring] of placesOf(definition)) checkPlace(document, path, cornersOf(ring, up));
  checkMeasuredShapes(document, ['measurements'], definition.measurements, up);
}
