import type { VisionStatus } from '../../../graph/vision-types';
import type { Vision } from '../link/vision';
import { Card } from '../ui/card';
import { button } from '../ui/controls';
import { box, html, setText } from '../ui/dom';

const TASKS = ['motion', 'colour', 'line', 'faces', 'objects', 'hands', 'pose', 'tags'];
const FOLLOWED = ['none', ...TASKS.filter((task) => task !== 'motion')];
const REACTIONS = ['none', 'photo', 'record'];

function titled(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** Appears with the vision node. Every control shows the node's own setting, not the last click. */
export function visionCard(vision: Vision): HTMLElement {
  const card = new Card('vision', 'Vision').agesWith(vision.status);
  const set: Vision['set'] = async (settings) => {
    const outcome = vision.set(settings);
    await card.report(outcome);
    return outcome;
  };
  const watch = (show: (settings: VisionStatus['settings']) => void): void =>
    vision.status.listen(({ settings }) => show(settings));
  const setting = (name: string): unknown => vision.status.latest?.settings[name];
  const tasks = (): string[] => (setting('vision.tasks') ?? []) as string[];

  function toggle(label: string, isOn: () => boolean, turn: (on: boolean) => unknown): HTMLElement {
    const element = button(label, () => turn(!isOn()));
    watch(() => (element.ariaPressed = String(isOn())));
    return element;
  }

  function flag(label: string, name: string): HTMLElement {
    return toggle(
      label,
      () => setting(name) === true,
      (on) => set({ [name]: on }),
    );
  }

  function field(
    label: string,
    name: string,
    input: HTMLInputElement | HTMLSelectElement,
  ): HTMLElement {
    // Whoever picks another target has not yet said that the wheels may follow that one.
    const also = name === 'vision.follow' ? { 'vision.drive': false } : undefined;
    let shown: unknown;
    input.ariaLabel = label;
    input.addEventListener('change', () => {
      void set({ [name]: input.value, ...also }).then(() => (shown = undefined));
    });
    watch((settings) => {
      // Only when it changes, or it would overwrite what is being typed.
      if (shown !== settings[name]) input.value = String((shown = settings[name]));
    });
    return html('label', {}, label, input);
  }

  function choice(label: string, name: string, values: string[]): HTMLElement {
    const options = values.map((value) => html('option', { value }, titled(value)));
    return field(label, name, html('select', {}, ...options));
  }

  function text(label: string, name: string, placeholder = ''): HTMLElement {
    const typing = { spellcheck: 'false', autocomplete: 'off', autocapitalize: 'none' };
    return field(label, name, html('input', { type: 'text', placeholder, ...typing }));
  }

  function colour(label: string, name: string): HTMLElement {
    const { picking } = vision;
    const arm = (): void => picking.set(picking.get() === name ? undefined : name);
    const pick = button('Pick', arm, `Pick the ${label.toLowerCase()} from the picture`);
    picking.watch((wanted) => (pick.ariaPressed = String(wanted === name)));
    return box('pair', text(label, name), pick);
  }

  const switches = TASKS.map((task) =>
    toggle(
      titled(task),
      () => tasks().includes(task),
      (on) =>
        set({
          'vision.tasks': TASKS.filter((each) => (each === task ? on : tasks().includes(each))),
        }),
    ),
  );
  const state = html('p', { class: 'state', role: 'status' });
  vision.status.listen(({ running, following, problem }) => {
    card.element.hidden = false;
    setText(
      state,
      problem || following || (running.length > 0 ? 'Looking.' : 'No task is switched on.'),
    );
    state.classList.toggle('problem', problem !== '');
  });
  card.element.hidden = true;
  return card.add(
    state,
    box('tasks', ...switches),
    box(
      'fields',
      box('pair', choice('Follow', 'vision.follow', FOLLOWED), flag('Drive', 'vision.drive')),
      text('Object or tag to follow', 'vision.target', 'person, or any tag'),
      colour('Colour to find', 'vision.colour.target'),
      colour('Colour of the line', 'vision.line.colour'),
      box(
        'pair',
        choice('On motion', 'vision.on_motion', REACTIONS),
        choice('On a face', 'vision.on_face', REACTIONS),
      ),
      box(
        'buttons',
        flag('Light gestures', 'vision.gestures.lights'),
        flag('Photo gesture', 'vision.gestures.photo'),
      ),
    ),
  );
}
