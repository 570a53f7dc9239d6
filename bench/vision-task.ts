// Times one task on some JPEG files in turn, in a process of its own. Prints JSON.
import { readFileSync } from 'node:fs';
import { ParameterStore } from '../src/config/store';
import { DETECTOR_PARAMETERS } from '../src/config/table/vision';
import { openDetector } from '../src/vision/detectors/open';
import { decodeJpeg } from '../src/vision/image/jpeg';
import { settingsOf } from '../src/vision/settings';
import { median } from './figures';

const WARM_UP = 12;
const TIMED = 20;

async function time([task, mode, ...files]: string[]): Promise<void> {
  const jpegs = files.map((file) => readFileSync(file));
  const images = jpegs.map((jpeg) => decodeJpeg(jpeg));
  const settings = settingsOf(new ParameterStore(DETECTOR_PARAMETERS));
  const detect = task === 'jpeg' ? undefined : await openDetector(task, settings, console.error);
  // The cheap tasks need more rounds before the compiler has finished with them.
  const batch = ['motion', 'colour', 'line'].includes(task) ? 20 : 1;
  const times: number[] = [];
  for (let round = 0, turn = 0; round < WARM_UP + TIMED; round++) {
    const before = process.cpuUsage();
    for (let step = 0; step < batch; step++, turn++) {
      const image = images[turn % images.length];
      if (detect) await detect({ image, settings, isCut: mode === 'search' });
      else decodeJpeg(jpegs[turn % jpegs.length], image);
    }
    const { user, system } = process.cpuUsage(before);
    times.push((user + system) / 1000 / batch);
  }
  const megabytes = process.resourceUsage().maxRSS / 1024;
  console.log(JSON.stringify({ milliseconds: median(times.slice(WARM_UP)), megabytes }));
}

void time(process.argv.slice(2));
