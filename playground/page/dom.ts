// Text reaches the page only as text nodes, so that no file's content is ever taken for HTML.

export function byId<E extends HTMLElement = HTMLElement>(id: string): E {
  return document.getElementById(id) as E;
}

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Record<string, string>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** Sets an element's text, and hides the element if there is none. */
export function setText(id: string, text = ''): void {
  Object.assign(byId(id), { textContent: text, hidden: text === '' });
}

export function fillSelect(select: HTMLSelectElement, options: Iterable<HTMLOptionElement>): void {
  select.replaceChildren();
  for (const option of options) select.append(option);
}

export function save(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
