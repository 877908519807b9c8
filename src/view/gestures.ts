import type { Vector2 } from '../math/types.ts';

/** A pointer that strays farther than this many pixels is dragging, not tapping. */
const TAP_SLOP = 5;
/**
 * The wheel's pixels for a doubling of the zoom. A pinch on a touch pad comes as a wheel with the control key, in smaller steps.
 */
const WHEEL_PER_DOUBLING = 350;
const PINCH_PER_DOUBLING = 70;
/** Pixels for each of the wheel's units: pixels, lines and pages. */
const WHEEL_UNITS = [1, 30, 400];

/** All points are in the screen's coordinates. */
export interface GestureHandler {
  canMove(): boolean;
  /** Takes the ground at `from` to `to`, and zooms round it. */
  move(from: Vector2, to: Vector2, zoom: number): void;
  tap(point: Vector2): void;
}

const midway = (a: Vector2, b: Vector2): Vector2 => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
const distance = (a: Vector2, b: Vector2): number => Math.hypot(a.x - b.x, a.y - b.y);

/** Turns pointers and the wheel on a canvas into taps, drags and zooms. Gives the function that stops it. */
export function watchGestures(
  canvas: HTMLCanvasElement,
  screenSize: () => { width: number; height: number },
  handler: GestureHandler,
): () => void {
  const pointers = new Map<number, Vector2>();
  let tapStart: Vector2 | undefined;

  function pointOf({ clientX, clientY }: MouseEvent): Vector2 {
    const box = canvas.getBoundingClientRect();
    const { width, height } = screenSize();
    return { x: ((clientX - box.left) * width) / box.width, y: ((clientY - box.top) * height) / box.height };
  }

  function press(event: PointerEvent): void {
    pointers.set(event.pointerId, pointOf(event));
    tapStart = pointers.size === 1 && event.button === 0 ? pointOf(event) : undefined;
  }

  function drag(event: PointerEvent): void {
    const from = pointers.get(event.pointerId);
    if (!from) return;
    const to = pointOf(event);
    if (tapStart && distance(tapStart, to) <= TAP_SLOP) return;
    tapStart = undefined;
    pointers.set(event.pointerId, to);
    if (!handler.canMove()) return;
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (!other) handler.move(from, to, 1);
    else
      handler.move(midway(from, other), midway(to, other), Math.max(1, distance(to, other)) / Math.max(1, distance(from, other)));
  }

  function release(event: PointerEvent): void {
    if (!pointers.delete(event.pointerId)) return;
    const isTap = tapStart !== undefined && event.type === 'pointerup';
    tapStart = undefined;
    if (isTap) handler.tap(pointOf(event));
  }

  function turnWheel(event: WheelEvent): void {
    if (!handler.canMove()) return;
    event.preventDefault();
    const doublings = (-event.deltaY * WHEEL_UNITS[event.deltaMode]) / (event.ctrlKey ? PINCH_PER_DOUBLING : WHEEL_PER_DOUBLING);
    handler.move(pointOf(event), pointOf(event), 2 ** doublings);
  }

  const listening = new AbortController();
  const { signal } = listening;
  const page = canvas.ownerDocument;
  canvas.addEventListener('pointerdown', press, { signal });
  canvas.addEventListener('wheel', turnWheel, { signal, passive: false });
  page.addEventListener('pointermove', drag, { signal });
  page.addEventListener('pointerup', release, { signal });
  page.addEventListener('pointercancel', release, { signal });
  return () => listening.abort();
}
