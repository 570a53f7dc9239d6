import { open, realpath, stat } from 'node:fs/promises';
import { join, sep } from 'node:path';
import type { SoundParameters } from '../../config/table/sound';
import { Child, type Ending } from '../child';
import { MediaFault } from '../fault';
import { expandPath } from '../../config/path';
import { explainMissingElement, firstError, launch } from '../gstreamer';
import { BYTES_PER_SAMPLE, fromStreamedWav, type Clip } from './clip';
import { supervise } from './supervise';

const LONGEST_TEXT = 1000;
const LONGEST_MINUTES = 5;
const FILE_RATE = 44_100;
const MOST_BYTES = LONGEST_MINUTES * 60 * FILE_RATE * BYTES_PER_SAMPLE;

/** Gathers all that a child writes, within bounds on memory and time. */
async function gather(child: Child, signal: AbortSignal): Promise<Ending & { bytes: Buffer }> {
  const tooLong = new AbortController();
  const chunks: Buffer[] = [];
  let length = 0;
  child.output.on('data', (chunk: Buffer) => {
    length += chunk.length;
    if (length <= MOST_BYTES) chunks.push(chunk);
    else tooLong.abort(new MediaFault(`A sound may last ${LONGEST_MINUTES} minutes. Shorten it.`));
  });
  const ending = await supervise(child, {
    signal: AbortSignal.any([signal, tooLong.signal]),
    seconds: 60,
    tooSlow: 'The sound was not ready within a minute. Is the computer overloaded?',
  });
  return { ...ending, bytes: Buffer.concat(chunks) };
}

/** espeak-ng takes Ctrl-A for the start of a command, and `[[` for the start of phonemes. */
function asPlainWords(text: string): string {
  return text
    .replace(/\p{Cc}/gu, ' ')
    .replace(/\[(?=\[)/g, '[ ')
    .trim();
}

export async function renderSpeech(
  text: string,
  parameters: SoundParameters,
  signal: AbortSignal,
): Promise<Clip> {
  const words = asPlainWords(text);
  if (!words) throw new MediaFault('There is no text to say.');
  if (text.length > LONGEST_TEXT) {
    throw new MediaFault(`The text has ${text.length} characters. Send ${LONGEST_TEXT} at most.`);
  }
  const voice = parameters.get('sound.voice');
  const rate = String(parameters.get('sound.speech_rate'));
  const child = new Child(['espeak-ng', '--stdin', '--stdout', '-b', '1', '-v', voice, '-s', rate]);
  child.input?.end(`${words}\n`);
  const { ok, complaint, bytes } = await gather(child, signal);
  if (ok && bytes.length > 0) return fromStreamedWav(bytes);
  throw new MediaFault(
    `espeak-ng cannot speak with the voice ${voice} (${complaint}). Set sound.voice to one from \`espeak-ng --voices\`.`,
  );
}

/** Links are followed, but none may lead out of the folder. */
async function findInFolder(name: string, folder: string): Promise<string> {
  try {
    const inside = join(await realpath(folder), sep);
    const path = await realpath(join(folder, name));
    if (path.startsWith(inside) && (await stat(path)).isFile()) return path;
  } catch {
    // One answer for every case, so that it tells nothing about files elsewhere.
  }
  throw new MediaFault(
    `There is no file ${JSON.stringify(name)} in ${folder}. Put it there, or change sound.folder.`,
  );
}

export async function renderFile(
  name: string,
  parameters: SoundParameters,
  signal: AbortSignal,
): Promise<Clip> {
  const file = await open(await findInFolder(name, expandPath(parameters.get('sound.folder'))));
  try {
    // The open file is handed over, so its name is no part of the pipeline's text.
    const format = `audio/x-raw,format=S16LE,layout=interleaved,channels=1,rate=${FILE_RATE}`;
    const child = launch(['fdsrc', 'decodebin', 'audioconvert', 'audioresample', format], file.fd);
    const { ok, complaint, bytes } = await gather(child, signal);
    if (ok && bytes.length > 0) return { rate: FILE_RATE, samples: bytes };
    throw new MediaFault(
      explainMissingElement(complaint) ??
        `${name} holds no sound that can be played (${ok ? 'it is empty' : firstError(complaint)}). Use WAV, FLAC, Ogg or MP3.`,
    );
  } finally {
    await file.close();
  }
}
