import { type Curve2D, curve2d, type Vector2, vec2 } from 'wayfolk/math';
import type { OverlayShape } from 'wayfolk/pixi';
import { COLORS, rectangle } from './shapes.ts';

const POINT_PIXELS = 6;
const HANDLE_PIXELS = 4;
const REACH_PIXELS = 22;

type Move = (to: Vector2) => void;

/** Every place at which the curve can be taken hold of. A point's two handles mirror each other, which keeps the curve smooth. */
function gripsOf(curve: Curve2D): { at: Vector2; move: Move }[] {
  return curve.points.flatMap((point, index) => {
    const { position } = point;
    const setHandles = (handleIn: Vector2, handleOut: Vector2): void => {
      curve2d.setPointIn(curve, index, handleIn);
      curve2d.setPointOut(curve, index, handleOut);
    };
    return [
      { at: position, move: (to) => curve2d.setPointPosition(curve, index, to) },
      { at: vec2.add(position, point.in), move: (to) => setHandles(vec2.subtract(to, position), vec2.subtract(position, to)) },
      { at: vec2.add(position, point.out), move: (to) => setHandles(vec2.subtract(position, to), vec2.subtract(to, position)) },
    ];
  });
}

/** Gives what moves the point or handle under the pointer, if there is one. */
export function grabHandle(curve: Curve2D, pointer: Vector2, pixel: number): Move | undefined {
  const [nearest] = gripsOf(curve).sort((a, b) => vec2.distanceTo(a.at, pointer) - vec2.distanceTo(b.at, pointer));
  return vec2.distanceTo(nearest.at, pointer) < REACH_PIXELS * pixel ? nearest.move : undefined;
}

export function drawHandles(curve: Curve2D, pixel: number): OverlayShape[] {
  const square = ({ x, y }: Vector2, half: number): OverlayShape['points'] =>
    rectangle(x - half * pixel, y - half * pixel, x + half * pixel, y + half * pixel);
  return curve.points.flatMap((point): OverlayShape[] => {
    const handles = [vec2.add(point.position, point.in), vec2.add(point.position, point.out)];
    return [
      { points: [handles[0], point.position, handles[1]], color: COLORS.amber, closed: false },
      ...handles.map((handle) => ({ points: square(handle, HANDLE_PIXELS), color: COLORS.amber, fill: 0.3 })),
      { points: square(point.position, POINT_PIXELS), color: COLORS.amber, fill: 1 },
    ];
  });
}
