import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parseMapping, type Mapping } from '../base/waveshare/feedback/mapping';
import { ConfigError } from '../config/parameter';
import { readYamlFile } from '../config/yaml-file';
import { projectFile } from '../project';

const SHIPPED = projectFile('msg_mappings');

/** The owner's mappings, from files or folders, ahead of the shipped ones. */
export function loadMappings(own: readonly string[] = []): Mapping[] {
  return [...own, SHIPPED].flatMap(filesAt).map((path) => {
    const file = readYamlFile(path);
    return parseMapping(file.data, (keys) => file.placeOf(...keys));
  });
}

function filesAt(path: string): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => /^[^.].*\.ya?ml$/i.test(name));
  if (names.length > 0) return names.sort().map((name) => join(path, name));
  throw new ConfigError(`msg_mappings: ${path} holds no .yaml file; name a file or another folder`);
}
