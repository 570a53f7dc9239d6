import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

const VERSION_HEADERS = ['fastrtps/config.h', 'fastdds/config.hpp', 'fastcdr/config.h'];

/** The Fast DDS that the compiler will find, which looks in /usr/local first. `root` stands for /. */
export function findFastDds(root = '/') {
  const include = ['usr/local/include', 'usr/include']
    .map((folder) => join(root, folder))
    .find((folder) => existsSync(join(folder, 'fastdds')));
  if (!include) return undefined;
  // Debian keeps generated headers under the architecture's name, as in aarch64-linux-gnu.
  const folders = ['', ...readdirSync(include).filter((name) => name.includes('-linux-'))];
  return {
    // Only Fast DDS 2 has headers under its old name.
    major: existsSync(join(include, 'fastrtps')) ? 2 : 3,
    versionHeaders: folders
      .flatMap((folder) => VERSION_HEADERS.map((header) => join(include, folder, header)))
      .filter(existsSync),
  };
}
