import fc from 'fast-check';
import { openJetbot } from '../../../src/cli/open-jetbot';
import { ParameterStore } from '../../../src/config/store';
import { DRIVER_PARAMETERS } from '../../../src/config/table/driver';
import { DriverNode } from '../../../src/node/driver-node';
import { AT_REST } from '../../../src/robot/drive';
import { MODELS } from '../../../src/robot/models';
import { KeptInMemory } from '../../../src/robot/kept';
import { VirtualClock } from '../../../src/sim/virtual-clock';
import { MemoryGraph } from '../../support/memory-graph';
import { startRig } from './support/rig';

describe('the motors', () => {
  test.each([
    ['half speed ahead', 0.34, 0, [1, 153, 1, 153]],
    ['full speed back', -0.68, 0, [0, 255, 0, 255]],
    ['a left spin', 0, 3.4, [0, 102, 1, 102]],
    ['a crawl, lifted over the dead band', 0.01, 0, [1, 54, 1, 54]],
    ['a pivot on the left wheel', 0.17, 3.4, [1, 0, 1, 153]],
    ['rest', 0, 0, [1, 0, 1, 0]],
  ])('get the right bytes for %s', (_, linear, angular, bytes) => {
    const { base, board } = startRig();
    const write = jest.spyOn(board, 'write');
    base.drive({ linear, angular });
    expect(write.mock.calls).toEqual([[1, Uint8Array.from(bytes)]]);
  });

  test('move the robot as the answered velocity says, along the arc that was asked for', () => {
    const speed = (max: number) => fc.double({ min: -max, max, noNaN: true });
    const trims = fc.double({ min: 0.8, max: 1.2, noNaN: true });
    const property = fc.property(speed(2), speed(20), trims, (linear, angular, leftTrim) => {
      const { base, board, clock, trim } = startRig();
      trim.left = leftTrim;
      board.strength.left = 1 / leftTrim;
      const applied = base.drive({ linear, angular });
      clock.advance(0.01);
      expect(board.pose().x / 0.01).toBeCloseTo(applied.linear, 2);
      expect(board.pose().yaw / 0.01).toBeCloseTo(applied.angular, 1);
      expect(applied.linear * angular).toBeCloseTo(applied.angular * linear, 1);
    });
    fc.assert(property, { seed: 5, numRuns: 200 });
  });

  test('are not said to turn at a speed too low to be sent', () => {
    expect(startRig().base.drive({ linear: 0.001, angular: 0 })).toEqual(AT_REST);
  });

  test('stop after the heartbeat timeout when a living driver no longer drives', () => {
    const { base, board, clock } = startRig();
    base.drive({ linear: 0.34, angular: 0 });
    clock.advance(0.45);
    expect(board.pwm.left).toBe(153);
    clock.advance(0.11);
    expect(board.pwm).toEqual({ left: 0, right: 0 });
  });

  test('stop on close, with the buzzer, and take no more commands', async () => {
    const { base, board } = startRig();
    await base.buzzer.set(true);
    base.stop();
    expect(board.buzzing).toBe(true);
    base.drive({ linear: 0.3, angular: 0 });
    await base.close();
    expect(base.drive({ linear: 0.3, angular: 0 })).toEqual(AT_REST);
    expect([board.pwm, board.buzzing]).toEqual([{ left: 0, right: 0 }, false]);
  });
});

describe('the node on a simulated JetBot-mini', () => {
  async function startNode(values = {}) {
    const clock = new VirtualClock();
    const parameters = new ParameterStore(DRIVER_PARAMETERS, { sim: true, ...values });
    const log = { info() {}, warn() {}, error() {} };
    const model = MODELS.jetbot_mini;
    const { base, truePose } = await openJetbot({ parameters, model, clock, log });
    const graph = new MemoryGraph();
    new DriverNode({ base, graph, parameters, clock, kept: new KeptInMemory() }, [graph]);
    base.start();
    function drive(x: number, z: number, seconds: number) {
      for (let tick = 0; tick < seconds * 10; tick++) {
        const twist = { linear: { x, y: 0, z: 0 }, angular: { x: 0, y: 0, z } };
        graph.send('cmd_vel', 'geometry_msgs/msg/Twist', twist);
        clock.advance(0.1);
      }
    }
    return { clock, graph, parameters, truePose: truePose!, drive };
  }

  test('keeps odometry near the truth, with the given track and wheels, and has no imu', async () => {
    const geometry = { 'jetbot.track': 0.13, 'jetbot.wheel_diameter': 0.05 };
    const { clock, graph, truePose, drive } = await startNode(geometry);
    drive(0.2, 0.4, 3);
    clock.advance(2);
    const { position } = graph.last('odom').pose.pose;
    expect(truePose().yaw).toBeCloseTo(0.4 * 3.5, 1);
    expect(Math.hypot(position.x - truePose().x, position.y - truePose().y)).toBeLessThan(0.03);
    const [left, right] = graph.last('joint_states').position;
    expect(((right - left) * 0.025) / 0.13).toBeCloseTo(truePose().yaw, 1);
    expect(graph.last('battery_state').voltage).toBeCloseTo(12.2, 1);
    expect(graph.advertised.has('imu')).toBe(false);
  });

  test('takes a new trim while it runs', async () => {
    const { parameters, truePose, drive } = await startNode();
    drive(0.3, 0, 1);
    expect(truePose().yaw).toBe(0);
    parameters.set({ 'jetbot.trim_left': 0.9 });
    drive(0.3, 0, 1);
    expect(truePose().yaw).toBeCloseTo(0.3, 1);
  });

  test('says that no display is fitted when there is none', async () => {
    const { graph } = await startNode({ 'jetbot.display': 'none' });
    expect((await graph.call('oled/set', { lines: ['a'], first_line: 0 })).success).toBe(false);
  });

  test("refuses a display at the motor board's place", async () => {
    const clash = { 'jetbot.display_bus': 1, 'jetbot.display_address': 0x1b };
    await expect(startNode(clash)).rejects.toThrow(/same bus and address/);
  });
});
