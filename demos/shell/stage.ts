import { Application } from 'pixi.js';
import { debugPalette } from 'wayfolk';
import type { Vector2, Vector3 } from 'wayfolk/math';
import { attachDebugView, type DebugView } from 'wayfolk/pixi';
import type { Play } from '../scenes/scene.ts';
import { onGround } from '../scenes/shapes.ts';
import { byId, element } from './dom.ts';

/** Room for the status above the world, and for the hint below it. */
const PADDING = { top: 44, right: 20, bottom: 44, left: 20 };
/** A click on an agent that is drawn smaller than this is meant for the ground. */
const PICKABLE_RADIUS_PIXELS = 2.5;
const MAX_RESOLUTION = 2;
/** What can change the picture of a world that stands still. */
const INPUT_EVENTS = ['pointerdown', 'pointermove', 'pointerup', 'wheel', 'click', 'change', 'webglcontextrestored'];

/** The Pixi application, with a debug view of the scene that is playing, and the pointer's way to that scene. */
export class Stage {
  readonly app = new Application();
  #shown: { play: Play; view: DebugView } | undefined;
  #shapesKey = '';
  #isStale = true;

  async init(): Promise<void> {
    const host = byId('canvas');
    const resolution = Math.min(devicePixelRatio, MAX_RESOLUTION);
    await this.app.init({ resizeTo: host, background: debugPalette.background, autoDensity: true, resolution });
    host.append(this.app.canvas);
    // In the capture phase, so that a drag which the scene takes never reaches the camera.
    host.addEventListener('pointerdown', (event) => this.#press(event), { capture: true });

    // A paused world is drawn only when something has happened, which spares the battery.
    const markStale = (): void => {
      this.#isStale = true;
    };
    this.app.ticker.remove(this.app.render, this.app);
    this.app.renderer.on('resize', markStale);
    for (const type of INPUT_EVENTS) addEventListener(type, markStale, { capture: true });
  }

  get view(): DebugView | undefined {
    return this.#shown?.view;
  }

  show(play: Play): DebugView {
    this.clear();
    const onTap = (point: Vector3, agent: number | undefined): boolean => this.#tap(point, agent);
    const view = attachDebugView(this.app, play.world, { ...play.view, inspector: false, onTap });
    this.#shown = { play, view };
    this.fit();
    return view;
  }

  clear(): void {
    this.view?.destroy();
    this.#shown = undefined;
    this.#shapesKey = '';
    this.#isStale = true;
    byId('labels').replaceChildren();
    this.app.render();
  }

  fit(): void {
    this.view?.fit({ bounds: this.#shown?.play.bounds, padding: PADDING });
  }

  /** The debug view draws the world by itself. This adds the scene's own shapes and labels. */
  draw(alpha: number, isMoving: boolean): void {
    if (!this.#shown || !(isMoving || this.#isStale)) return;
    // One more frame follows the last move.
    this.#isStale = isMoving;
    const { play, view } = this.#shown;
    const overlay = play.shapes?.(this.#pixel()) ?? [];
    const key = JSON.stringify(overlay);
    view.update(key === this.#shapesKey ? { alpha } : { alpha, overlay });
    this.#shapesKey = key;
    this.app.render();

    const layer = byId('labels');
    for (const [index, { text, at }] of (play.labels?.() ?? []).entries()) {
      const label = (layer.children[index] ?? layer.appendChild(element('span', { className: 'label' }))) as HTMLElement;
      const { x, y } = view.toScreen(at);
      if (label.textContent !== text) label.textContent = text;
      label.style.transform = `translate(${x}px, ${y}px)`;
    }
  }

  /** The length in the world that one pixel covers. */
  #pixel(): number {
    const [left, right] = [0, 1].map((x) => this.view?.toWorld({ x, y: 0 }).x ?? x);
    return Math.abs(right - left);
  }

  #tap(point: Vector3, agent: number | undefined): boolean {
    const play = this.#shown?.play;
    if (!play?.tap) return false;
    const pixel = this.#pixel();
    const isOnAgent = agent !== undefined && play.world.components.NavAgent.radius[agent] >= PICKABLE_RADIUS_PIXELS * pixel;
    return play.tap(onGround(point, play.world.up), pixel, isOnAgent);
  }

  #press(press: PointerEvent): void {
    if (!this.#shown || !press.isPrimary || press.button !== 0 || press.shiftKey) return;
    const { play, view } = this.#shown;
    const pointOf = ({ clientX, clientY }: PointerEvent): Vector2 => {
      const { left, top } = this.app.canvas.getBoundingClientRect();
      return onGround(view.toWorld({ x: clientX - left, y: clientY - top }), play.world.up);
    };
    const follow = play.grab?.(pointOf(press), this.#pixel());
    if (!follow) return;
    press.stopPropagation();
    follow(pointOf(press));

    const drag = new AbortController();
    const move = (event: PointerEvent): void => {
      if (event.pointerId === press.pointerId && view === this.view) follow(pointOf(event));
    };
    addEventListener('pointermove', move, { signal: drag.signal });
    for (const type of ['pointerup', 'pointercancel']) addEventListener(type, () => drag.abort(), { signal: drag.signal });
  }
}
