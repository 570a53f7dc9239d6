import { clamp } from '../../../robot/geometry';
import { MODULE_NUMBERS, SERVO } from '../catalogue';
import type { Hardware } from '../hardware';
import { INSTANT } from '../uart';
import { Arm } from './arm';
import { armCommands } from './arm-commands';
import { boot } from './boot';
import { bootMissionCommands } from './boot-mission';
import { Core, Reset, type Commands, type Routine } from './core';
import { Drive } from './drive';
import { espNowCommands } from './esp-now';
import { Feedback } from './feedback';
import { Files } from './files';
import { Gimbal } from './gimbal';
import { GeneralInertial, RosInertial, type Inertial } from './inertial';
import { parseCommand, type Command } from './json-in';
import { Missions } from './missions';
import { Screen } from './screen';
import { ServoBus } from './servo-bus';
import { Wifi } from './wifi';

const { ceil, max, min } = Math;

const PASS_TIME = { ros: 0.002, general: 0.006 };
const SERVO_READ_TIME = 0.0005;

/**
 * One run of the firmware, from power-on to reset. Its loop keeps the real one's beat, but only
 * the passes in which something happens are computed.
 */
export class Firmware {
  readonly core: Core;
  readonly drive: Drive;
  readonly inertial: Inertial;
  readonly screen: Screen;
  readonly bus: ServoBus;
  readonly gimbal: Gimbal;
  readonly arm: Arm;
  readonly files: Files;
  readonly missions: Missions;
  readonly wifi: Wifi;
  readonly lights = { chassis: 0, head: 0 };
  booted = false;
  private readonly feedback: Feedback;
  private readonly commands: Commands;
  private readonly program = this.run();
  private echo: boolean;
  private betweenPasses = false;

  constructor(
    private readonly hardware: Hardware,
    private readonly heard: (line: string) => void,
  ) {
    const core = (this.core = new Core(hardware));
    this.echo = core.family === 'general';
    this.drive = new Drive(core);
    this.inertial = core.family === 'ros' ? new RosInertial(core) : new GeneralInertial(core);
    this.screen = new Screen(core);
    this.bus = new ServoBus(core);
    this.gimbal = new Gimbal(core, this.bus, this.inertial);
    this.arm = new Arm(core, this.bus);
    this.files = new Files(core);
    this.missions = new Missions(core, this.files, this.arm, (command) => this.execute(command));
    this.wifi = new Wifi(core, this.files, this.screen);
    this.feedback = new Feedback(core, this);
    this.commands = {
      ...this.systemCommands(),
      ...this.drive.commands,
      ...this.inertial.commands,
      ...this.screen.commands,
      ...this.bus.commands,
      ...this.gimbal.commands,
      ...this.files.commands,
      ...this.missions.commands,
      ...this.wifi.commands,
      ...this.feedback.commands,
      ...armCommands(core, this.bus, this.arm),
      ...bootMissionCommands(this),
      ...espNowCommands(core),
    };
  }

  get wakeAt(): number {
    const { core, hardware, module, passTime } = this;
    if (!this.betweenPasses) return core.time;
    let due = min(
      hardware.uart.nextLineAt,
      this.drive.dueAt,
      this.feedback.dueAt,
      this.screen.dueAt,
    );
    if (module) due = this.bus.answers(module.polled) ? min(due, module.dueAt) : -Infinity;
    const passes = ceil((max(due, hardware.time) - core.time - INSTANT / 2) / passTime);
    return core.time + max(1, passes) * passTime;
  }

  resume(time: number): void {
    const { core, module, passTime } = this;
    const skipped = this.betweenPasses && time - core.time > 1.5 * passTime;
    core.time = time;
    if (skipped) {
      this.drive.catchUp(passTime);
      if (module && this.bus.answers(module.polled)) module.read();
    }
    this.program.next();
  }

  private get module(): Arm | Gimbal | undefined {
    const { module } = this.core.told;
    if (module === MODULE_NUMBERS.arm) return this.arm;
    return module === MODULE_NUMBERS.pan_tilt ? this.gimbal : undefined;
  }

  private get passTime(): number {
    return PASS_TIME[this.core.family] + SERVO_READ_TIME * (this.module?.polled.length ?? 0);
  }

  private *run(): Routine {
    const { core, hardware, drive } = this;
    yield* boot(this);
    yield;
    this.booted = true;
    for (;;) {
      for (let line = hardware.uart.readLine(); line; line = hardware.uart.readLine()) {
        this.heard(line);
        const command = parseCommand(line);
        if (!command) continue;
        if (this.echo && core.infoPrint === 1) core.write(line);
        yield* this.execute(command);
        if (core.time > hardware.time) yield;
      }
      this.module?.service();
      if (core.time > hardware.time) yield;
      drive.regulate();
      drive.checkHeartbeat();
      this.screen.refreshIfDue();
      this.feedback.stream();
      this.betweenPasses = true;
      yield;
      this.betweenPasses = false;
    }
  }

  /** A command without a usable T is T:0. */
  private *execute(command: Command): Routine {
    this.wifi.pool.overwrite(command);
    const routine = this.commands[command.integer('T')]?.(command);
    if (routine) yield* routine;
  }

  private systemCommands(): Commands {
    const { core } = this;
    return {
      0: () => {
        if (core.family !== 'ros') return;
        this.drive.stop();
        this.bus.setTorque(SERVO.all, false);
      },
      111: (command) => {
        const milliseconds = command.integer('cmd');
        return milliseconds < 0 ? core.hang() : core.delay(milliseconds / 1000);
      },
      132: (command) => {
        this.lights.chassis = clamp(command.integer('IO4'), 0, 255);
        this.lights.head = clamp(command.integer('IO5'), 0, 255);
      },
      143: (command) => {
        this.echo = command.flag('cmd');
      },
      600: () => {
        throw new Reset('command');
      },
      604: () => core.delay(1),
      605: (command) => {
        if (command.byte('cmd') <= 2) core.infoPrint = command.byte('cmd');
      },
    };
  }
}
