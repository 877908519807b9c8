import { readSetting, writeSetting } from './address.ts';
import type { Clock } from './clock.ts';
import { byId } from './dom.ts';
import { Panel } from './panel.ts';
import type { Player } from './player.ts';
import type { Stage } from './stage.ts';

const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4, 8, 16];
/** The button that each key presses. */
const SHORTCUTS: Readonly<Record<string, string>> = { ' ': 'pause', '.': 'step', r: 'reset', f: 'fit', Escape: 'deselect' };

function setPaused(clock: Clock, paused: boolean): void {
  clock.paused = paused;
  byId('pause').textContent = paused ? 'Play' : 'Pause';
  writeSetting('paused', `${paused}`, 'false');
}

function pressShortcut(event: KeyboardEvent): void {
  const { key, target, ctrlKey, metaKey, altKey } = event;
  const ownsKey = key === ' ' ? 'button, input, select, summary' : 'input[type="text"], select';
  if (!Object.hasOwn(SHORTCUTS, key) || ctrlKey || metaKey || altKey) return;
  if (target instanceof Element && target.matches(ownsKey)) return;
  event.preventDefault();
  byId(SHORTCUTS[key]).click();
}

/** Wires up the buttons under the stage, and their keys. */
export function connectTransport(player: Player, stage: Stage): void {
  const { clock } = player;
  byId('pause').onclick = () => setPaused(clock, !clock.paused);
  byId('step').onclick = () => {
    setPaused(clock, true);
    player.stepOnce();
  };
  for (const id of ['reset', 'again']) byId(id).onclick = () => player.restart();
  byId('fit').onclick = () => stage.fit();
  byId('deselect').onclick = () => stage.view?.select(undefined);
  addEventListener('keydown', pressShortcut);
}

/** Sets the pause and the speed from the address. */
export function resetTransport(clock: Clock, usualSpeed = 1): void {
  setPaused(clock, readSetting('paused') === 'true');
  const panel = new Panel();
  const options = SPEEDS.map((speed) => [`${speed}`, `${speed}×`] as const);
  panel.choice({ key: 'speed', label: 'Speed', options, initial: `${usualSpeed}`, apply: (speed) => (clock.speed = +speed) });
  byId('speed').replaceChildren(panel.element);
}
