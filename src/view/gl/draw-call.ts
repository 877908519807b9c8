import { type Container, Geometry, GlProgram, Mesh, Shader, UniformGroup } from 'pixi.js';
import type { Vector2 } from '../../math/types.ts';
import type { Projection } from '../projection.ts';
import type { Program } from './programs.ts';

/** Pixi draws all of a buffer, and ours have room to spare. */
class CountedGeometry extends Geometry {
  count = 0;

  override get vertexCount(): number {
    return this.count;
  }
}

/** A Pixi mesh with one of our programs. It owns every buffer that is added to its geometry. */
export class DrawCall {
  readonly geometry: CountedGeometry;
  private readonly shader: Shader;
  private readonly mesh: Mesh<Geometry, Shader>;
  private readonly placing = new UniformGroup({
    uAxes: { value: new Float32Array(4), type: 'vec4<f32>' },
    uOrigin: { value: new Float32Array(2), type: 'vec2<f32>' },
    uPixel: { value: 1, type: 'f32' },
  });

  constructor(parent: Container, { name, topology, vertex, fragment }: Program, uniforms: Record<string, UniformGroup> = {}) {
    // Pixi keeps one compiled program for each source, which all views share.
    const glProgram = GlProgram.from({ name: `wayfolk-${name}`, vertex, fragment, preferredFragmentPrecision: 'highp' });
    this.geometry = new CountedGeometry({ topology });
    this.shader = new Shader({ glProgram, resources: { placing: this.placing, ...uniforms } });
    this.mesh = parent.addChild(new Mesh({ geometry: this.geometry, shader: this.shader, visible: false, label: name }));
  }

  /** Says how much to draw from now on. */
  setCount(vertices: number, instances = 1): void {
    this.mesh.visible = vertices * instances > 0;
    this.geometry.count = vertices;
    this.geometry.instanceCount = instances;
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
  }
}
