import type { Robot } from '../link/robot';
import { Topic } from '../link/topic';
import { Value } from '../link/value';
import type { Vision } from '../link/vision';
import { Card } from '../ui/card';
import { button } from '../ui/controls';
import { box, html, setText } from '../ui/dom';
import { colourAt } from '../ui/pick-colour';

const PLAIN = 'camera/image_raw/compressed';
const ANNOTATED = 'vision/image/compressed';

/** Appears with the first picture. A hidden tab or a paused card asks for none. */
export function cameraCard({ bridge }: Robot, vision: Vision, onSaved: () => void): HTMLElement {
  const pictures = new Topic<{ data: string }>(2);
  const card = new Card('camera', 'Camera').agesWith(pictures);
  const canvas = html('canvas', { role: 'img', 'aria-label': "The camera's picture" });
  const paused = new Value(false);
  let isDecoding = false;
  let wasUnreadable = false;

  async function show(base64: string): Promise<void> {
    isDecoding = true;
    try {
      const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
      const bitmap = await createImageBitmap(new Blob([bytes]));
      canvas.width = bitmap.width;
      canvas.height = bitmap.height;
      canvas.getContext('2d')?.drawImage(bitmap, 0, 0);
      bitmap.close();
      if (wasUnreadable) card.say('');
      wasUnreadable = false;
    } catch {
      wasUnreadable = true;
      card.say('The camera sent a picture that this browser cannot read.', 'refused');
    }
    card.element.hidden = isDecoding = false;
  }

  function askOrDecline(): void {
    // A colour is picked from the picture as it is, with nothing drawn over it.
    const wanted = vision.isLooking.get() && !vision.picking.get() ? ANNOTATED : PLAIN;
    for (const topic of [PLAIN, ANNOTATED]) {
      if (topic !== wanted || paused.get() || document.hidden) bridge.unsubscribe(topic);
      else bridge.subscribe(topic, 0, pictures.receive);
    }
  }

  async function save(service: string, args?: object): Promise<void> {
    if (await card.report(bridge.call(service, args))) onSaved();
  }

  const photo = button('Photo', () => save('camera/snapshot'), 'Take a photo');
  const record = button('Record', () =>
    save('camera/record', { data: record.ariaPressed !== 'true' }),
  );
  record.className = 'record';
  bridge.subscribe('camera/recording', 0, ({ data }: { data: boolean }) => {
    record.ariaPressed = String(data);
  });

  vision.isLooking.watch(askOrDecline);
  vision.picking.watch((setting) => {
    card.element.classList.toggle('picking', setting !== undefined);
    card.say(setting ? 'Click the colour in the picture.' : '');
    if (setting) canvas.scrollIntoView({ block: 'center' });
    askOrDecline();
  });
  canvas.addEventListener('click', (click) => {
    const [setting, colour] = [vision.picking.get(), colourAt(canvas, click)];
    if (!setting || !colour) return;
    vision.picking.set(undefined);
    void card.report(vision.set({ [setting]: colour }));
  });

  const pause = button('', () => paused.set(!paused.get()), 'Pause the camera');
  paused.watch((isPaused) => {
    setText(pause, isPaused ? 'Resume' : 'Pause');
    pause.ariaPressed = String(isPaused);
    askOrDecline();
  });
  document.addEventListener('visibilitychange', askOrDecline);
  pictures.listen(({ data }) => {
    if (!isDecoding) void show(data);
  });
  card.element.hidden = true;
  card.header.append(box('tools', photo, record, pause));
  return card.add(box('picture', canvas));
}
