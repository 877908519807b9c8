import { AgentColors } from '../agent-colors.ts';
import { agentPosition, headingOf } from '../poses.ts';
import { agentsInSight, type Layer } from '../scene.ts';

/** Agents as discs at their feet. A Pixi view puts a faster drawing in this layer's place. */
export const agentsLayer: Layer = {
  name: 'agents',
  isOn: ({ settings }) => settings.agents !== false,
  inputs: 'always',
  draw(sketch, scene) {
    const { world, settings, alpha } = scene;
    const { radius, pathHeightOffset } = world.components.NavAgent;
    const colors = new AgentColors(world, settings);
    for (const agent of agentsInSight(scene)) {
      const feet = agentPosition(world, agent, alpha);
      feet.height -= pathHeightOffset[agent];
      sketch.disc(feet, colors.inkOf(agent), { radius: radius[agent], heading: headingOf(world, agent) });
    }
  },
};
