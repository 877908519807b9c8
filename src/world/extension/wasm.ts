import type { World } from '../../components/world.ts';
import { checkInteger, WayfolkError } from '../../errors.ts';
import { MAX_MEMORY, PAGE } from '../../kernel/arena.ts';

/** Compilers put static data low: from 1 KiB on, or from 1 MiB on where the stack comes first. */
const STATIC_DATA_REACH = 2 ** 24;

function columnAddresses(world: World): Record<string, number> {
  const addresses: Record<string, number> = { rows: world.ecs.rows };
  for (const [component, { columns, present }] of world.ecs.stores) {
    for (const [field, column] of Object.entries({ present, ...columns })) addresses[`${component}.${field}`] = column.byteOffset;
  }
  return addresses;
}

function refusal(reason: string, cause?: unknown): WayfolkError {
  const detail = cause instanceof Error ? `: ${cause.message}` : '';
  return new WayfolkError('invalid-argument', `the module ${reason}${detail}`, { cause });
}

function compile(source: BufferSource | WebAssembly.Module): WebAssembly.Module {
  try {
    return source instanceof WebAssembly.Module ? source : new WebAssembly.Module(source);
  } catch (cause) {
    throw refusal('is not WebAssembly', cause);
  }
}

function instantiate(module: WebAssembly.Module, imports: WebAssembly.Imports, memory: WebAssembly.Memory): WebAssembly.Instance {
  const slot = WebAssembly.Module.imports(module).find(({ kind }) => kind === 'memory');
  if (!slot) throw refusal('must import its memory, as a shared one (AssemblyScript: --importMemory --sharedMemory)');
  try {
    return new WebAssembly.Instance(module, { ...imports, [slot.module]: { ...imports[slot.module], [slot.name]: memory } });
  } catch (cause) {
    throw refusal('does not fit this world', cause);
  }
}

/** Instantiation writes a module's static data into the memory, where it would land on the columns. A blank memory shows it. */
function checkNoStaticData(world: World, module: WebAssembly.Module, imports: WebAssembly.Imports): void {
  const { byteLength } = world.memory.buffer;
  const blank = new WebAssembly.Memory({ initial: byteLength / PAGE, maximum: world.ecs.arena.maxBytes / PAGE, shared: true });
  instantiate(module, imports, blank);
  if (new Int32Array(blank.buffer, 0, Math.min(byteLength, STATIC_DATA_REACH) / 4).some((word) => word !== 0)) {
    throw refusal('has static data, such as strings or arrays, which would overwrite the world: use reserveMemory instead');
  }
}

/**
 * Instantiates your own WebAssembly on a world's memory, and gives its exports. From the module `columns` it may import the
 * address of any column, such as `Transform.x`; of any component's presence, such as `Transform.present`; and their length,
 * `rows`. It must import a shared memory, and have no static data, stack or allocator in it.
 */
export function instantiateModule<Exports = WebAssembly.Exports>(
  world: World,
  source: BufferSource | WebAssembly.Module,
  imports: WebAssembly.Imports = {},
): Exports {
  const module = compile(source);
  const columns = { ...columnAddresses(world), ...imports.columns };
  const unknown = WebAssembly.Module.imports(module).find((entry) => entry.module === 'columns' && !(entry.name in columns));
  if (unknown) throw refusal(`imports the column ${unknown.name}, which this world lacks: call defineComponent first`);
  checkNoStaticData(world, module, { ...imports, columns });
  return instantiate(module, { ...imports, columns }, world.memory).exports as Exports;
}

/** Zeroed working space in a world's memory, for your own module. Its address is its `byteOffset`. Snapshots leave it out. */
export function reserveMemory(world: World, bytes: number): Uint8Array {
  return world.ecs.arena.reserve(Uint8Array, checkInteger('bytes', bytes, 1, MAX_MEMORY));
}
