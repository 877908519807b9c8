import { Buffer, BufferUsage, type Container, Geometry, GlProgram, Mesh, Shader, UniformGroup } from 'pixi.js';
import type { Vector2 } from '../../math/types.ts';
import type { Projection } from '../projection.ts';
import type { Program } from './programs.ts';

const WORD = 4;
const QUAD_CORNERS = [-1, -1, 1, -1, -1, 1, 1, 1];

/** Pixi draws all of a buffer, and ours have room to spare. */
class CountedGeometry extends Geometry {
  count = 0;

  override get vertexCount(): number {
    return this.count;
  }
}

/** One draw call: a growing buffer of vertices and the program that draws them. Fill `floats` and `words`, then `commit`. */
export class Batch {
  /** Two views of the same vertices, which `reserve` may replace. */
  floats = new Float32Array(0);
  words = new Int32Array(0);
  /** Words to a vertex. */
  readonly stride: number;
  private readonly isInstanced: boolean;
  private readonly buffer = new Buffer({ data: new Float32Array(1), usage: BufferUsage.VERTEX | BufferUsage.COPY_DST });
  private readonly geometry: CountedGeometry;
  private readonly shader: Shader;
  private readonly mesh: Mesh<Geometry, Shader>;
  private readonly placing = new UniformGroup({
    uAxes: { value: new Float32Array(4), type: 'vec4<f32>' },
    uOrigin: { value: new Float32Array(2), type: 'vec2<f32>' },
    uPixel: { value: 1, type: 'f32' },
  });

  constructor(parent: Container, { name, topology, attributes, isInstanced = false, vertex, fragment }: Program) {
    this.isInstanced = isInstanced;
    this.stride = attributes.reduce((sum, [, , words]) => sum + words, 0);
    this.geometry = new CountedGeometry({ topology });
    if (isInstanced) this.geometry.addAttribute('aCorner', { buffer: new Float32Array(QUAD_CORNERS), format: 'float32x2' });
    let offset = 0;
    for (const [attribute, format, words] of attributes) {
      this.geometry.addAttribute(attribute, {
        buffer: this.buffer,
        format,
        offset,
        stride: WORD * this.stride,
        instance: isInstanced,
      });
      offset += WORD * words;
    }
    // Pixi keeps one compiled program for each source, which all views share.
    const glProgram = GlProgram.from({ name: `wayfolk-${name}`, vertex, fragment, preferredFragmentPrecision: 'highp' });
    this.shader = new Shader({ glProgram, resources: { placing: this.placing } });
    this.mesh = parent.addChild(new Mesh({ geometry: this.geometry, shader: this.shader, visible: false, label: name }));
  }

  /** Makes room for this many vertices, and keeps those that are there. */
  reserve(count: number): void {
    if (count * this.stride <= this.words.length) return;
    const words = new Int32Array(Math.max(count * this.stride, 2 * this.words.length));
    words.set(this.words);
    this.words = words;
    this.floats = new Float32Array(words.buffer);
  }

  /** Sends the first vertices to the GPU, and draws them from now on. */
  commit(count: number): void {
    this.mesh.visible = count > 0;
    if (count === 0) return;
    this.geometry.count = this.isInstanced ? QUAD_CORNERS.length / 2 : count;
    this.geometry.instanceCount = this.isInstanced ? count : 1;
    this.buffer.setDataWithSize(this.floats, count * this.stride, true);
  }

  /** Puts vertices that are measured from `origin` in their place on the screen. */
  place({ matrix: { a, b, c, d, tx, ty }, resolution }: Projection, origin: Vector2): void {
    if (!this.mesh.visible) return;
    const { uniforms } = this.placing;
    uniforms.uAxes.set([a, b, c, d]);
    uniforms.uOrigin.set([a * origin.x + c * origin.y + tx, b * origin.x + d * origin.y + ty]);
    uniforms.uPixel = 1 / resolution;
    this.placing.update();
  }

  destroy(): void {
    this.mesh.destroy();
    this.geometry.destroy(true);
    this.shader.destroy();
    this.words = new Int32Array(0);
    this.floats = new Float32Array(0);
  }
}
