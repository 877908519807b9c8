import { WayfolkError } from '../../errors.ts';
import { suggest } from '../file/validate.ts';

type Container = Record<string, unknown> | unknown[];

/** `.key`, `[0]`, `[*]` or `["any key"]`. */
const STEP = /(?:^|\.)([^.[\]]+)|\[(\d+|\*)\]|\["([^"]*)"\]/gy;
/** The parts of a scenario whose keys are the user's names: the schema cannot tell a misspelt one from a new one. */
const NAMED_PARTS = ['exits', 'doors', 'speedAreas'];

const refusal = (cause: string): WayfolkError => new WayfolkError('invalid-argument', cause);

function parsePath(path: string): string[] {
  const steps = [...path.matchAll(STEP)];
  if (path === '' || steps.map(([text]) => text).join('') !== path)
    throw refusal('expected a path such as groups[0].agent.maxSpeed');
  if (path === 'seed') throw refusal('the seed is varied by "seeds"');
  return steps.map(([, key, index, quoted]) => key ?? index ?? quoted);
}

/** In a list a step is an index, or the `name` of an item. */
function indexIn(list: readonly unknown[], step: string): number {
  const names = list.map((item) => (item as { name?: unknown } | null)?.name);
  const index = /^\d+$/.test(step) ? Number(step) : names.indexOf(step);
  if (index >= 0 && index < list.length) return index;
  if (index >= 0) throw refusal(`there is no item ${step} in a list of ${list.length}, counted from 0`);
  throw refusal(
    `no item is named "${step}": ${suggest(
      step,
      names.filter((name) => typeof name === 'string'),
    )}`,
  );
}

function withValueAt(target: unknown, steps: readonly string[], value: unknown): unknown {
  if (steps.length === 0) return value;
  const [step, ...rest] = steps;
  const container = (target ?? {}) as Container;
  if (typeof container !== 'object') throw refusal(`there is no "${step}" inside ${JSON.stringify(container)}`);
  if (Array.isArray(container)) {
    const chosen = step === '*' ? undefined : indexIn(container, step);
    return container.map((item, index) => ((chosen ?? index) === index ? withValueAt(item, rest, value) : item));
  }
  const entries = new Map(Object.entries(container));
  for (const key of step === '*' ? entries.keys() : [step]) entries.set(key, withValueAt(entries.get(key), rest, value));
  return Object.fromEntries([...entries].filter(([, item]) => item !== null));
}

/** A copy of a scenario's JSON with one value replaced. `*` stands for every item, and a value of null removes the key. */
export function withSetting(scenario: unknown, path: string, value: unknown): unknown {
  const steps = parsePath(path);
  const [part, name] = steps;
  const names = NAMED_PARTS.includes(part) && name !== undefined && Object.keys(Object(Object(scenario)[part]));
  if (names && name !== '*' && !names.includes(name)) throw refusal(`there is no "${name}" in ${part}: ${suggest(name, names)}`);
  return withValueAt(scenario, steps, value);
}
