// What the browser tests use inside the page.
import { Application } from 'pixi.js';

export * as pixi from 'pixi.js';
export * from '../../src/index.ts';
export * from '../../src/view/index.ts';
export * from '../support/town.ts';

/** An application that fills the page and renders only when told to. */
export async function createApp() {
  const app = new Application();
  await app.init({ width: innerWidth, height: innerHeight, autoStart: false, preserveDrawingBuffer: true });
  document.body.replaceChildren(app.canvas);
  return app;
}

/** Renders, and gives the canvas's pixels. */
export function capture(app: Application) {
  app.render();
  const { width, height } = app.canvas;
  const context = new OffscreenCanvas(width, height).getContext('2d') as OffscreenCanvasRenderingContext2D;
  context.drawImage(app.canvas, 0, 0);
  return context.getImageData(0, 0, width, height);
}

/** How many pixels differ visibly between two pictures, and the middle of those. */
export function compare(a: ImageData, b: ImageData, tolerance = 6) {
  let [count, x, y] = [0, 0, 0];
  for (let pixel = 0; pixel < a.width * a.height; pixel++) {
    if ([0, 1, 2].every((channel) => Math.abs(a.data[4 * pixel + channel] - b.data[4 * pixel + channel]) <= tolerance)) continue;
    count++;
    x += (pixel % a.width) + 0.5;
    y += Math.floor(pixel / a.width) + 0.5;
  }
  return { count, x: x / count, y: y / count };
}
