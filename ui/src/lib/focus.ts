/** Attach to a heading or result with tabindex="-1", or to a control, to give it the focus when it appears. */
export function takeFocus(element: HTMLElement): void {
  element.focus();
}
