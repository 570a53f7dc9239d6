import type { Pilot } from './pilot';

// By position, so that the same four keys drive on every layout.
const FORWARD = ['KeyW', 'ArrowUp'];
const BACK = ['KeyS', 'ArrowDown'];
const LEFT = ['KeyA', 'ArrowLeft'];
const RIGHT = ['KeyD', 'ArrowRight'];
const DRIVING_KEYS = [...FORWARD, ...BACK, ...LEFT, ...RIGHT];

export function listenToKeys(pilot: Pilot, emergencyStop: () => void): void {
  const held = new Set<string>();

  function steer(): void {
    const isHeld = (keys: string[]): number => Number(keys.some((key) => held.has(key)));
    pilot.steer('keyboard', {
      forward: isHeld(FORWARD) - isHeld(BACK),
      turn: isHeld(LEFT) - isHeld(RIGHT),
    });
  }

  addEventListener('keydown', (event) => {
    const { code, target } = event;
    const field = target instanceof HTMLInputElement ? target.type : undefined;
    const usesArrows = field !== undefined || target instanceof HTMLSelectElement;
    const isTyping = field !== undefined && field !== 'range';
    if (code === 'Escape' || (code === 'Space' && !isTyping)) {
      // Space must not also press whichever button has the focus, such as Release.
      event.preventDefault();
      if (!event.repeat) emergencyStop();
    } else if (event.ctrlKey || event.altKey || event.metaKey) {
      // macOS sends no keyup for a key let go under Command.
      pilot.interrupt();
    } else if (
      DRIVING_KEYS.includes(code) &&
      !isTyping &&
      !(usesArrows && code.startsWith('Arrow'))
    ) {
      event.preventDefault();
      if (event.repeat) return;
      held.add(code);
      steer();
    }
  });
  addEventListener('keyup', ({ code }) => {
    if (held.delete(code)) steer();
  });
  pilot.onInterrupt(() => held.clear());
}
