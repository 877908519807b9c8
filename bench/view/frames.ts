// The part of the view's benchmark that runs in the page.
import { Application, Particle, ParticleContainer, Texture, type WebGLRenderer } from 'pixi.js';
import { addAgent, addAgents, addRegion, createWorld, step, type World } from '../../src/index.ts';
import { attachDebugView, type DebugViewSettings } from '../../src/view/index.ts';
import { rectangle, type Scene } from '../crowds/scenes.ts';

const WARM_UP_FRAMES = 4;
const FRAMES = 16;
/** Frames of a small world, after which the engine has compiled the code as it would have in a few seconds of use. */
const REHEARSAL_FRAMES = 600;

/** The times that the page's thread spends on frames. The GPU, here maybe a software one, is waited for off the clock. */
async function timeFrames(app: Application, prepare: (frame: number) => void, frames = FRAMES): Promise<number[]> {
  const { gl } = app.renderer as WebGLRenderer;
  const times: number[] = [];
  for (let frame = 0; frame < WARM_UP_FRAMES + frames; frame++) {
    const start = performance.now();
    prepare(frame);
    app.render();
    times.push(performance.now() - start);
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    await new Promise((resolve) => setTimeout(resolve));
  }
  return times.slice(WARM_UP_FRAMES);
}

function rehearse(app: Application): void {
  const world = createWorld();
  addRegion(world, { walkable: [rectangle(0, 0, 1, 1)] });
  for (const radius of [0.001, 0.01]) addAgent(world, { position: [0.5, 0.5], radius });
  const view = attachDebugView(app, world);
  app.renderer.resize(16, 16);
  view.fit({ bounds: { minX: 0.49, minY: 0.49, maxX: 0.51, maxY: 0.51 }, padding: 0 });
  for (let frame = 0; frame < REHEARSAL_FRAMES; frame++) {
    view.update({ alpha: (frame % 4) / 4 });
    app.render();
  }
  view.destroy();
  app.renderer.resize(innerWidth, innerHeight);
}

/** Pixi's own fastest way, given positions only. */
function timeParticles(app: Application, world: World, agents: ArrayLike<number>): Promise<number[]> {
  const { x, y } = world.components.Transform;
  const particles = Array.from(agents, () => new Particle(Texture.WHITE));
  app.stage.addChild(new ParticleContainer({ texture: Texture.WHITE, particles })).update();
  const follow = (): void => {
    for (let index = 0; index < particles.length; index++) {
      particles[index].x = x[agents[index]];
      particles[index].y = y[agents[index]];
    }
  };
  return timeFrames(app, follow, FRAMES / 4);
}

/** The milliseconds of each frame, by case. */
export async function measure({ floor, positions, targets, agent, timeStep }: Scene): Promise<Record<string, number[]>> {
  const world = createWorld({ capacity: positions.length + 1 });
  if (floor) addRegion(world, floor);
  const agents = addAgents(world, { positions, targets, ...agent });
  for (let count = 0; count < 3; count++) step(world, timeStep);
  const app = new Application();
  await app.init({ width: innerWidth, height: innerHeight, autoStart: false });
  rehearse(app);

  const view = attachDebugView(app, world);
  const time = (settings: Partial<DebugViewSettings>): Promise<number[]> => {
    view.update(settings);
    return timeFrames(app, (frame) => view.update({ alpha: (frame % 4) / 4 }));
  };
  const times: Record<string, number[]> = {};
  for (const agents of ['state', 'group', 'speed'] as const) times[`all in sight, by ${agents}`] = await time({ agents });
  view.fit({ bounds: { minX: 0, minY: 0, maxX: 60, maxY: 40 } });
  times['near, as quads'] = await time({ agents: 'speed' });
  times['without the agents'] = await time({ agents: false });
  view.destroy();
  times.ParticleContainer = await timeParticles(app, world, agents);
  return times;
}
