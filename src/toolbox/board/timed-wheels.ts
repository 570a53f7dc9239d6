import { toWheels } from '../../robot/drive';
import { MODELS } from '../../robot/models';
import { isBootText, storedModel } from '../../base/waveshare/session/boot-mission';
import { buildCommand, type CheckedCommand } from '../../base/waveshare/commands/check';
import { modelOfMain } from '../../base/waveshare/session/identify';
import { BRAKE, HEARTBEAT_OFF, POWER_OFF } from '../../base/waveshare/sending/motion';
import type { Terminal } from './terminal';

const RAW_POWER = 11;
const TWIST = 13;
const CUT = BRAKE + POWER_OFF + HEARTBEAT_OFF;
const ONE_FRAME = '{"T":130}\n';
/** Braking runs the speed control's integrator down. A miswired motor would never end it. */
const LONGEST_BRAKING = 1.2;
const LOOK_INTERVAL = 0.1;
/** A slow wheel makes no pulse in some passes of the board's loop. */
const LOOKS_TO_STAND = 3;

/** Takes the power away whatever the gains and the wiring, and keeps it away. */
export async function cutPower(terminal: Terminal): Promise<void> {
  terminal.write(CUT);
  await terminal.ask();
  terminal.partingLines.delete(CUT);
}

/** Drives the wheels with a raw command for a while, under the driver's own rules. */
export class TimedWheels {
  /** What keeps the wheels as they are, while they are commanded. */
  private lines: string | undefined;
  private track: number | undefined;
  /** Whether the speed control has driven since the last stop. */
  private regulated = false;

  /** `heartbeat` is in seconds. It stays set on the board until the next boot. */
  constructor(
    private readonly terminal: Terminal,
    private readonly heartbeat: number,
  ) {}

  async drive(command: CheckedCommand): Promise<void> {
    const heartbeat = buildCommand('heartbeat', { cmd: Math.round(this.heartbeat * 1000) });
    const commands = [heartbeat, ...(await this.withFeeder(command))];
    this.lines = commands.map(({ line }) => `${line}\n`).join('');
    this.regulated ||= command.spec.T !== RAW_POWER;
    this.terminal.partingLines.add(CUT);
    this.terminal.write(this.lines);
    await this.terminal.ask();
  }

  /** Waits, and meanwhile repeats the command well inside the heartbeat. */
  async hold(seconds: number): Promise<void> {
    const { terminal } = this;
    const end = terminal.clock.now() + seconds;
    for (let left = seconds; left > 0; left = end - terminal.clock.now()) {
      if (this.lines !== undefined) {
        terminal.write(this.lines);
        // Without its answer, repeats would pile up in a board that is held up, and run late.
        await terminal.ask();
      }
      const wait = Math.min(left, this.heartbeat / 4);
      if (await terminal.waitFor((line) => isBootText(line) || undefined, wait)) {
        throw terminal.restarted();
      }
    }
  }

  /** Brakes or coasts first. Wheels that obey leave the heartbeat on, for whoever drives them next. */
  async stop(): Promise<void> {
    if (this.lines === undefined) return;
    const { terminal } = this;
    this.lines = undefined;
    // After raw power the integrator is empty, and braking would charge it backwards.
    const slowing = this.regulated ? BRAKE : POWER_OFF;
    this.regulated = false;
    if (!(await this.comeToRest(slowing))) return cutPower(terminal);
    terminal.write(POWER_OFF);
    await terminal.ask();
    terminal.partingLines.delete(CUT);
  }

  /** `slowing` is repeated, so that no heartbeat expires meanwhile. */
  private async comeToRest(slowing: string): Promise<boolean> {
    const { terminal } = this;
    const end = terminal.clock.now() + LONGEST_BRAKING;
    let stillLooks = 0;
    // Wheels that have stopped in time get their last looks. A UGV01 takes nearly all of it.
    while (stillLooks < LOOKS_TO_STAND && (stillLooks > 0 || terminal.clock.now() < end)) {
      const speeds: number[] = [];
      terminal.write(slowing + ONE_FRAME);
      const rebooted = await terminal.waitFor((line, decoded) => {
        const wheels = decoded.kind === 'frame' ? decoded.frame.wheelSpeeds : undefined;
        if (wheels) speeds.push(wheels.left, wheels.right);
        return isBootText(line) || undefined;
      }, LOOK_INTERVAL);
      if (rebooted) throw terminal.restarted();
      stillLooks = speeds.length > 0 && speeds.every((speed) => speed === 0) ? stillLooks + 1 : 0;
    }
    return stillLooks >= LOOKS_TO_STAND;
  }

  /** T:13 does not feed the heartbeat of the ros firmware, so the same speeds go ahead as T:1. */
  private async withFeeder(command: CheckedCommand): Promise<CheckedCommand[]> {
    if (command.spec.T !== TWIST) return [command];
    this.track ??= await this.readTrack();
    const velocity = { linear: Number(command.values.X), angular: Number(command.values.Z) };
    const { left, right } = toWheels(velocity, this.track);
    const [L, R] = [left, right].map((speed) => Number(speed.toFixed(6)));
    return [buildCommand('wheel-speed', { L, R }), command];
  }

  private async readTrack(): Promise<number> {
    const stored = storedModel(await this.terminal.ask(buildCommand('boot-mission')));
    const { family = 'ros', defaultMain = 2 } = this.terminal.decoder.dialect ?? {};
    return MODELS[modelOfMain(family, stored?.main ?? defaultMain) ?? 'ugv_rover'].track;
  }
}
