import { wantedNodes } from '../../../src/cli/wanted-nodes';
import { useScratchFolder } from '../../support/scratch';

const scratch = useScratchFolder();
const wanted = (line: string) => wantedNodes(line.split(' '));
const names = (line: string) => wanted(line).map(({ name }) => name.replace('ugv_', ''));

test.each([
  ['-p model:=ugv_rover -p camera.width:=320', ['base']],
  ['-p sound.enabled:=true -p camera.enabled:=true', ['base', 'camera', 'sound']],
  ['-p vision.tasks:=[] -p vision.follow:=none', ['base']],
  ['-p vision.tasks:=[motion]', ['base', 'camera', 'vision']],
  ['-p vision.follow:=colour -p camera.enabled:=false', ['base', 'vision']],
  ['-p vision.tasks:=motion -p vision.enabled:=false', ['base']],
  ['--ros-args -r ugv_base:__node:=ugv_left -p sound.enabled:=true --', ['left', 'sound']],
])('%s asks for %j', (line, expected) => expect(names(line)).toEqual(expected));

test('each node reads its own section, in the namespace given', () => {
  const file = scratch.write('p.yaml', '/a/ugv_sound: {ros__parameters: {sound: {enabled: on}}}');
  expect(names(`--params-file ${file}`)).toEqual(['base']);
  expect(names(`--params-file ${file} --ros-args -r __ns:=/a --`)).toEqual(['base', 'sound']);
});

test('a simulated robot gets no real camera, unless one is named', () => {
  const sources = (more: string) =>
    wanted(`-p sim:=true -p camera.enabled:=true${more}`)[1].words.filter((word) =>
      word.startsWith('camera.source'),
    );
  expect(sources('')).toEqual(['camera.source:=simulator']);
  expect(sources(' -p camera.source:=v4l2')).toEqual(['camera.source:=v4l2']);
});

test.each([
  ['-p camera.widht:=320', /did you mean camera.width/],
  ['-p ugv_camera:sound.volume:=1', /no parameter sound.volume/],
  ['--ros-args -p camera.width:=3 -p sound.volume:=9 --', /camera.width.*\n.*sound.volume/],
  ['-p sound.enabled:=true --ros-args -r __node:=base --', /would share one name/],
])('%s is refused before anything starts', (line, reason) => {
  expect(() => wanted(line)).toThrow(reason);
});
