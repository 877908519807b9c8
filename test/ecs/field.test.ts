import { expect, it } from 'vitest';
import { choice, column, flag, limit, mask, optionNames, parseOptions, positive, resolveOptions } from '../../src/ecs/field.ts';

const fields = {
  radius: positive(0.5),
  height: positive(({ radius }) => 4 * radius),
  top: limit(),
  solid: flag(true),
  gait: choice(['walk', 'run']),
  layers: mask(1),
  status: column('u8'),
};

it('fills in defaults, and derives one from the fields above it', () => {
  expect(resolveOptions(fields, { radius: 2 })).toEqual({ radius: 2, height: 8, top: Infinity, solid: 1, gait: 0, layers: 1 });
});

it('turns only the given options into numbers', () => {
  expect(parseOptions(fields, { solid: false, gait: 'run', radius: undefined, status: 3, toString: 1 })).toEqual({
    solid: 0,
    gait: 1,
  });
  expect(optionNames(fields)).not.toContain('status');
});

it.each([{ radius: 1e-60 }, { radius: 1e30 }, { top: 0 }, { solid: 1 }, { gait: 'fly' }])('refuses %o', (options) => {
  expect(() => parseOptions(fields, options)).toThrow(Object.keys(options)[0]);
});
