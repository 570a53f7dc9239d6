import type { Clock } from '../../../robot/clock';
import type { Health, Log } from '../../base';
import type { LineCounts } from './open-port';
import type { PortKeeper } from './port-keeper';
import { receiveOnlyMessage, secondReaderMessage } from './link-faults';
import type { Session } from '../session/session';
import type { Ports } from '../../../serial/wire';

const WINDOW_SECONDS = 3;
/** Noise spoils the odd line. A second reader spoils a good part of them. */
const TORN = { lines: 4, share: 0.1 };

/** Judges the link from its line counts, and logs each trouble of a live link once. */
export class LinkHealth {
  private readonly history: (LineCounts & { time: number })[] = [];
  private otherReaders: string[] = [];
  private session: Session | undefined;
  private readonly warned = new Set<string>();

  constructor(
    private readonly link: PortKeeper,
    private readonly ports: Ports,
    private readonly clock: Clock,
    private readonly log: Log,
  ) {}

  assess(session: Session | undefined): Health {
    if (session !== this.session) {
      // What another port or a boot left in the counts says nothing about this link.
      this.session = session;
      this.history.length = 0;
      this.warned.clear();
    }
    const { counts, path, trouble } = this.link;
    const now = { ...counts, time: this.clock.now() };
    while ((this.history[1]?.time ?? Infinity) <= now.time - WINDOW_SECONDS) this.history.shift();
    const then = this.history[0] ?? now;
    this.history.push(now);
    const [frames, bad] = [now.frames - then.frames, now.bad - then.bad];
    const values = {
      port: path,
      firmware: session?.identity?.robot.firmware ?? 'unknown',
      frame_rate: frames > 0 ? Math.round((frames / (now.time - then.time)) * 10) / 10 : 0,
      frames: counts.frames,
      bad_lines: counts.bad,
      other_lines: counts.other,
    };
    const health = (level: Health['level'], message: string): Health => ({
      name: 'link',
      level,
      message,
      values,
    });

    if (!session?.identity) return health('error', trouble);
    if (bad >= TORN.lines && bad > TORN.share * (frames + bad)) {
      if (this.isNews('torn')) void this.nameOtherReaders(path);
      return health('warn', secondReaderMessage(path, this.otherReaders));
    }
    if (session.deaf) {
      if (this.isNews('deaf')) this.log.warn(receiveOnlyMessage(path));
      return health('error', receiveOnlyMessage(path));
    }
    return health('ok', 'Connected.');
  }

  private isNews(trouble: string): boolean {
    if (this.warned.has(trouble)) return false;
    this.warned.add(trouble);
    return true;
  }

  private async nameOtherReaders(path: string): Promise<void> {
    this.otherReaders = await this.ports.otherUsers(path);
    this.log.warn(secondReaderMessage(path, this.otherReaders));
  }
}
