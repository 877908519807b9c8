import { Buffer, BufferUsage, type Container } from 'pixi.js';
import { DrawCall } from './draw-call.ts';
import type { BatchProgram } from './programs.ts';

const WORD = 4;
const QUAD_CORNERS = [-1, -1, 1, -1, -1, 1, 1, 1];

/** A draw call with one growing buffer of vertices. Fill `floats` and `words`, then `commit`. */
export class Batch extends DrawCall {
  /** Two views of the same vertices, which `reserve` may replace. */
  floats = new Float32Array(0);
  words = new Int32Array(0);
  /** Words to a vertex. */
  readonly stride: number;
  private readonly isInstanced: boolean;
  private readonly buffer = new Buffer({ data: new Float32Array(1), usage: BufferUsage.VERTEX | BufferUsage.COPY_DST });

  constructor(parent: Container, program: BatchProgram) {
    super(parent, program);
    const { attributes, isInstanced: instance = false } = program;
    this.isInstanced = instance;
    this.stride = attributes.reduce((sum, [, , words]) => sum + words, 0);
    if (instance) this.geometry.addAttribute('aCorner', { buffer: new Float32Array(QUAD_CORNERS), format: 'float32x2' });
    let offset = 0;
    for (const [name, format, words] of attributes) {
      this.geometry.addAttribute(name, { buffer: this.buffer, format, offset, stride: WORD * this.stride, instance });
      offset += WORD * words;
    }
  }

  /** Makes room for this many vertices. Those that were there may be lost. */
  reserve(count: number): void {
    if (count * this.stride <= this.words.length) return;
    this.words = new Int32Array(Math.max(count * this.stride, 2 * this.words.length));
    this.floats = new Float32Array(this.words.buffer);
  }

  /** Sends the first vertices to the GPU, and draws them from now on. */
  commit(count: number): void {
    if (this.isInstanced) this.setCount(QUAD_CORNERS.length / 2, count);
    else this.setCount(count);
    if (count > 0) this.buffer.setDataWithSize(this.floats, count * this.stride, true);
  }
}
