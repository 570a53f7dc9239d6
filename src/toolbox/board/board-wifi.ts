import { Refusal } from '../../base/base';
import { buildCommand, type CheckedCommand } from '../../base/waveshare/commands/check';
import { BoardError } from './errors';
import { parseListing } from './replies';
import type { Terminal } from './terminal';
import { bothNetworks, FACTORY_WIFI, formatWifiSettings, joinsNetwork } from './wifi-settings';
import { parseJoined, parseWifiSettings, WIFI_FILE, WIFI_MODES } from './wifi-settings';
import type { Joined, WifiMode, WifiSettings } from './wifi-settings';

/** The board tries to join a network for 15 s. */
const JOIN_PATIENCE = 25;
/** The board's buffer, less the question that follows. No drive command shares it here. */
const LONGEST_LINE = 244;

export interface WifiStatus {
  /** Absent unless the board has joined a network. */
  joined?: Joined;
  /** Absent while the board runs on its factory settings. */
  saved?: WifiSettings;
}

export interface WifiChange {
  /** Until the next start, without saving. */
  once?: boolean;
  /** Nothing changes unless the network can be joined. */
  mustJoin?: boolean;
}

/**
 * The board's Wi-Fi. In place of names and passwords the firmware keeps pointers into the last
 * command, so its own ways to save and to report them yield pieces of later commands. The settings
 * are therefore read from their file and written to it, and the firmware is only asked to apply them.
 */
export class BoardWifi {
  constructor(private readonly terminal: Terminal) {}

  async status(): Promise<WifiStatus> {
    return { joined: await this.joined(), saved: await this.stored() };
  }

  /** Applies what `edit` makes of the saved settings. Answers the network that is then joined. */
  async change(
    edit: (saved: WifiSettings) => WifiSettings,
    { once = false, mustJoin = false }: WifiChange,
  ): Promise<Joined | undefined> {
    const before = await this.status();
    const wanted = edit(before.saved ?? FACTORY_WIFI);
    // Refused here, settings that are too long to save have changed nothing.
    if (!once && !fileCommands(wanted, false)) joinAndSave(wanted);
    let keep = before.saved;
    try {
      const joined = await this.apply(wanted);
      if (joined || !mustJoin) keep = once ? keep : wanted;
      else if (before.joined && before.saved) await this.apply(before.saved);
      return joined;
    } finally {
      // Also when nothing is to change: until a board has started with the file, each join writes it.
      await this.store(keep);
    }
  }

  /** For the next boot. */
  async setMode(mode: WifiMode): Promise<void> {
    const wanted = { ...((await this.stored()) ?? FACTORY_WIFI), mode };
    if (joinsNetwork(wanted) && wanted.station.ssid === FACTORY_WIFI.station.ssid) {
      throw new Refusal(
        'No network is saved, and each start would look for one for 15 s. Run `ugv wifi join` first.',
      );
    }
    await this.store(wanted);
  }

  async leave(): Promise<void> {
    await this.terminal.ask(buildCommand('wifi-leave'));
  }

  /** T:403 is of no use: when it fails, it opens the access point with whatever it points at. */
  private async apply(settings: WifiSettings): Promise<Joined | undefined> {
    const command = joinsNetwork(settings)
      ? buildCommand('wifi-both', bothNetworks(settings))
      : buildCommand('wifi-ap', { ...settings.accessPoint });
    await this.terminal.ask(command, JOIN_PATIENCE);
    return this.joined();
  }

  /** Makes the file hold these settings, or for none removes it. */
  private async store(settings: WifiSettings | undefined): Promise<void> {
    const textOf = (each?: WifiSettings): string | undefined => each && formatWifiSettings(each);
    // A second try, since noise can spoil a command.
    for (let tries = 0; tries <= 2; tries++) {
      const stored = await this.stored();
      if (textOf(stored) === textOf(settings)) return;
      if (tries < 2) await this.write(settings, stored !== undefined);
    }
    throw new BoardError('The Wi-Fi settings read back differently. See `ugv wifi status`.');
  }

  private async write(settings: WifiSettings | undefined, exists: boolean): Promise<void> {
    const commands = settings ? fileCommands(settings, exists) : [deleteFile()];
    for (const command of commands ?? []) await this.terminal.ask(command);
    if (commands || !settings) return;
    // The firmware's own save is sound just after a join that worked.
    if (!(await this.apply({ ...settings, mode: 'both' }))) {
      throw new BoardError(
        `Names and passwords this long can be saved only while ${settings.station.ssid} is in reach.`,
      );
    }
    await this.terminal.ask(joinAndSave(settings), JOIN_PATIENCE);
  }

  private async joined(): Promise<Joined | undefined> {
    return parseJoined(await this.terminal.ask(buildCommand('wifi-info')));
  }

  private async stored(): Promise<WifiSettings | undefined> {
    const replies = await this.terminal.ask(buildCommand('file-read', { name: WIFI_FILE }));
    return parseWifiSettings(parseListing(replies)?.[0] ?? '');
  }
}

function deleteFile(): CheckedCommand {
  return buildCommand('file-delete', { name: WIFI_FILE });
}

function joinAndSave(settings: WifiSettings): CheckedCommand {
  const mode = WIFI_MODES.indexOf(settings.mode);
  return buildCommand('wifi-set', { ...bothNetworks(settings), mode });
}

/** Nothing if the settings are too long for one command. A replacement cannot be left half done. */
function fileCommands(settings: WifiSettings, exists: boolean): CheckedCommand[] | undefined {
  const file = { name: WIFI_FILE, content: formatWifiSettings(settings) };
  const ifItFits = (name: string, values: object): CheckedCommand | undefined => {
    try {
      return buildCommand(name, { ...file, ...values }, LONGEST_LINE);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return undefined;
    }
  };
  const replace = exists && ifItFits('line-replace', { lineNum: 1 });
  const create = ifItFits('file-create', {});
  return replace ? [replace] : create && [deleteFile(), create];
}
