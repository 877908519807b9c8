// Columns can be written at any time, so whatever is built from an entity's outline keeps its inputs, to tell when it is stale.
import type { Column } from '../../ecs/field.ts';
import type { Vector2 } from '../../math/types.ts';

export interface Inputs {
  readonly values: readonly number[];
  readonly outline: readonly Vector2[];
}

export function inputsOf(columns: readonly Column[], entity: number, outline: readonly Vector2[]): Inputs {
  return { values: columns.map((column) => column[entity]), outline };
}

export function matchesInputs(inputs: Inputs, columns: readonly Column[], entity: number, outline: readonly Vector2[]): boolean {
  if (inputs.outline !== outline) return false;
  for (let index = 0; index < columns.length; index++) if (inputs.values[index] !== columns[index][entity]) return false;
  return true;
}
