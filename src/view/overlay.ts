import type { World } from '../components/world.ts';
import { checkBoolean, checkInteger, checkOptions, checkRange, invalidArgument } from '../errors.ts';
import { type Point, readGroundPoint } from '../math/point.ts';
import { fillRing, heightOnFloor } from '../world/debug/layers/obstacles.ts';
import { ink } from '../world/debug/palette.ts';
import type { Layer } from '../world/debug/scene.ts';
import { MEDIUM } from '../world/debug/sketch.ts';

/** A line or a polygon of your own, such as an exit, that a view draws under the agents. */
export interface OverlayShape {
  /** Points of two numbers show on every floor. */
  points: readonly Point[];
  /** 0xRRGGBB. */
  color: number;
  /** The opacity of the inside, from 0, the default, to 1. */
  fill?: number;
  /** True by default. */
  closed?: boolean;
}

export function checkOverlay(name: string, shapes: readonly OverlayShape[], world: World): void {
  if (!Array.isArray(shapes)) throw invalidArgument(name, 'a list of shapes', shapes);
  shapes.forEach((shape: OverlayShape, index) => {
    const label = `${name}[${index}]`;
    checkOptions(label, shape, ['points', 'color', 'fill', 'closed']);
    if (!Array.isArray(shape.points)) throw invalidArgument(`${label}.points`, 'a list of points', shape.points);
    for (const point of shape.points) readGroundPoint(`${label}.points`, point, world.up);
    checkInteger(`${label}.color`, shape.color, 0, 0xffffff);
    checkRange(`${label}.fill`, shape.fill ?? 0, 0, 1);
    checkBoolean(`${label}.closed`, shape.closed ?? true);
  });
}

export function overlayLayer(shapes: () => readonly OverlayShape[]): Layer {
  return {
    name: 'overlay',
    isOn: () => shapes().length > 0,
    inputs: () => [shapes()],
    draw(sketch, scene) {
      for (const { points, color, fill = 0, closed = true } of shapes()) {
        const ring = points.map((point) => readGroundPoint('overlay', point, scene.world.up, heightOnFloor(scene, 0, 0)));
        if (fill > 0) fillRing(sketch, ring, ink(color, fill));
        if (closed) sketch.outline(ring, ink(color), MEDIUM);
        else sketch.polyline(ring, ink(color), MEDIUM);
      }
    },
  };
}
