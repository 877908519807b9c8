import type { Application } from 'pixi.js';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { describeInChromium } from '../support/browser.ts';
import { openPixiPage } from '../support/pixi-page.ts';
import type * as Kit from './kit.ts';

declare const kit: typeof Kit;
declare const app: Application;
declare const view: Kit.DebugView;
declare const heard: unknown[];

describeInChromium('the debug view', () => {
  let site: Awaited<ReturnType<typeof openPixiPage>>;

  beforeAll(async () => {
    site = await openPixiPage('test/view/kit.ts', { width: 320, height: 240 });
    await site.page.evaluate(async () => void Object.assign(globalThis, { app: await kit.createApp() }));
  });

  afterEach(() => expect(site.complaints).toEqual([]));
  afterAll(() => site?.close());

  it('changes the picture with each switch, and never the world', async () => {
    const { unseen, hashes } = await site.page.evaluate(() => {
      const [world, twin] = [kit.runTown(kit.createTown(), 10), kit.runTown(kit.createTown(), 10)];
      const view = kit.attachDebugView(app, world);
      const changes: Partial<Kit.DebugViewSettings>[] = [
        ...(['cost', 'island', false] as const).map((mesh) => ({ mesh })),
        ...(['state', 'group', false] as const).map((agents) => ({ agents })),
        ...['borders', 'connections', 'links', 'obstacles', 'tiles', 'curves'].map((name) => ({ [name]: false })),
        ...['paths', 'density', 'spatialIndex', 'flipY'].map((name) => ({ [name]: true })),
        { overlay: [{ points: [0, 9].map((x) => [x, x]), color: 0xffffff }] },
        { floor: { min: 5, max: 6 } },
      ];
      const unseen = changes.filter((change) => {
        const before = kit.capture(app);
        view.update(change);
        return kit.compare(before, kit.capture(app)).count < 10;
      });
      view.destroy();
      return { unseen, hashes: [world, twin].map((town) => kit.hashWorld(kit.runTown(town, 5))) };
    });
    expect(unseen).toEqual([]);
    expect(hashes[0]).toBe(hashes[1]);
  });

  it.each([
    ['points', 10],
    ['quads', 60],
  ])('draws agents as %s between their steps, the same at 5,000,000 as at 0', async (_, scale) => {
    const [near, far] = await site.page.evaluate((scale) => {
      return [0, 5_000_000.37].map((offset) => {
        const world = kit.createWorld();
        kit.addAgent(world, { position: [offset - 1, -offset], target: [offset + 99, -offset], maxSpeed: 2 });
        kit.addAgent(world, { position: [offset, 1 - offset], map: kit.addMap(world) });
        const parent = app.stage.addChild(new kit.pixi.Container({ scale, x: 160 - scale * offset, y: 120 + scale * offset }));
        const empty = kit.capture(app);
        const view = kit.attachDebugView(app, world, { parent });
        kit.advance(world, 1.25, { timeStep: 1 });
        const blot = kit.compare(empty, kit.capture(app));
        view.destroy();
        parent.destroy();
        return blot;
      });
    }, scale);
    expect([near.x, near.y]).toEqual([expect.closeTo(160 - 0.5 * scale, 0), expect.closeTo(120, 0)]);
    expect([far.x, far.y]).toEqual([expect.closeTo(near.x, 1), expect.closeTo(near.y, 1)]);
  });

  it('draws the cells in sight of a large tile map, and follows a resize', async () => {
    const counts = await site.page.evaluate(() => {
      const world = kit.createWorld();
      const tileMap = kit.createTileMap({ tileSet: kit.createTileSet([{ collision: 'cell' }]), grid: { cellSize: [1, 1] } });
      for (let block = 0; block < 300; block++) kit.setCell(tileMap, 0, [16 * block, 0], 0);
      kit.addTileMap(world, { tileMap, position: [0, 7] });
      const view = kit.attachDebugView(app, world, { tiles: false });
      view.fit({ bounds: { minX: 160, minY: 7, maxX: 161, maxY: 8 }, padding: 70 });
      const bare = kit.capture(app);
      view.update({ tiles: true });
      const { count } = kit.compare(bare, kit.capture(app));
      app.renderer.resize(400, 240);
      const { x } = view.toScreen([160.5, 7.5]);
      app.renderer.resize(320, 240);
      view.destroy();
      return [count, x];
    });
    expect(counts).toEqual([92 * 92, 200]);
  });

  it('keeps walls in place after a pan of 5,000,000', async () => {
    const blot = await site.page.evaluate(() => {
      const world = kit.createWorld();
      kit.addObstacle(world, { position: [5_000_000.2, 5_000_000.2], radius: 0.01 });
      const view = kit.attachDebugView(app, world);
      view.fit({ bounds: { minX: 0, minY: 0, maxX: 1, maxY: 1 } });
      const empty = kit.capture(app);
      view.fit({ bounds: { minX: 5e6, minY: 5e6, maxX: 5e6 + 0.4, maxY: 5e6 + 0.4 } });
      const blot = kit.compare(empty, kit.capture(app));
      view.destroy();
      return blot;
    });
    expect([blot.x, blot.y]).toEqual([expect.closeTo(160, 0), expect.closeTo(120, 0)]);
  });

  it('selects on a click, pans on a drag and zooms round the pointer', async () => {
    const { page } = site;
    const agent = await page.evaluate(() => {
      const world = kit.createWorld();
      const agent = kit.addAgent(world, { position: [3, 4] });
      const heard: unknown[] = [];
      Object.assign(globalThis, { heard, view: kit.attachDebugView(app, world, { onSelect: (who) => heard.push(who ?? null) }) });
      return agent;
    });
    await page.mouse.click(160, 120);
    await page.mouse.down();
    await page.mouse.move(200, 140, { steps: 2 });
    await page.mouse.up();
    await page.mouse.wheel(0, 350);
    await page.waitForFunction(() => view.toScreen([4, 4]).x < 230);
    const { at, text } = await page.evaluate(() => {
      app.render();
      const [, label] = app.stage.getChildByLabel('wayfolk-inspector')?.children ?? [];
      return { at: view.toScreen([3, 4]), text: (label as Kit.pixi.Text).text };
    });
    expect(at).toEqual({ x: expect.closeTo(200), y: expect.closeTo(140) });
    expect(text).toMatch(/maxSpeed +1\.4/);
    await page.mouse.click(10, 10);
    expect(await page.evaluate(() => [view.destroy(), heard][1])).toEqual([agent, null]);
  });

  it.each([
    ['takes it out of the container that it is given', true],
    ['hides it without one', false],
  ])("moves and turns Pixi's own particle, and when its agent is freed %s", async (_, givesContainer) => {
    const { before, after, left, held } = await site.page.evaluate((givesContainer) => {
      const { Particle, ParticleContainer, Texture } = kit.pixi;
      const container = app.stage.addChild(new ParticleContainer({ dynamicProperties: { position: true, rotation: true } }));
      const empty = kit.capture(app);
      const world = kit.createWorld();
      const agent = kit.addAgent(world, { position: [4, 3] });
      const sprites = kit.createSpriteSync(world, { pixelsPerUnit: 10, container: givesContainer ? container : undefined });
      // A bar that reaches forward from the agent, so that its middle shows the heading too.
      container.addParticle(sprites.add(agent, new Particle({ texture: Texture.WHITE, scaleX: 20, scaleY: 4, anchorY: 0.5 })));
      const draw = () => {
        sprites.update(1);
        return kit.compare(empty, kit.capture(app));
      };
      const before = draw();
      kit.setTarget(world, agent, [4, 99]);
      for (let count = 0; count < 20; count++) kit.step(world, 0.1);
      const after = draw();
      kit.free(world, agent);
      const result = { before, after, left: draw().count, held: container.particleChildren.length };
      container.destroy();
      return result;
    }, givesContainer);
    expect(before).toEqual({ count: 80, x: 50, y: 30 });
    expect(after).toMatchObject({ x: expect.closeTo(40, 0), y: expect.closeTo(68, 0) });
    expect([left, held]).toEqual([0, givesContainer ? 0 : 1]);
  });

  it('frees its buffers and leaves the application as it was', async () => {
    const result = await site.page.evaluate(() => {
      const { gl } = app.renderer as Kit.pixi.WebGLRenderer;
      const made: [object, (made: object) => boolean][] = [];
      for (const kind of ['Buffer', 'VertexArray'] as const) {
        const create = gl[`create${kind}`].bind(gl);
        gl[`create${kind}`] = () => made[made.push([create(), gl[`is${kind}`].bind(gl)]) - 1][0];
      }
      const world = kit.runTown(kit.createTown(), 3);
      const view = kit.attachDebugView(app, world, { paths: true, inspector: false });
      view.select(kit.getMapInfo(world).agents[0]);
      app.render();
      view.destroy();
      app.render();
      const left = made.filter(([object, exists]) => exists(object)).length;
      return { made: made.length, left, children: app.stage.children.length, color: app.renderer.background.color.toNumber() };
    });
    expect(result.made).toBeGreaterThan(20);
    expect(result).toMatchObject({ left: 0, children: 0, color: 0 });
  });
});
