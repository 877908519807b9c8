import { expect, it } from 'vitest';
import * as errors from '../src/errors.ts';

const { checkOptions, closestWord, describeValue } = errors;

it('names the argument, what was expected and what came', () => {
  const message = 'radius must be a positive number, got NaN';
  expect(() => errors.checkPositive('radius', Number.NaN)).toThrow(new errors.WayfolkError('invalid-argument', message));
});

it.each<[string, (value: unknown) => unknown, unknown[], unknown[]]>([
  ['finite numbers', (value) => errors.checkFinite('x', value), [-1, 0], [Number.NaN, Infinity, '1', null]],
  ['positive numbers', (value) => errors.checkPositive('x', value), [1e-300], [0, -1, Infinity, true]],
  ['numbers from 0 on', (value) => errors.checkNonNegative('x', value), [0, 2], [-1e-9, Infinity, undefined]],
  ['a range', (value) => errors.checkRange('x', value, 0, 1), [0, 0.5, 1], [1.01, Number.NaN]],
  ['whole numbers', (value) => errors.checkInteger('x', value, 1, 3), [1, 3], [0, 1.5, 4, 2n]],
  ['booleans', (value) => errors.checkBoolean('x', value), [true, false], [0, 'true']],
  ['choices', (value) => errors.checkChoice('x', value, ['y', 'z']), ['y'], ['x', undefined]],
  ['names', (value) => errors.checkName('x', value), ['a'], ['', 1]],
])('lets only %s through', (_, check, good, bad) => {
  expect(good.map(check)).toEqual(good);
  for (const value of bad) expect(() => check(value)).toThrow(errors.WayfolkError);
});

it('reads the last layer of a mask in both spellings', () => {
  expect([1 << 31, 2 ** 31, -1].map((mask) => errors.checkMask('mask', mask))).toEqual([2 ** 31, 2 ** 31, 2 ** 32 - 1]);
  expect(() => errors.checkMask('mask', 2 ** 32)).toThrow(/mask/);
});

it('refuses an unknown option, with a guess if there is a near one', () => {
  expect(() => checkOptions('addAgent', { max_speed: 1 }, ['radius', 'maxSpeed'])).toThrow(/did you mean "maxSpeed"/);
  expect(() => checkOptions('addAgent', { colour: 1 }, ['radius', 'maxSpeed'])).toThrow(/it takes radius, maxSpeed/);
  for (const value of [null, [], 3]) expect(() => checkOptions('addAgent', value, [])).toThrow(/must be an object/);
  expect([closestWord('raduis', ['height', 'radius']), closestWord('zebra', ['radius'])]).toEqual(['radius', undefined]);
});

it('describes any value briefly', () => {
  const cyclic: Record<string, unknown> = {};
  cyclic.self = cyclic;
  const values = ['a', [1, [2, [3]]], cyclic, new Uint8Array(9), () => {}, Symbol('s'), Object.create(null)];
  const texts = ['"a"', '[1, [2, …]]', '{ self: { self: … } }', 'a Uint8Array', 'a function', 'Symbol(s)', '{  }'];
  expect(values.map((value) => describeValue(value))).toEqual(texts);
  expect(describeValue('x'.repeat(1000)).length).toBeLessThan(100);
});
