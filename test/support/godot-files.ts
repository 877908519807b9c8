// Writes small Godot files for the tests, as text and in the binary format.
import { addLevel, type ReadLevelOptions } from '../../src/formats/index.ts';
import { createWorld } from '../../src/index.ts';
import { readFiles } from './levels.ts';

export const scene = (body: string, format = 3) => `[gd_scene format=${format}]\n${body}\n`;

/** A square NavigationPolygon with the id "square". */
export const SQUARE = `[sub_resource type="NavigationPolygon" id="square"]
vertices = PackedVector2Array(0, 0, 100, 0, 100, 100, 0, 100)
polygons = Array[PackedInt32Array]([PackedInt32Array(0, 1, 2, 3)])`;

export const readScene = (body: string, format = 3, options: ReadLevelOptions = {}) =>
  readFiles({ 'level.tscn': scene(body, format) }, options);

export async function openScene(body: string, format = 3, options: ReadLevelOptions = {}) {
  const level = await readScene(body, format, options);
  const world = createWorld({ up: level.up, capacity: 64 });
  return { level, world, ...(await addLevel(world, level)) };
}

const typed = (array: ArrayBufferView) => [...new Uint8Array(array.buffer)];
export const words = (...values: number[]) => typed(Int32Array.from(values));
const text = (value: string) => {
  const bytes = [...new TextEncoder().encode(value), 0];
  return [...words(bytes.length), ...bytes];
};

/** Tagged values of the binary format. */
export const binary = {
  int: (value: number) => words(3, value),
  string: (value: string) => [...words(5), ...text(value)],
  vector2: (x: number, y: number) => [...words(10), ...typed(Float32Array.of(x, y))],
  internal: (index: number) => words(24, 2, index),
  external: (index: number) => words(24, 3, index),
  dictionary: (entries: Record<string, number[]>) => [
    ...words(26, Object.keys(entries).length),
    ...Object.entries(entries).flatMap(([key, value]) => [...binary.string(key), ...value]),
  ],
  array: (...items: number[][]) => [...words(30, items.length), ...items.flat()],
  ints: (...values: number[]) => words(32, values.length, ...values),
  strings: (...values: string[]) => [...words(34, values.length), ...values.flatMap(text)],
  vectors2: (values: number[], Real: Float32ArrayConstructor | Float64ArrayConstructor = Float32Array) => [
    ...words(37, values.length / 2),
    ...typed(Real.from(values)),
  ],
};

interface BinaryOptions {
  release?: 3 | 4;
  doubles?: boolean;
  externals?: [type: string, path: string][];
  /** A mode of compression, and what packs a block in it. */
  compress?: [number, (block: Uint8Array) => Uint8Array];
}

/** A binary file of these resources, the last of which is its own. In Godot 3 they are numbered from 1. */
export function binaryFile(resources: [type: string, properties: Record<string, number[]>][], options: BinaryOptions = {}) {
  const { release = 4, doubles = false, externals = [], compress } = options;
  const names = [...new Set(resources.flatMap(([, properties]) => Object.keys(properties)))];
  const flags = release === 3 ? 0 : 3 + (doubles ? 4 : 0);
  const head = [
    ...(compress ? [] : new TextEncoder().encode('RSRC')),
    ...words(0, 0, release, 2, release === 3 ? 3 : 5),
    ...text(resources[resources.length - 1][0]),
    ...words(0, 0, flags, ...new Array(13).fill(0), names.length),
    ...names.flatMap(text),
    ...words(externals.length),
    ...externals.flatMap(([type, path]) => [...text(type), ...text(path), ...(flags ? words(0, 0) : [])]),
    ...words(resources.length),
  ];
  const bodies = resources.map(([type, properties]) => [
    ...text(type),
    ...words(Object.keys(properties).length),
    ...Object.entries(properties).flatMap(([name, value]) => [...words(names.indexOf(name)), ...value]),
  ]);
  const table = (start: number) =>
    bodies.flatMap((_, index) => [...text(`local://${index + 1}`), ...words(start + bodies.slice(0, index).flat().length, 0)]);
  const plain = Uint8Array.from([...head, ...table(head.length + table(0).length), ...bodies.flat()]);
  return compress ? inBlocks(plain, ...compress) : plain;
}

function inBlocks(plain: Uint8Array, mode: number, pack: (block: Uint8Array) => Uint8Array) {
  const size = 64;
  const count = Math.floor(plain.length / size) + 1;
  const blocks = Array.from({ length: count }, (_, index) => [...pack(plain.subarray(index * size, (index + 1) * size))]);
  const magic = [...new TextEncoder().encode('RSCC')];
  return Uint8Array.from([
    ...magic,
    ...words(mode, size, plain.length, ...blocks.map(({ length }) => length)),
    ...blocks.flat(),
    ...magic,
  ]);
}
