// Each service through the real `ros2 service call`, checked on the wire and in the simulator.
import { ARM_HOME, forwardKinematics } from '../../src/robot/arm';
import { useCleanup } from '../support/cleanup';
import { useColconInstall } from '../support/colcon';
import { useDomain } from '../support/domain';
import { settings } from '../support/driver';
import { boardOnPty } from '../support/pty';
import { describeWithRos, ros2, startRos2, TRANSPORTS } from '../support/ros';
import { until } from '../support/until';

const [TRIGGER, SET_BOOL] = ['std_srvs/srv/Trigger', 'std_srvs/srv/SetBool'];
const near = (value: number, wanted: number) => Math.abs(value - wanted) < 0.02;

for (const transport of TRANSPORTS) {
  describeWithRos(`ros2 service call, on ${transport}`, () => {
    const domain = useDomain();
    const later = useCleanup();
    const env = useColconInstall();

    async function launch(parameters) {
      const words = ['--ros-args', ...settings({ transport, ...parameters })];
      await later(startRos2(domain, ['run', 'ugv_base', 'ugv_base', ...words], env)).says(
        /Connected to/,
      );
    }

    async function call(service: string, type: string, request = '{}') {
      const fullType = type.includes('/') ? type : `ugv_base/srv/${type}`;
      const { output } = await ros2(
        domain,
        ['service', 'call', `/${service}`, fullType, request],
        env,
      );
      return output.split('response:')[1] ?? output;
    }

    async function robot(module: 'pan_tilt' | 'arm') {
      const cable = later(await boardOnPty({ module }));
      await launch({ port: cable.path });
      return {
        truth: cable.board.truth,
        board: cable.board,
        /** Calls a service that must succeed, put `line` on the wire, and bring `result` about. */
        async does(
          [service, type, request]: string[],
          line: string | RegExp,
          result: () => unknown = () => true,
        ) {
          cable.lines.length = 0;
          const response = await call(service, type, request);
          expect(response).toContain('success=True');
          const isLine = (sent: string) =>
            typeof line === 'string' ? sent === line : line.test(sent);
          await until(
            `${line} and the result of ${service}`,
            () => cable.lines.some(isLine) && result(),
          );
          return response;
        },
      };
    }

    test('lights, OLED, board/command and the stops', async () => {
      const { truth, does } = await robot('pan_tilt');
      await does(['lights/set', 'SetLights', '{head: 0.5}'], '{"T":132,"IO4":0,"IO5":128}');
      await does(
        ['lights/set', 'SetLights', '{chassis: 1}'],
        '{"T":132,"IO4":255,"IO5":128}',
        () => truth.lights.chassis === 255,
      );
      await does(
        ['oled/set', 'SetOled', `{lines: ['Grüße "all"'], first_line: 2}`],
        '{"T":3,"lineNum":2,"Text":"Grusse \\"all\\""}',
        () => truth.oled[2] === 'Grusse "all"',
      );
      await does(['oled/reset', TRIGGER], '{"T":-3}', () => truth.oled[3].startsWith('V:'));
      expect(
        await does(['board/command', 'SendCommand', `{json: '{"T":302}'}`], '{"T":302}'),
      ).toMatch(/replies=\['(\w\w:){5}\w\w'\]/);
      expect(await call('imu/calibrate', TRIGGER)).toMatch(/success=True.*°\/s/);
      expect(await call('odom/reset', TRIGGER)).toContain('success=True');
      expect(await call('arm/home', TRIGGER)).toMatch(/success=False.*not fitted/);
      await does(['emergency_stop', SET_BOOL, '{data: true}'], '{"T":11,"L":0,"R":0}');
      expect(await call('gimbal/set', 'SetGimbal')).toMatch(/success=False.*emergency stop/);
    });

    test('the gimbal', async () => {
      const { truth, board, does } = await robot('pan_tilt');
      await does(
        ['gimbal/set', 'SetGimbal', '{pan: 0.5, tilt: 0.2, wait: true}'],
        '{"T":133,"X":-29,"Y":11,"SPD":0,"ACC":0}',
      );
      expect(truth.gimbal).toEqual({
        pan: expect.closeTo(0.5, 1.5),
        tilt: expect.closeTo(0.2, 1.5),
      });
      board.setGround({ pitch: 0.3 });
      await does(
        ['gimbal/steady', 'SetGimbalSteady', '{enabled: true}'],
        /^\{"T":133,"X":-29,"Y":1[456],/,
        () => near(truth.gimbal!.tilt, 0.26),
      );
      // So slowly that it is still under way, however long `ros2` takes to start.
      await does(['gimbal/set', 'SetGimbal', '{pan: -2, speed: 0.02}'], /^\{"T":133,"X":115,/);
      await does(['gimbal/stop', TRIGGER], /^\{"T":133,"X":-?\d\d?,/, () => truth.servos[2].torque);
    });

    test('the arm', async () => {
      const { truth, does } = await robot('arm');
      const angles = () => Object.values(truth.arm!) as any;
      expect(
        await call('arm/solve_ik', 'SolveArmIk', '{target: {x: 0.2, y: -0.15, z: 0.05}, hand: 2}'),
      ).toMatch(/success=True.*joints=\[-0.643501\d*, 0.042026\d*, 2.245543\d*, 2.0\]/);
      await does(
        ['arm/move_to', 'MoveArm', '{target: {x: 0.2, y: -0.15, z: 0.05}, wait: true}'],
        /^\{"T":102,"base":-0.6435,"shoulder":0.042,"elbow":2.2455,/,
      );
      expect(forwardKinematics(angles(), 'gripper').tip).toEqual({
        x: expect.closeTo(0.2),
        y: expect.closeTo(-0.15),
        z: expect.closeTo(0.05),
      });
      await does(
        ['arm/set_joints', 'SetArmJoints', '{joints: [0.3, 0.2, 1.4, 3.0], speed: 1, wait: true}'],
        '{"T":102,"base":0.3,"shoulder":0.2,"elbow":1.4,"hand":3,"spd":652,"acc":0}',
        () => near(angles()[2], 1.4),
      );
      await does(
        ['arm/set_gripper', 'SetGripper', '{opening: 1, force: 0.5}'],
        '{"T":107,"tor":525}',
        () => near(angles()[3], 1.074),
      );
      await does(
        ['arm/set_joints', 'SetArmJoints', '{joints: [2, 0.2, 1.4, 1.1], speed: 0.02}'],
        /^\{"T":102,"base":2,/,
      );
      await does(['arm/stop', TRIGGER], /^\{"T":102,"base":[01]\./);
      await does(
        ['arm/torque', SET_BOOL, '{data: false}'],
        '{"T":210,"cmd":0}',
        () => !truth.servos[12].torque,
      );
      await does(
        ['arm/torque', SET_BOOL, '{data: true}'],
        '{"T":210,"cmd":1}',
        () => truth.servos[12].torque,
      );
      await does(['arm/home', TRIGGER], /^\{"T":102,"base":0,"shoulder":0,"elbow":1.5708,/, () =>
        ARM_HOME.every((angle, i) => near(angles()[i], angle)),
      );
    });

    test("the JetBot-mini's buzzer and servos", async () => {
      await launch({ sim: true, model: 'jetbot_mini' });
      expect(await call('buzzer/set', SET_BOOL, '{data: true}')).toContain('success=True');
      expect(await call('servo/set', 'SetServo', '{port: 2, angle: 1.5}')).toContain(
        'success=True',
      );
      expect(await call('servo/set', 'SetServo', '{port: 3, angle: 1.5}')).toMatch(
        /success=False.*1 or 2/,
      );
    });
  });
}
