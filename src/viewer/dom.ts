export type Child = Node | string;

/** A string becomes a text node, so nothing from Kanta is ever read as markup. */
export function el(tag: string, className: string, ...children: Child[]): HTMLElement {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

export function notice(tone: 'warning' | 'bad', title: string, ...more: Child[]): HTMLElement {
  return el('div', `card check ${tone}`, el('b', 'mark', title), ' ', ...more);
}

export function failure(title: string, error: unknown): HTMLElement {
  const shown = notice('bad', title, error instanceof Error ? error.message : '');
  shown.role = 'alert';
  return shown;
}
