import { Argument, Command } from 'commander';
import { Refusal } from '../../base/base';
import { MASK } from '../../base/waveshare/commands/secrets';
import { BoardWifi, type WifiStatus } from '../../toolbox/board/board-wifi';
import { joinsNetwork, WIFI_MODES } from '../../toolbox/board/wifi-settings';
import type { Network, WifiMode, WifiSettings } from '../../toolbox/board/wifi-settings';
import { BoardError } from '../../toolbox/board/errors';
import type { DriverParameters } from '../../config/table/driver';
import { prompt, readLines } from '../../toolbox/input';
import { AS_JSON, note, printJson, printTable } from '../../toolbox/output';
import { SHOW_PASSWORDS, type ShowOptions } from '../../toolbox/output';
import { defineTool, withBoard, withExamples } from '../tool';

const RADIO_STAYS_ON =
  'The firmware starts its radio as an access point in every mode, so one may still be visible. ' +
  'Look for it after the next start; `ugv wifi ap` gives it a password of your own.';

interface NetworkOptions {
  open?: boolean;
  only?: boolean;
  once?: boolean;
}

export function createCommand(): Command {
  const wifi = new Command('wifi').description(
    "Show or change the Wi-Fi of the board's ESP32, not this computer's. Whoever reaches the " +
      'board over Wi-Fi can drive the robot, past the driver and its emergency stop.',
  );

  defineTool<ShowOptions>(
    wifi
      .command('status')
      .description('show the address and the saved networks')
      .option(...AS_JSON)
      .option(...SHOW_PASSWORDS),
    ['ugv wifi status'],
    async ({ parameters, options }) => {
      printStatus(await withWifi(parameters, (board) => board.status()), options);
    },
  );

  defineTool<NetworkOptions, [string]>(
    networkCommand(wifi, 'join', 'join a network', 'set up no access point from the next start on'),
    ['ugv wifi join HomeNet', 'ugv wifi join HomeNet --only < password.txt'],
    async ({ parameters, options, args: [ssid] }) => {
      const station = await askForNetwork(ssid, options);
      const edit = (saved: WifiSettings): WifiSettings => {
        const hasAccessPoint = saved.mode === 'ap' || saved.mode === 'both';
        note('Joining. That takes up to 15 s.');
        return { ...saved, mode: hasAccessPoint && !options.only ? 'both' : 'station', station };
      };
      const joined = await withWifi(parameters, (board) =>
        board.change(edit, { once: options.once, mustJoin: true }),
      );
      if (joined) {
        note(`Joined ${ssid} as ${joined.ip}.`);
        if (options.only) note(RADIO_STAYS_ON);
        return;
      }
      throw new BoardError(
        `The board could not join ${ssid}. Check the name and the password; it sees only 2.4 GHz ` +
          'networks. The saved settings are unchanged.',
      );
    },
  );

  defineTool<NetworkOptions, [string]>(
    networkCommand(wifi, 'ap', "set the board's own access point", 'join no network'),
    ['ugv wifi ap MyRover'],
    async ({ parameters, options, args: [ssid] }) => {
      const accessPoint = await askForNetwork(ssid, options);
      const edit = (saved: WifiSettings): WifiSettings => {
        note('Setting the access point. That takes up to 15 s.');
        return {
          ...saved,
          mode: joinsNetwork(saved) && !options.only ? 'both' : 'ap',
          accessPoint,
        };
      };
      await withWifi(parameters, (board) => board.change(edit, { once: options.once }));
      note(`The access point is ${ssid}.`);
    },
  );

  defineTool<object, [WifiMode]>(
    wifi
      .command('mode')
      .description('choose what the board does from its next start on')
      .addArgument(new Argument('<mode>').choices(WIFI_MODES)),
    ['ugv wifi mode off'],
    async ({ parameters, args: [mode] }) => {
      await withWifi(parameters, (board) => board.setMode(mode));
      note('Saved. `ugv send reboot` applies it.');
      if (mode === 'off' || mode === 'station') note(RADIO_STAYS_ON);
    },
  );

  defineTool(
    wifi.command('leave').description('leave the network until the next start'),
    ['ugv wifi leave'],
    ({ parameters }) => withWifi(parameters, (board) => board.leave()),
  );

  return withExamples(wifi, ['ugv wifi status', 'ugv wifi join HomeNet']);
}

function withWifi<Result>(
  parameters: DriverParameters,
  work: (board: BoardWifi) => Promise<Result>,
): Promise<Result> {
  return withBoard(parameters, (terminal) => work(new BoardWifi(terminal)));
}

function networkCommand(wifi: Command, name: string, description: string, only: string): Command {
  return wifi
    .command(name)
    .description(`${description}; the password comes from a prompt or standard input`)
    .argument('<ssid>', "the network's name")
    .option('--open', 'it has no password')
    .option('--only', only)
    .option('--once', 'until the next start, without saving');
}

async function askForNetwork(ssid: string, { open }: NetworkOptions): Promise<Network> {
  if (ssid === '' || Buffer.byteLength(ssid) > 32) {
    throw new Refusal("A network's name has 1 to 32 bytes.");
  }
  if (open) return { ssid, password: '' };
  const [password = ''] = process.stdin.isTTY
    ? [await prompt(`Password for ${ssid}: `, { secret: true })]
    : await readLines('-');
  const length = Buffer.byteLength(password);
  if (length >= 8 && length <= 64) return { ssid, password };
  throw new Refusal('A Wi-Fi password has 8 to 64 characters. For a network without, add --open.');
}

function printStatus({ joined, saved }: WifiStatus, options: ShowOptions): void {
  const show = ({ ssid, password }: Network): Network => ({
    ssid,
    password: options.showPasswords ? password : MASK,
  });
  if (options.json) {
    printJson({
      ip: joined?.ip ?? null,
      rssi: joined?.rssi ?? null,
      mode: saved?.mode ?? null,
      access_point: saved ? show(saved.accessPoint) : null,
      station: saved ? show(saved.station) : null,
    });
    return;
  }
  const describe = (network: Network): string =>
    `${network.ssid}, password ${show(network).password}`;
  printTable([
    ['address', joined ? `${joined.ip}, ${joined.rssi} dBm` : 'none: no network is joined'],
    ...(saved
      ? [
          ['mode at start', saved.mode],
          ['access point', describe(saved.accessPoint)],
          ['station', describe(saved.station)],
        ]
      : [['settings', "the factory's: an access point with a published password"]]),
  ]);
}
