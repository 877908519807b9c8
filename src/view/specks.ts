// Far agents. Copying whole columns to the GPU takes a fraction of the time of any loop over them, so the shader does the rest.
import { Buffer, BufferUsage, type Container, UniformGroup, type VertexFormat } from 'pixi.js';
import type { World } from '../components/world.ts';
import type { Column } from '../ecs/field.ts';
import type { AgentColors } from '../world/debug/agent-colors.ts';
import type { Scene } from '../world/debug/scene.ts';
import { DrawCall } from './gl/draw-call.ts';
import { MOST_COLORS, MOVED_SHIFT, SHADE_SHIFT, SPECKS } from './gl/speck-program.ts';
import type { Projection } from './projection.ts';
import type { Rows } from './row-review.ts';

const WORD = 4;
/** Stands for infinity, which a shader need not know. */
const HUGE = 1e30;

/** Sends the rows of a column from one up to another. */
type Sender = (from: number, to: number) => void;

/** A column of bytes, four rows to a word. */
function wordsOf({ buffer, byteOffset, length }: Uint8Array): Int32Array {
  return new Int32Array(buffer, byteOffset, length / WORD);
}

function createUniforms() {
  return new UniformGroup({
    uCenter: { value: new Float32Array(2), type: 'vec2<f32>' },
    uFloor: { value: new Float32Array(2), type: 'vec2<f32>' },
    uMap: { value: 0, type: 'f32' },
    uLag: { value: 0, type: 'f32' },
    uNearRadius: { value: 0, type: 'f32' },
    uIsBySpeed: { value: 0, type: 'f32' },
    uColors: { value: new Float32Array(3 * MOST_COLORS), type: 'vec3<f32>', size: MOST_COLORS },
  });
}

export class Specks {
  private readonly look = createUniforms();
  private readonly call: DrawCall;
  private readonly flags: Uint8Array;
  private readonly senders: Readonly<Record<'motion' | 'bodies' | 'maps' | 'heights', readonly Sender[]>>;
  /** Whether the GPU has the columns from the frame before. */
  private isCurrent = false;

  constructor(parent: Container, world: World) {
    const { position, velocity } = world.ground;
    const { radius, maxSpeed, map, pathHeightOffset } = world.components.NavAgent;
    this.call = new DrawCall(parent, SPECKS, { look: this.look });
    // Pixi's smallest attribute is two bytes, so the last entity's reaches past its own.
    this.flags = new Uint8Array(world.ecs.rows + WORD);
    this.senders = {
      motion: [
        this.attach('aX', 'uint32x2', position.x),
        this.attach('aY', 'uint32x2', position.y),
        this.attach('aVelocityX', 'float32', velocity.x),
        this.attach('aVelocityY', 'float32', velocity.y),
        this.attach('aFlags', 'uint8x2', this.flags),
      ],
      bodies: [this.attach('aRadius', 'float32', radius), this.attach('aMaxSpeed', 'float32', maxSpeed)],
      maps: [this.attach('aMap', 'uint32', map)],
      heights: [this.attach('aHeight', 'uint32x2', position.height), this.attach('aHeightOffset', 'float32', pathHeightOffset)],
    };
  }

  /** Draws the agents whose radius is less than `nearRadius`. */
  show(scene: Scene, projection: Projection, colors: AgentColors, rows: Rows, nearRadius: number): void {
    const { world, settings, alpha } = scene;
    const { floor } = settings;
    const { uniforms } = this.look;
    // The shader subtracts the centre, so single precision must hold it exactly.
    const center = { x: Math.fround(projection.center.x), y: Math.fround(projection.center.y) };
    uniforms.uCenter.set([center.x, center.y]);
    uniforms.uFloor.set(floor ? [Math.max(-HUGE, floor.min), Math.min(HUGE, floor.max)] : [HUGE, -HUGE]);
    uniforms.uMap = world.stores.NavMap.count > 1 ? settings.map : 0;
    uniforms.uLag = (1 - alpha) * world.clock.dt;
    uniforms.uNearRadius = nearRadius;
    uniforms.uIsBySpeed = colors.shades ? 0 : 1;
    uniforms.uColors.set(colors.colors.flatMap((color) => [16, 8, 0].map((shift) => ((color >> shift) & 0xff) / 0xff)));
    this.look.update();
    this.gatherFlags(world, colors, rows.end);
    this.send(scene, rows);
    this.call.setCount(rows.end);
    this.call.place(projection, center);
  }

  hide(): void {
    this.call.setCount(0);
    this.isCurrent = false;
  }

  destroy(): void {
    this.call.destroy();
  }

  private attach(name: string, format: VertexFormat, column: Column): Sender {
    const stride = column.BYTES_PER_ELEMENT;
    const data = new Uint8Array(column.buffer, column.byteOffset, column.byteLength);
    const buffer = new Buffer({ data, usage: BufferUsage.VERTEX | BufferUsage.COPY_DST });
    this.call.geometry.addAttribute(name, { buffer, format, stride, offset: 0 });
    return (from, to) => buffer.update((to - from) * stride, from * stride);
  }

  private gatherFlags(world: World, { shades }: AgentColors, end: number): void {
    const { present, columns, hidden } = world.stores.NavAgent;
    const [flags, agents, active, automatic] = [this.flags, present, hidden.active, columns.autoMove].map(wordsOf);
    const shaded = wordsOf(shades ?? present);
    for (let word = 0, words = Math.ceil(end / WORD); word < words; word++) {
      flags[word] = agents[word] | ((active[word] & automatic[word]) << MOVED_SHIFT) | (shaded[word] << SHADE_SHIFT);
    }
  }

  private send({ world, settings }: Scene, rows: Rows): void {
    const { motion, bodies, maps, heights } = this.senders;
    const [from, to] = this.isCurrent ? [rows.from, rows.to] : [0, rows.end];
    this.isCurrent = true;
    for (const send of [...motion, ...(settings.floor ? heights : [])]) send(0, rows.end);
    for (const send of [...bodies, ...(world.stores.NavMap.count > 1 ? maps : [])]) send(from, to);
  }
}
