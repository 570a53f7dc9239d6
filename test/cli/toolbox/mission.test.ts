import { until } from '../../support/until';
import { boardTest, FAMILIES, fileOf } from './rig';

const ON = '{"T":132,"IO4":200,"IO5":0}';
const DRIVE = '{"T":13,"X":0.2,"Z":0}';
const wait = (milliseconds: number) => `{"T":111,"cmd":${milliseconds}}`;
const mission = (...steps: string[]) => ({
  'demo.mission': fileOf('{"name":"demo","intro":"a test"}', ...steps),
});

for (const family of FAMILIES) {
  const { firmware } = family;

  boardTest(`${firmware}: a mission is uploaded, listed, shown and played`, family, async (rig) => {
    const source = `\ufeff# Lights\r\n{ "IO5": 0, "IO4": 200, "T": 132 }\r\n\r\n${wait(50)}\r\n{"T":139}`;
    expect(await rig.ugv('mission upload demo - --intro "é"', source)).toMatchObject({ code: 0 });
    const { missions } = JSON.parse((await rig.ugv('mission list --json')).stdout);
    expect(missions).toContainEqual({ name: 'demo', intro: '"é"' });
    expect(JSON.parse((await rig.ugv('mission show demo --json')).stdout).steps).toEqual([
      ON,
      wait(50),
      '{"T":139}',
    ]);
    const shown = (await rig.ugv('mission show demo')).stdout;
    await rig.ugv('mission upload copy -', shown);
    expect(rig.stored('copy.mission')).toEqual(shown.replace('demo', 'copy').trim().split('\n'));

    const { code, stderr } = await rig.ugv('mission play demo --times 2');
    expect([code, stderr.match(/^Step \d/gm)?.length]).toEqual([0, 6]);
    expect(rig.truth.lights.chassis).toBe(200);
  });

  boardTest(
    `${firmware}: Ctrl-C ends a mission that has no end`,
    { ...family, files: mission(ON, wait(200)) },
    async (rig) => {
      const player = rig.start('mission play demo --forever');
      await player.says(/Step 2/);
      player.child.kill('SIGINT');
      expect((await player.exited).code).toBe(130);
      expect((await rig.ugv('send speed-ratio-get')).stdout).toBe('{"T":139,"L":1,"R":1}\n');
    },
  );

  for (const signal of ['SIGINT', 'SIGHUP', 'SIGKILL'] as const) {
    const files = mission(DRIVE, wait(600_000));
    boardTest(
      `${firmware}: ${signal} stops the wheels in a long wait`,
      { ...family, files },
      async (rig) => {
        const player = rig.start('mission play demo --force');
        await until('the robot to move', () => rig.truth.pose.x > 0.02);
        expect(rig.truth.heartbeat).toBe(0.5);
        player.child.kill(signal);
        await player.exited;
        if (signal === 'SIGKILL') await until('the heartbeat', () => rig.truth.heartbeatStops > 0);
        else await until('the cut', () => rig.lines.slice(-2).includes('{"T":11,"L":0,"R":0}'));
        await until('the wheels to stop', () => !rig.truth.driven);
      },
    );
  }

  boardTest(
    `${firmware}: stop ends a mission that something else began`,
    { ...family, files: mission('{"T":11,"L":90,"R":90}', wait(30)) },
    async (rig) => {
      rig.board.receive('{"T":242,"name":"demo","times":-1}\n');
      await until('the wheels', () => rig.truth.driven);
      const { code, stderr } = await rig.ugv('files list');
      expect([code, stderr]).toEqual([3, expect.stringContaining('is playing a mission')]);
      expect(await rig.ugv('mission stop')).toMatchObject({ code: 0 });
      expect(rig.truth.driven).toBe(false);
    },
  );
}

boardTest(
  'stop waits out a long, silent step',
  { files: mission('{"T":11,"L":90,"R":90}', wait(6000)) },
  async (rig) => {
    rig.board.receive('{"T":242,"name":"demo","times":-1}\n');
    await until('the wheels', () => rig.truth.driven);
    expect(await rig.ugv('mission stop')).toMatchObject({ code: 0 });
    expect(rig.truth.driven).toBe(false);
  },
);

boardTest(
  'the wheels stop before a step that blocks the board, and at the end',
  {
    module: 'arm',
    files: mission(DRIVE, '{"T":104,"x":300,"y":0,"z":230,"t":3.14,"spd":1}', DRIVE),
  },
  async (rig) => {
    expect(await rig.ugv('mission play demo --force')).toMatchObject({ code: 0 });
    const commands = rig.lines
      .filter((line) => /"T":(13|104),/.test(line))
      .filter((line, index, all) => line !== all[index - 1]);
    const STOP = '{"T":13,"X":0,"Z":0}';
    expect(commands).toEqual([DRIVE, STOP, expect.stringContaining('104'), DRIVE, STOP]);
  },
);

boardTest('a bad mission is refused with its line, before the port is opened', {}, async (rig) => {
  const refusals = [
    ['demo', `${ON}\n{"t":1}`, /line 2: The command needs "T"/],
    ['demo', '{"T":104,"x":200,"y":0,"z":99,"t":3,"spd":0}', /line 1: .*"spd"/],
    ['demo', DRIVE, /drives the wheels. Add --force/],
    ['demo --force', '{"T":242,"name":"demo","times":1}', /unchecked/],
    ['demo --force', '{"T":2,"P":20,"I":0,"D":0}', /line 1: .*I is 0/],
    ['demo', '# nothing', /holds no step/],
    ['boot --force', DRIVE, /must not drive/],
    ['boot --force', '{"T":600}', /never end/],
  ] as const;
  for (const [words, source, reason] of refusals) {
    const { code, stderr } = await rig.ugv(`mission upload ${words} -`, source);
    expect([code, stderr]).toEqual([2, expect.stringMatching(reason)]);
  }
  expect(rig.lines).toEqual([]);
});

boardTest(
  'a stored mission is checked before it plays',
  { files: { ...mission(ON, DRIVE), 'empty.mission': fileOf('{"name":"empty"}') } },
  async (rig) => {
    expect((await rig.ugv('mission play demo')).stderr).toMatch(/step 2: .*Add --force/);
    expect((await rig.ugv('mission play empty --forever')).stderr).toMatch(/has no step 1/);
    expect((await rig.ugv('mission play absent --forever')).stderr).toMatch(/no mission absent/);
    expect(new Set(rig.types())).toEqual(new Set([139, 202]));
  },
);

boardTest('a new boot mission keeps the stored model', { model: 'ugv_beast' }, async (rig) => {
  expect((await rig.ugv('mission upload boot -', ON)).stderr).toMatch(/stored model stays/);
  expect(rig.stored('boot.mission')!.slice(1)).toEqual(['{"T":900,"main":3,"module":0}', ON]);
});

boardTest(
  'text replies are borrowed for a mission, and switched off again',
  { files: mission(ON) },
  async (rig) => {
    rig.board.receive('{"T":605,"cmd":0}\n');
    expect(await rig.ugv('mission play demo')).toMatchObject({ code: 0 });
    await until('the setting', () => rig.lines.at(-1) === '{"T":605,"cmd":0}');
    expect(rig.truth.lights.chassis).toBe(200);
  },
);
