// `node scripts/colcon/build.mjs FOLDER` copies the sources to FOLDER and builds them there.
import { dirname, delimiter, join } from 'node:path';
import { ddsSources } from '../setup/addons.mjs';
import { COMPILE_INPUTS } from '../setup/compile.mjs';
import { exitOnFault, run, say } from '../setup/shell.mjs';
import { PACKED, replace } from './copy.mjs';

const [copy] = process.argv.slice(2);
const BUILT_IN_PLACE = ['dist', 'native'];

exitOnFault(() => {
  const packed = PACKED.filter((entry) => !BUILT_IN_PLACE.includes(entry));
  replace(copy, [...packed, ...COMPILE_INPUTS, ...ddsSources(), 'scripts']);
  try {
    run(process.execPath, [join(copy, 'scripts/setup.mjs'), 'colcon'], {
      cwd: copy,
      env: { ...process.env, PATH: dirname(process.execPath) + delimiter + process.env.PATH },
      // colcon marks a package that wrote anything to standard error.
      stdio: ['ignore', 1, 1],
    });
  } catch (error) {
    say('a laptop needs no driver and no network: colcon build --cmake-args -DUGV_BASE_DRIVER=OFF');
    throw error;
  }
});
