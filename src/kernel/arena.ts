import { WayfolkError } from '../errors.ts';

export const PAGE = 65_536;
/** Address 0 means "none", and the first bytes hold the kernel's frame and constants. */
const RESERVED = 2048;
/** A cache line: large blocks start on one, so that records do not straddle two. */
const LINE = 64;
const SMALLEST_BLOCK = 16;
/** The memory grows by at least this share, as each growth interrupts the other threads. */
const LEAST_GROWTH = 1 / 256;

/** Addresses stay below 2³¹, so that they read the same signed and unsigned. */
export const MAX_MEMORY = 2 ** 31 - PAGE;

/** The constructor of a typed array. */
export interface ViewType<View> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): View;
}

/**
 * Rounds up to one of eight sizes an octave, so that freed blocks are soon reused. From 128 bytes on, at most a ninth is wasted.
 */
export function blockSize(bytes: number): number {
  const grain = Math.max(SMALLEST_BLOCK, (1 << (31 - Math.clz32(Math.max(1, bytes)))) >>> 3);
  // Whole-number arithmetic keeps the result a small integer, which a Map finds several times as fast as a double.
  return bytes < 2 ** 30 ? (Math.max(1, bytes) + grain - 1) & -grain : Math.ceil(bytes / grain) * grain;
}

/** A world's one shared memory, and the allocator that lays it out. Views stay valid when it grows. */
export class Arena {
  readonly memory: WebAssembly.Memory;
  readonly maxBytes: number;
  /** Views of the whole memory. Read them anew after allocating. */
  int32!: Int32Array;
  float32!: Float32Array;
  float64!: Float64Array;
  private top = RESERVED;
  private readonly freeBlocks = new Map<number, number[]>();

  constructor(maxBytes: number) {
    this.maxBytes = Math.max(PAGE, Math.floor(maxBytes / PAGE) * PAGE);
    this.memory = new WebAssembly.Memory({ initial: 1, maximum: this.maxBytes / PAGE, shared: true });
    this.refreshViews();
  }

  /** A zeroed array that lasts as long as the world. */
  reserve<View>(type: ViewType<View>, length: number): View {
    return this.view(type, this.extend(length * type.BYTES_PER_ELEMENT), length);
  }

  /** The address of a block whose contents are undefined. Give it back with `release` and the same size. */
  allocate(bytes: number): number {
    const size = blockSize(bytes);
    return this.freeBlocks.get(size)?.pop() ?? this.extend(size);
  }

  release(address: number, bytes: number): void {
    if (address === 0) return;
    const size = blockSize(bytes);
    const blocks = this.freeBlocks.get(size);
    if (blocks) blocks.push(address);
    else this.freeBlocks.set(size, [address]);
  }

  view<View>(type: ViewType<View>, address: number, length: number): View {
    return new type(this.int32.buffer, address, length);
  }

  private extend(bytes: number): number {
    const alignment = bytes >= 4 * LINE ? LINE : SMALLEST_BLOCK;
    const address = Math.ceil(this.top / alignment) * alignment;
    const end = address + bytes;
    if (end > this.int32.byteLength) this.growTo(end);
    this.top = end;
    return address;
  }

  private growTo(bytes: number): void {
    if (bytes > this.maxBytes) {
      const advice = 'raise maxMemory in createWorld';
      throw new WayfolkError('out-of-memory', `the world needs ${bytes} bytes but maxMemory is ${this.maxBytes}: ${advice}`);
    }
    const current = this.int32.byteLength;
    const wanted = Math.min(this.maxBytes, Math.max(bytes, current + current * LEAST_GROWTH));
    try {
      this.memory.grow(Math.ceil((wanted - current) / PAGE));
    } catch (cause) {
      throw new WayfolkError('out-of-memory', `the engine refused to grow the world to ${wanted} bytes`, { cause });
    }
    this.refreshViews();
  }

  private refreshViews(): void {
    const { buffer } = this.memory;
    this.int32 = new Int32Array(buffer);
    this.float32 = new Float32Array(buffer);
    this.float64 = new Float64Array(buffer);
  }
}

/** A block that is replaced by a larger one when more is needed. Its contents do not survive that. */
export class GrowingBlock {
  address = 0;
  private bytes = 0;
  private readonly arena: Arena;

  constructor(arena: Arena) {
    this.arena = arena;
  }

  /** Makes room for this many bytes and gives the address. */
  fit(bytes: number): number {
    if (bytes > this.bytes) {
      const size = blockSize(Math.max(bytes, this.bytes * 1.5));
      const address = this.arena.allocate(size);
      this.arena.release(this.address, this.bytes);
      this.address = address;
      this.bytes = size;
    }
    return this.address;
  }

  release(): void {
    this.arena.release(this.address, this.bytes);
    this.address = this.bytes = 0;
  }
}
