import { Refusal } from '../../base/base';
import { BoardError } from '../../toolbox/board/errors';
import { CompassError, type RoomCompass } from '../room-compass';
import type { Calibration, Owner } from './steps';

const SPINS = 'The robot will spin on the spot, each way. Give it half a metre free all round.';

/** Leads the owner through every step. One that fails is offered again, and each can be skipped. */
export async function guide(
  calibration: Calibration,
  owner: Owner,
  turns: number,
  compass: RoomCompass | undefined,
): Promise<void> {
  const steps: [string, () => Promise<void>][] = [
    [
      "1 of 3, the IMU's mounting. Stand the robot on level floor. The wheels will not move.",
      () => calibration.mounting(),
    ],
    [
      '2 of 3, a measured metre. Put the robot on the floor that it works on, with 2 m free ahead and no cable attached, and mark where its front is. It will drive forward.',
      () => calibration.distance(),
    ],
    [
      `3 of 3, a full turn. ${SPINS} ${compass ? 'The lidar measures the turn, so keep still yourself.' : 'Line its side up with a floorboard or a strip of tape.'}`,
      () => calibration.turns(turns, compass ?? 'owner'),
    ],
  ];
  for (const [introduction, measure] of steps) {
    owner.tell(`\n${introduction}`);
    while (await wanted(owner)) {
      try {
        await measure();
        break;
      } catch (error) {
        if (!(error instanceof BoardError || error instanceof CompassError)) throw error;
        owner.tell(error.message);
      }
    }
  }
}

async function wanted(owner: Owner): Promise<boolean> {
  for (;;) {
    const answer = await owner.ask('Start? [y, or s to skip] ');
    if (answer === undefined) throw new Refusal('The input ended. Run --guided on a terminal.');
    if (/^\s*y(es)?\s*$/i.test(answer)) return true;
    if (/^\s*(s(kip)?|no?)\s*$/i.test(answer)) return false;
  }
}
