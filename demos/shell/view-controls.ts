import { debugPalette, getFloors, type World } from 'wayfolk';
import type { DebugView, DebugViewSettings } from 'wayfolk/pixi';
import { cssColor, element, swatch } from './dom.ts';
import { Panel } from './panel.ts';

const AGENT_COLORS = { speed: 'By speed', group: 'By group', state: 'By state', off: 'Hidden' };
const MESH_COLORS = { region: 'By region', cost: 'By cost', island: 'By island', off: 'Hidden' };
const LAYERS = {
  paths: 'Paths',
  density: 'Density',
  borders: 'Borders',
  connections: 'Connections',
  links: 'Links',
  obstacles: 'Obstacles',
  tiles: 'Tiles',
  curves: 'Curves',
  spatialIndex: 'Spatial index',
};

function legendOf(agents: DebugViewSettings['agents']): (Node | string)[] {
  if (agents === 'state') {
    return Object.entries(debugPalette.state).map(([name, color]) => element('span', {}, swatch(cssColor(color)), name));
  }
  if (agents !== 'speed') return [];
  const ramp = swatch(`linear-gradient(to right, ${debugPalette.speed.map(cssColor).join()})`);
  ramp.classList.add('ramp');
  return ['standing', ramp, 'full speed'];
}

function addFloorChoice(panel: Panel, view: DebugView, world: World): void {
  const floors = getFloors(world);
  if (floors.length < 2) return;
  const options = floors.map(({ height }, index) => [`${index}`, `At height ${+height.toFixed(1)}`] as const);
  const apply = (index: string): void => view.update({ floor: index === 'all' ? null : floors[Number(index)] });
  panel.choice({ key: 'floor', label: 'Floor', options: [['all', 'All'], ...options], initial: 'all', apply });
}

/** A control for each layer of the debug view. They start as the scene has set the view up. */
export function createViewControls(view: DebugView, world: World): Panel {
  const panel = new Panel();
  const { settings } = view;
  addFloorChoice(panel, view, world);

  const legend = element('p', { className: 'note legend' });
  function showAgents(value: keyof typeof AGENT_COLORS): void {
    view.update({ agents: value !== 'off' && value });
    legend.replaceChildren(...legendOf(view.settings.agents));
  }
  panel.choice({
    key: 'agents',
    label: 'Show agents',
    options: AGENT_COLORS,
    initial: settings.agents || 'off',
    apply: showAgents,
  });
  panel.element.append(legend);

  const showMesh = (value: keyof typeof MESH_COLORS): void => view.update({ mesh: value !== 'off' && value });
  panel.choice({ key: 'mesh', label: 'Show mesh', options: MESH_COLORS, initial: settings.mesh || 'off', apply: showMesh });

  for (const key of Object.keys(LAYERS) as (keyof typeof LAYERS)[]) {
    panel.toggle({ key, label: LAYERS[key], initial: settings[key], apply: (isOn) => view.update({ [key]: isOn }) });
  }
  return panel;
}
