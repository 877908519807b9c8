import { expect, it } from 'vitest';
import * as w from '../../../src/index.ts';
import { expectRefusal } from '../../support/refusal.ts';

const sized = (bytes: number[]) => [bytes.length, ...bytes];
const text = (word: string) => sized([...new TextEncoder().encode(word)]);
const moduleOf = (...sections: number[][]) => Uint8Array.from([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, ...sections.flat()]);
const imports = (...entries: number[][]) => [2, ...sized([entries.length, ...entries.flat()])];

/** A shared memory of 1 to 32,767 pages. */
const MEMORY = [...text('env'), ...text('memory'), 2, 3, 1, 0xff, 0xff, 1];
/** The bytes 7 and 7 at address 2048. */
const DATA = [11, ...sized([1, 0, 0x41, 0x80, 0x10, 0x0b, ...sized([7, 7])])];
const column = (name: string) => [...text('columns'), ...text(name), 3, 0x7f, 0];
/** Exports the first imported global. */
const ADDRESS = [7, ...sized([1, ...text('address'), 3, 0])];

it('hands a module the address of a column', () => {
  const world = w.createWorld({ capacity: 4 });
  const { address } = w.instantiateModule(world, moduleOf(imports(MEMORY, column('Velocity.y')), ADDRESS));
  expect((address as WebAssembly.Global).value).toBe(world.components.Velocity.y.byteOffset);
});

it('refuses a module that could not run on the columns, or would overwrite them', () => {
  const world = w.createWorld({ capacity: 4 });
  const refused = (bytes: BufferSource, message: RegExp) =>
    expectRefusal(world, () => w.instantiateModule(world, bytes), 'invalid-argument', message);
  refused(Uint8Array.of(1, 2, 3), /not WebAssembly/);
  refused(moduleOf(), /must import its memory/);
  refused(moduleOf(imports([...text('env'), ...text('memory'), 2, 0, 1])), /does not fit this world/);
  refused(moduleOf(imports(MEMORY, column('Bird.vx'))), /Bird.vx, which this world lacks/);
  refused(moduleOf(imports(MEMORY), DATA), /static data/);
});

it("reserves zeroed working space in the world's memory", () => {
  const world = w.createWorld({ capacity: 4 });
  const space = w.reserveMemory(world, 1_000_000);
  space[5] = 9;
  expect([...new Uint8Array(world.memory.buffer, space.byteOffset + 4, 2)]).toEqual([0, 9]);
});
