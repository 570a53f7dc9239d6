import type { Robot } from '../link/robot';
import { withToken } from '../link/token';
import { Card } from '../ui/card';
import { button } from '../ui/controls';
import { box, html } from '../ui/dom';

interface Saved {
  name: string;
  bytes: number;
}

/** Reactions and the time-lapse save files without a word to the page. */
const REFRESH_MS = 5000;

/** Appears once the camera has saved something. `refresh` is for when it just has. */
export function galleryCard({ bridge }: Robot): { element: HTMLElement; refresh: () => void } {
  const card = new Card('gallery', 'Gallery');
  const grid = box('saved');
  /** The last file of each page before the one that is shown. */
  const trail: string[] = [];
  let shown = new Map<string, HTMLElement>();
  let last = '';
  let requests = 0;

  async function load(): Promise<void> {
    const request = ++requests;
    const address = withToken('gallery');
    address.searchParams.set('before', trail.at(-1) ?? '');
    const response = await fetch(address);
    if (response.status === 500) {
      card.element.hidden = false;
      card.say(await response.text(), 'refused');
    }
    if (!response.ok) return;
    const { files, more } = (await response.json()) as { files: Saved[]; more: boolean };
    if (request !== requests) return;
    card.say('');
    last = files.at(-1)?.name ?? '';
    newer.disabled = trail.length === 0;
    older.disabled = !more;
    card.element.hidden = files.length === 0 && trail.length === 0;
    // A tile that stays is not loaded again.
    const before = [...shown.keys()].join();
    shown = new Map(
      files.map((file) => {
        const key = `${file.name} ${file.bytes}`;
        return [key, shown.get(key) ?? tile(file)];
      }),
    );
    if (before !== [...shown.keys()].join()) grid.replaceChildren(...shown.values());
  }

  function refresh(): void {
    // The banner tells of a lost connection.
    if (bridge.socket.isOnline && !document.hidden) load().catch(() => undefined);
  }

  const newer = button('Newer', () => {
    trail.pop();
    refresh();
  });
  const older = button('Older', () => {
    if (trail.at(-1) !== last) trail.push(last);
    refresh();
  });
  card.header.append(box('tools', newer, older));
  card.element.hidden = true;
  bridge.socket.state.watch(refresh);
  setInterval(refresh, REFRESH_MS);
  return { element: card.add(grid), refresh };
}

function tile({ name, bytes }: Saved): HTMLElement {
  const { href } = withToken(`gallery/${name}`);
  const time = new Date(
    name.replace(/^\w+-(\d{4})(\d\d)(\d\dT\d\d)(\d\d)(\d\d).*/, '$1-$2-$3:$4:$5Z'),
  );
  const when = time.toLocaleString([], {
    month: 'short',
    day: 'numeric',
    hour: '2-digit',
    minute: '2-digit',
  });
  const view = name.endsWith('.jpg')
    ? html(
        'a',
        { href, target: '_blank', class: 'view' },
        html('img', { src: href, alt: name, loading: 'lazy' }),
      )
    : box('view', `Recording, ${(bytes / 1e6).toFixed(1)} MB`);
  const download = html(
    'a',
    { href, download: name, 'aria-label': `Download ${name}` },
    'Download',
  );
  return html('figure', {}, view, html('figcaption', {}, html('span', {}, when), download));
}
