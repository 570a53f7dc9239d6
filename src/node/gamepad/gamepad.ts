import { ignoreRefusal, type Health } from '../../base/base';
import { GamepadFault, type Pad } from '../../gamepad/joystick';
import { AT_REST } from '../../robot/drive';
import type { NodeContext } from '../context';
import type { Driving } from '../driving';
import type { EmergencyStop } from '../emergency-stop';
import type { GimbalServices } from '../services/gimbal';
import { Aim } from './aim';
import { Controls } from './controls';

const POLL_SECONDS = 0.025;
/** Commands go out on every second poll, which is as much as the link carries beside the gimbal's. */
const POLLS_PER_COMMAND = 2;
const SEARCH_SECONDS = 1;
/** A knock on the button must not set a robot off again. */
const RELEASE_SECONDS = 1;

export interface GamepadTargets {
  driving: Driving;
  gimbal: GimbalServices;
  emergencyStop: EmergencyStop;
}

/** A gamepad on the robot itself. It ranks as teleop, and says nothing while it is idle. */
export class Gamepad {
  private readonly aim: Aim;
  private readonly lights = { chassis: false, head: false };
  private controls: Controls | undefined;
  private fault = 'Looking for the gamepad.';
  private polls = 0;
  /** A dead-man button that was down before a stop or a connect has to be pressed anew. */
  private armed = false;
  private steering = false;
  private releasePressedAt = Infinity;

  constructor(
    private readonly context: NodeContext,
    private readonly targets: GamepadTargets,
    private readonly open: () => Pad,
  ) {
    this.aim = new Aim(targets.gimbal);
    targets.driving.on('interrupted', () => (this.armed = this.steering = false));
    this.search();
  }

  health(): Health {
    const name = 'gamepad';
    if (!this.controls) return { name, level: 'warn', message: this.fault };
    const { pad, stuck } = this.controls;
    const values = { device: pad.path, model: pad.name };
    if (stuck.length === 0) return { name, level: 'ok', message: 'Connected.', values };
    const message =
      `Never centred, and so ignored: ${stuck.map((axis) => `gamepad.axis.${axis}`).join(', ')}. ` +
      'Let go of the sticks. If they are at rest, `ugv doctor` shows the numbers to set.';
    return { name, level: 'warn', message, values };
  }

  private search(): void {
    const { clock, graph, parameters } = this.context;
    let controls: Controls;
    try {
      controls = new Controls(this.open(), parameters);
    } catch (error) {
      this.lose(error);
      return;
    }
    const timer = clock.every(POLL_SECONDS, () => {
      try {
        controls.poll();
      } catch (error) {
        timer.cancel();
        controls.pad.close();
        this.lose(error);
        return;
      }
      if (!this.controls) {
        graph.log('info', `${controls.pad.name} is connected on ${controls.pad.path}.`);
        this.controls = controls;
      }
      this.obey(controls);
    });
  }

  private lose(error: unknown): void {
    if (!(error instanceof GamepadFault)) throw error;
    if (this.steering) this.targets.driving.reject('cmd_vel_teleop', error.message);
    this.fault = error.message;
    this.controls = undefined;
    this.armed = this.steering = false;
    this.releasePressedAt = Infinity;
    this.context.clock.after(SEARCH_SECONDS, () => this.search());
  }

  private obey(controls: Controls): void {
    const isDue = ++this.polls % POLLS_PER_COMMAND === 0;
    this.watchStop(controls);
    this.steer(controls, isDue);
    for (const light of ['chassis', 'head'] as const) {
      if (controls.wasPressed(`${light}_light`)) this.toggle(light);
    }
    if (!isDue) return;
    const speed = this.context.parameters.get('gamepad.gimbal_speed');
    const rates = { pan: speed * controls.stick('pan'), tilt: speed * controls.stick('tilt') };
    this.aim.turn(rates, POLL_SECONDS * POLLS_PER_COMMAND);
  }

  private watchStop(controls: Controls): void {
    const { driving, emergencyStop } = this.targets;
    const now = this.context.clock.now();
    if (controls.wasPressed('stop')) emergencyStop.set(true);
    if (controls.wasPressed('release') && driving.emergencyStopped) this.releasePressedAt = now;
    if (!controls.isHeld('release') || controls.isHeld('stop') || controls.wasPressed('stop')) {
      this.releasePressedAt = Infinity;
    }
    if (now - this.releasePressedAt < RELEASE_SECONDS) return;
    this.releasePressedAt = Infinity;
    try {
      emergencyStop.set(false);
    } catch (error) {
      ignoreRefusal(error);
    }
  }

  private steer(controls: Controls, isDue: boolean): void {
    const { driving } = this.targets;
    const { parameters, base } = this.context;
    if (controls.wasPressed('deadman')) this.armed = true;
    if (driving.emergencyStopped || !base.robot) this.armed = false;
    const wasSteering = this.steering;
    this.steering = this.armed && controls.isHeld('deadman');
    if (!this.steering) {
      if (wasSteering) driving.command('cmd_vel_teleop', AT_REST);
    } else if (isDue || !wasSteering) {
      const turbo = controls.isHeld('turbo') ? parameters.get('gamepad.turbo') : 1;
      driving.command('cmd_vel_teleop', {
        linear: turbo * parameters.get('gamepad.linear_speed') * controls.stick('linear'),
        angular: turbo * parameters.get('gamepad.angular_speed') * controls.stick('angular'),
      });
    }
  }

  private toggle(light: keyof Gamepad['lights']): void {
    const on = (this.lights[light] = !this.lights[light]);
    this.context.base.lights?.set({ [light]: Number(on) }).catch(ignoreRefusal);
  }
}
