import { table } from '../scripts/docs/markdown';
import { DEGREE } from '../src/robot/geometry';
import { createRig } from '../test/node/rig';
import { moved, sendGoal } from '../test/support/goal';
import { median } from './figures';

const MODELS = ['ugv01', 'ugv02', 'rasp_rover', 'ugv_rover', 'ugv_beast', 'wave_rover'] as const;
const SKIDS = [1.3, 1.8, 2.3, 2.8];
const UNEQUAL_MOTORS = { left: 1, right: 0.9 };
const TURN = 2 * Math.PI;

/** In simulated time, so it gives the same figures on every machine. */
export async function measureGoals(seeds: number): Promise<void> {
  const rows: string[][] = [];
  for (const model of MODELS) {
    const errors = { centimetres: [] as number[], degrees: [] as number[] };
    let failed = 0;
    for (const [floor, trackMultiplier] of SKIDS.entries()) {
      for (let run = 0; run < seeds; run++) {
        const sign = run % 2 === 0 ? 1 : -1;
        const rig = await createRig({
          parameters: { model, 'wheels.follow_gyro': run % 4 < 2 },
          board: {
            model,
            seed: 1 + floor * seeds + run,
            physics: { trackMultiplier, motorStrength: UNEQUAL_MOTORS },
          },
        });
        rig.graph.listening = false;
        const line = await moved(rig, sendGoal(rig, 'drive_distance', { distance: sign }));
        const turn = await moved(rig, sendGoal(rig, 'rotate_angle', { angle: sign * TURN }));
        errors.centimetres.push(100 * Math.hypot(line.ahead - sign, line.aside));
        errors.degrees.push(Math.abs(turn.turn - sign * TURN) / DEGREE);
        failed += [line, turn].filter(({ outcome }) => !outcome?.success).length;
      }
    }
    const cells = Object.values(errors).map(
      (values) => `${median(values).toFixed(1)}, ${Math.max(...values).toFixed(1)}`,
    );
    rows.push([model, ...cells, String(failed)]);
  }
  const of = `median, worst of ${SKIDS.length * seeds}`;
  console.log(table(['Model', `1 m, in cm: ${of}`, `360°, in degrees: ${of}`, 'Failed'], rows));
}
