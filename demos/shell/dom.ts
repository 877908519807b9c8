/** An element of index.html. */
export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no element #${id}`);
  return found as Type;
}

/** A new element with these properties and children. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

/** A small patch of a CSS colour or gradient, for legends. */
export function swatch(background: string): HTMLElement {
  const patch = element('i', { className: 'swatch' });
  patch.style.background = background;
  return patch;
}

export const cssColor = (color: number): string => `#${color.toString(16).padStart(6, '0')}`;
