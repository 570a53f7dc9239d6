// Compiles native/ to native/build/dds.node, against whichever Fast DDS the system has.
import { join } from 'node:path';
import { compileAddon } from './setup/compile-addon.mjs';
import { findFastDds } from './setup/fast-dds.mjs';
import { exitOnFault, ROOT } from './setup/shell.mjs';

const major = findFastDds()?.major ?? 3;
const library = major === 2 ? 'fastrtps' : 'fastdds';
const flags = ['-O2', `-DFAST_DDS_MAJOR=${major}`, `-l${library}`, '-lfastcdr'];
exitOnFault(() => compileAddon('native/addon.cpp', join(ROOT, 'native/build/dds.node'), flags));
