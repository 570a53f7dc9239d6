import type { Clock, Timer } from '../../robot/clock';
import type { Pose2D } from '../../robot/geometry';
import type { Tilt } from '../physics/chassis';
import { Random } from '../random';
import type { Family } from './catalogue';
import { corrupt, NO_FAULTS, type Faults } from './faults';
import { storeModel } from './firmware/boot-mission';
import { Hardware } from './hardware';
import { Machine } from './machine';
import { resolveBuild, type BoardOptions } from './options';
import { Truth } from './truth';
import { INSTANT, Lane, toBytes, toText } from './uart';

const { abs, max, min } = Math;

/** A boot mission may never end, so `booted` skips no more than this many seconds. */
const LONGEST_BOOT = 60;

/**
 * A Waveshare driver board as a host sees it from the far end of the serial line.
 * It keeps one timer, for its next event, and otherwise catches up when it is spoken to.
 */
export class Esp32Board {
  readonly firmware: Family;
  readonly truth = new Truth(() => {
    this.catchUp();
    return this.machine;
  });
  private readonly clock: Clock;
  private readonly hardware: Hardware;
  private readonly machine: Machine;
  private readonly random: Random;
  private readonly echo: Lane;
  /** The clock's time at the hardware's zero. */
  private readonly origin: number;
  private readonly transmitListeners = new Set<(bytes: Buffer) => void>();
  private readonly lineListeners = new Set<(line: string, time: number) => void>();
  private readonly heard: { line: string; time: number }[] = [];
  private alarm: { due: number; timer: Timer } | undefined;
  private closed = false;

  constructor(options: BoardOptions) {
    const build = resolveBuild(options);
    const hardware = new Hardware(build, options);
    if (build.storedModel) storeModel(hardware.flash, build.storedModel);
    this.firmware = build.family;
    this.clock = options.clock;
    this.hardware = hardware;
    this.random = new Random(~(options.seed ?? 1));
    this.echo = new Lane(hardware.uart.rx.byteTime);
    this.machine = new Machine(hardware, (line) => {
      if (this.lineListeners.size > 0) this.heard.push({ line, time: hardware.time });
    });
    if (options.booted) this.skipBoot();
    this.origin = this.clock.now() - hardware.time;
    this.setAlarm();
  }

  /** Takes what the host writes. It reaches the firmware at the baud rate. */
  receive(data: Uint8Array | string): void {
    this.change(({ faults, uart, time }) => {
      const bytes = corrupt(toBytes(data), faults.corruptRx, this.random);
      if (faults.echoOnly) this.echo.put(bytes, time);
      else if (!faults.deaf) uart.rx.put(bytes, time);
    });
  }

  /** Hears what the board sends, as the last byte of each print arrives. Answers how to stop. */
  onTransmit(listener: (bytes: Buffer) => void): () => void {
    this.transmitListeners.add(listener);
    return () => this.transmitListeners.delete(listener);
  }

  /** Hears each line, valid or not and without its LF, as the firmware reads it. */
  onLine(listener: (line: string, time: number) => void): () => void {
    this.lineListeners.add(listener);
    return () => this.lineListeners.delete(listener);
  }

  reboot(): void {
    this.change(() => this.machine.reboot());
  }

  /** Changes the faults that are named and keeps the others. */
  setFaults(faults: Partial<Faults>): void {
    this.change((hardware) => hardware.setFaults({ ...hardware.faults, ...faults }));
  }

  clearFaults(): void {
    this.setFaults(NO_FAULTS);
  }

  /** Sends the host bytes that the firmware never wrote. */
  inject(data: Uint8Array | string): void {
    this.change(({ uart, time }) => uart.tx.put(toBytes(data), time));
  }

  /** Leans the robot, in radians as in REP-103: positive pitch is nose down. */
  setGround({ roll = 0, pitch = 0 }: Partial<Tilt>): void {
    this.change(({ chassis }) => (chassis.ground = { roll, pitch }));
  }

  /** The robot cannot move into a pose that `touches` answers true for. */
  setWalls(touches: (pose: Pose2D) => boolean): void {
    this.change(({ chassis }) => (chassis.obstructed = touches));
  }

  /** A hand pushes the robot forward, or backward for a negative distance. */
  nudge(metres: number): void {
    this.change(({ chassis }) => chassis.nudge(metres));
  }

  /** Stops the board's time. The truth stays readable. */
  close(): void {
    this.catchUp();
    this.closed = true;
    this.alarm?.timer.cancel();
  }

  private skipBoot(): void {
    const { machine, hardware } = this;
    while (!machine.firmware.booted && hardware.time < LONGEST_BOOT) {
      machine.runUntil(machine.wakeAt);
    }
    hardware.uart.tx.takeBursts(hardware.uart.tx.freeAt);
    hardware.uart.tx.cut(hardware.time);
  }

  private change(apply: (hardware: Hardware) => void): void {
    this.catchUp();
    if (this.closed) return;
    apply(this.hardware);
    this.setAlarm();
  }

  /** Listeners are called last, so that they may use the board freely. */
  private catchUp(): void {
    if (this.closed) return;
    const now = this.clock.now() - this.origin;
    const wakeAt = this.machine.runUntil(now);
    const { faults, uart } = this.hardware;
    const sent = uart.tx.takeBursts(now);
    const audible = faults.silent || faults.echoOnly ? '' : sent;
    const bytes = this.echo.takeBursts(now) + corrupt(audible, faults.corruptTx, this.random);
    this.setAlarm(wakeAt);
    for (let next = this.heard.shift(); next; next = this.heard.shift()) {
      const line = toText(next.line.slice(0, -1));
      for (const listener of this.lineListeners) listener(line, this.origin + next.time);
    }
    if (bytes === '') return;
    for (const listener of this.transmitListeners) listener(Buffer.from(bytes, 'latin1'));
  }

  private setAlarm(wakeAt = this.machine.wakeAt): void {
    const due = min(wakeAt, this.hardware.uart.tx.nextBurstAt, this.echo.nextBurstAt);
    if (this.alarm && abs(this.alarm.due - due) < INSTANT / 2) return;
    this.alarm?.timer.cancel();
    const timer = this.clock.after(max(0, this.origin + due - this.clock.now()), () => {
      this.alarm = undefined;
      this.catchUp();
    });
    this.alarm = { due, timer };
  }
}
