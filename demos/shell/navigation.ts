import type { Scene } from '../scenes/scene.ts';
import { readSetting } from './address.ts';
import { byId, element } from './dom.ts';

/** The tabs. Each is a link, so the browser's Back button and "open in a new tab" work. */
export class Navigation {
  readonly #scenes: Map<string, Scene>;
  readonly #open: (scene: Scene) => void;

  /** An address that names none of the scenes opens the first. */
  constructor(scenes: Readonly<Record<string, Scene>>, open: (scene: Scene) => void) {
    this.#scenes = new Map(Object.entries(scenes));
    this.#open = open;
    addEventListener('popstate', () => this.followAddress());
  }

  /** Goes to a scene, with its settings at their defaults. Given a scene, it adds a tab for it first. */
  go(name: string, scene?: Scene): void {
    if (scene) this.#scenes.set(name, scene);
    history.pushState(null, '', `?scene=${name}`);
    this.followAddress();
  }

  followAddress(): void {
    const scenes = [...this.#scenes];
    const [current, scene] = scenes.find(([name]) => name === readSetting('scene')) ?? scenes[0];
    const hadFocus = byId('scenes').contains(document.activeElement);
    const tabs = scenes.map(([name, { title }]) => this.#createTab(name, title, name === current));
    byId('scenes').replaceChildren(...tabs);
    const tab = tabs.find(({ ariaCurrent }) => ariaCurrent);
    tab?.scrollIntoView({ block: 'nearest', inline: 'center' });
    if (hadFocus) tab?.focus();
    this.#open(scene);
  }

  #createTab(name: string, title: string, isCurrent: boolean): HTMLAnchorElement {
    const onclick = (event: MouseEvent): void => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      this.go(name);
    };
    return element('a', { href: `?scene=${name}`, ariaCurrent: isCurrent ? 'page' : null, onclick }, title);
  }
}
