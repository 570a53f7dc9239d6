import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ConfigError } from './parameter';

/** The path behind a `file://` or `package://` URL, as camera_info_manager takes them. */
export function pathOfUrl(location: string, env = process.env): string {
  const [, name, within = ''] = /^package:\/\/([^/]*)(.*)$/is.exec(location) ?? [];
  if (name === undefined) return location.replace(/^file:\/\//i, '');
  if (name === '' || within.length < 2) {
    throw new ConfigError(`${location}: write package://PACKAGE/FILE`);
  }
  const prefixes = (env.AMENT_PREFIX_PATH ?? '').split(':').filter((prefix) => prefix !== '');
  const prefix = prefixes.find((at) =>
    existsSync(join(at, 'share/ament_index/resource_index/packages', name)),
  );
  if (prefix) return join(prefix, 'share', name, within);
  throw new ConfigError(
    `${location}: no sourced workspace has the package ${name}; source its install/setup.bash, or give the file's path`,
  );
}
