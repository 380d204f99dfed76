import { element } from './dom.js';
import { whole } from './format.js';

/** Previous and next buttons for a long list, which hide when all of it fits. */
export class Pager {
  first = 0;
  #total = 0;
  readonly #range = element('span', {});
  readonly #buttons: HTMLButtonElement[];

  constructor(
    private readonly root: HTMLElement,
    private readonly noun: string,
    readonly size: number,
    onMove: () => void,
  ) {
    this.#buttons = [-1, 1].map((direction) => {
      const label = `${direction < 0 ? 'Previous' : 'Next'} ${noun.toLowerCase()}`;
      const button = element('button', { type: 'button', 'aria-label': label }, direction < 0 ? '‹' : '›');
      button.onclick = () => {
        if (!this.#canMove(direction)) return;
        this.first += direction * size;
        onMove();
      };
      return button;
    });
    root.append(this.#range, ...this.#buttons);
    root.hidden = true;
  }

  show(total: number): void {
    this.#total = total;
    this.root.hidden = total <= this.size;
    const last = Math.min(total, this.first + this.size);
    this.#range.textContent = `${this.noun} ${whole(this.first + 1)}–${whole(last)} of ${whole(total)}`;
    // A button that is really disabled would lose the keyboard's focus.
    this.#buttons.forEach((button, i) => (button.ariaDisabled = String(!this.#canMove(2 * i - 1))));
  }

  #canMove(direction: number): boolean {
    return direction < 0 ? this.first > 0 : this.first + this.size < this.#total;
  }
}
