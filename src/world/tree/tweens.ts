import { builtInComponents, type World } from '../../components/world.ts';
import { COLUMN_TYPES, type ComponentStore } from '../../ecs/component.ts';
import { checkEntity } from '../../ecs/entity.ts';
import type { Column, Field } from '../../ecs/field.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { checkChoice, checkFinite, checkNonNegative, checkOptions, invalidArgument, WayfolkError } from '../../errors.ts';
import { EASE_IN, EASES, type Ease, type Transition } from '../../systems/tree/easing.ts';
import { enableTweens, type Tween, Tweens } from '../../systems/tree/tweens.ts';

/** What {@link addTween} takes. */
export interface TweenOptions {
  /** A column of your own, or a built-in one that holds a quantity, such as `LocalTransform.x` or `NavAgent.maxSpeed`. */
  column: Column;
  to: number;
  /** Simulated seconds. */
  duration: number;
  /** By default, the value that the column has when the tween starts. */
  from?: number;
  /** Seconds to wait first. Tweens with delays make a sequence. */
  delay?: number;
  /** `'linear'` by default. */
  transition?: Transition;
  /** `'inOut'` by default. */
  ease?: Ease;
}

/** Of the built-in columns, those that hold a quantity which is the user's to set: not a status, a mask, a link or a result. */
function isTweenable(world: World, store: ComponentStore, name: string): boolean {
  const { Transform, LocalTransform, Velocity } = world.stores;
  if (!Object.hasOwn(builtInComponents, store.definition.name)) return true;
  const { type, parse } = store.definition.fields[name];
  return type.startsWith('f') && (parse !== undefined || store === Transform || store === LocalTransform || store === Velocity);
}

/** Refuses a value that the column's option would refuse, or that its type cannot hold. */
function checkValue(name: string, value: number, { type, parse }: Field): number {
  checkFinite(name, value);
  parse?.(name, value);
  const trial = new COLUMN_TYPES[type](new ArrayBuffer(Float64Array.BYTES_PER_ELEMENT), 0, 1);
  trial[0] = Math.round(value);
  if (type.startsWith('f') ? Number.isFinite(trial[0]) : trial[0] === Math.round(value)) return value;
  throw invalidArgument(name, `a number that fits in ${type}`, value);
}

function findColumn(world: World, column: Column): { store: ComponentStore; field: string } {
  for (const store of world.ecs.stores.values()) {
    const field = Object.keys(store.columns).find((name) => store.columns[name] === column);
    if (field !== undefined && isTweenable(world, store, field)) return { store, field };
  }
  throw invalidArgument('column', 'a writable column of this world that holds a quantity', column);
}

function checkTarget(world: World, entity: number, store: ComponentStore): void {
  checkEntity(world, 'entity', entity, store);
  if (store === world.stores.Transform && world.components.Node.parent[entity] && !world.stores.Velocity.present[entity]) {
    throw new WayfolkError('invalid-argument', `entity ${entity} has a parent, which sets its Transform: tween LocalTransform`);
  }
}

/**
 * Moves one of an entity's columns to a value over time, and then raises `tweenFinished`. The tween pauses and ends with the
 * entity, and when it starts it ends any other that is running on that column.
 */
export function addTween(world: World, entity: number, options: TweenOptions): void {
  checkOptions('addTween', options, ['column', 'to', 'duration', 'from', 'delay', 'transition', 'ease']);
  const { store, field } = findColumn(world, options.column);
  checkTarget(world, entity, store);
  const tween: Tween = {
    component: store.definition.name,
    field,
    from: options.from === undefined ? null : checkValue('from', options.from, store.definition.fields[field]),
    to: checkValue('to', options.to, store.definition.fields[field]),
    duration: checkNonNegative('duration', options.duration),
    transition: checkChoice('transition', options.transition ?? 'linear', Object.keys(EASE_IN) as Transition[]),
    ease: checkChoice('ease', options.ease ?? 'inOut', EASES),
    elapsed: 0 - checkNonNegative('delay', options.delay ?? 0),
    state: 'waiting',
  };
  enableTweens(world);
  const all = recordsOf(world, Tweens);
  const tweens = [...(all.get(entity) ?? []), tween].sort((a, b) => b.elapsed - a.elapsed);
  all.set(entity, tweens);
}

/** Ends an entity's tweens, or only those of one column, where they are and with no event. */
export function killTweens(world: World, entity: number, column?: Column): void {
  checkEntity(world, 'entity', entity);
  const only = column === undefined ? undefined : findColumn(world, column);
  const isSpared = ({ component, field }: Tween): boolean =>
    only !== undefined && (component !== only.store.definition.name || field !== only.field);
  const all = recordsOf(world, Tweens);
  const rest = all.get(entity)?.filter(isSpared) ?? [];
  if (rest.length > 0) all.set(entity, rest);
  else all.delete(entity);
}
