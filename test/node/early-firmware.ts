import { Random } from '../../src/sim/random';
import { createRig, type RigOptions } from './rig';

const PASS = 0.0045;

/**
 * The simulated board, with its frames rewritten as an early firmware's. Their gyro passes through
 * a filter whose gain grows only with the change that it has let through.
 */
export async function earlyRig(dialect: 'e1' | 'e3' | 'e4', options: RigOptions) {
  const rig = await createRig({ ...options, settle: 0 });
  const { truth } = rig.board;
  const random = new Random(options.board ? (options.board.seed ?? 1) : 1);
  const deafness = dialect === 'e1' ? 0.5 : 1;
  let [gz, doubt] = [0, 0.001];
  rig.clock.every(PASS, () => {
    const gain = doubt / (doubt + deafness);
    const change = gain * (truth.velocity.angular + random.noise(0.004) - gz);
    gz += change;
    doubt += 0.1 * Math.abs(change) - gain * doubt;
  });

  const rewrite = ({ T, L, R }) => {
    const { left: odl, right: odr } = (rig.board as any).hardware.chassis.travel;
    const [ax, v] = [random.noise(0.01), 12];
    if (T === 1002) return { T, r: 0, p: 0, ax, ay: 0, az: 9.8, gx: 0, gy: 0, gz };
    const rounded = Math.abs(gz) < 0.04 ? 0 : gz;
    return {
      e1: { T, L, R, r: 0, p: 0, v },
      e3: {
        T,
        L,
        R,
        gx: 0,
        gy: 0,
        gz: rounded,
        ax,
        ay: 0,
        az: 0,
        mx: 1,
        my: 1,
        mz: 1,
        odl,
        odr,
        v,
      },
      e4: {
        T,
        L,
        R,
        r: 0,
        p: 0,
        y: truth.pose.yaw,
        q0: 1,
        ax,
        ay: 0,
        az: 1,
        gx: 0,
        gy: 0,
        gz,
        odl,
        odr,
        v,
      },
    }[dialect];
  };
  const toHost = rig.cable.toHost.bind(rig.cable);
  rig.cable.toHost = (bytes) =>
    toHost(
      String(bytes).replace(/\{"T":100[12],.*\}/g, (line) =>
        JSON.stringify(rewrite(JSON.parse(line))),
      ),
    );
  await rig.run(options.settle ?? 5);
  return rig;
}
