import { ScanMaker } from '../../src/lidar/scan-maker';
import { turnBetween } from '../../src/lidar/scan-match';
import { DEGREE } from '../../src/robot/geometry';
import { compose, ORIGIN } from '../../src/robot/planar';
import { describeWithRecordings, readRecordedBytes } from '../support/reference';
import { BARE, readTurns } from './streams';

const UNBROKEN = 'ld06-andyblarblar-example3.bin';

function scansOf(name: string) {
  const maker = new ScanMaker(0);
  const keep = (turn) => structuredClone(maker.make(turn, BARE, () => ORIGIN));
  return readTurns(readRecordedBytes(name), keep).turns;
}

function pointsOf({ ranges, angleMin, angleStep }, turnedBy = 0) {
  return [...ranges].flatMap((x, beam) => {
    const yaw = angleMin + beam * angleStep - turnedBy;
    return Number.isFinite(x) ? [compose({ ...ORIGIN, yaw }, { ...ORIGIN, x })] : [];
  });
}

describeWithRecordings("owners' recordings", () => {
  test.each([
    ['ld06-andyblarblar-example2.bin', 8441, 221],
    [UNBROKEN, 863, 22],
    ['ld06-mecapitronic-2.bin', 3997, 102],
    ['d500-pavv3l-20240828211933.bin', 1700, 3],
  ])('%s has %i packets and %i whole turns, however it is cut', (name, packets, wholeTurns) => {
    for (const piece of [61, 4096]) {
      const read = readTurns(readRecordedBytes(name), ({ whole }) => whole, piece);
      expect([read.packets, read.turns.filter(Boolean).length]).toEqual([packets, wholeTurns]);
    }
    for (const { ranges, seconds, rangeMin, rangeMax } of scansOf(name)) {
      expect(ranges).toHaveLength(360);
      expect(seconds).toBeCloseTo(0.1, 2);
      const isOutside = (range) => range < Math.fround(rangeMin) || range > rangeMax;
      expect(ranges.filter(Number.isFinite).filter(isOutside)).toHaveLength(0);
    }
  });

  test('one shows a room, whose walls are straight and meet at right angles', () => {
    const points = pointsOf(scansOf(UNBROKEN)[0]);
    /** How many points lie within 3 cm of the fullest line of a direction. */
    const fullest = (degrees: number) => {
      const [c, s] = [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)];
      const offsets = points
        .filter(({ x, y }) => Math.hypot(x, y) > 1)
        .map(({ x, y }) => y * c - x * s);
      return Math.max(
        ...offsets.map((a) => offsets.filter((b) => (a - b) ** 2 < 0.03 ** 2).length),
      );
    };
    const best = (from: number) => {
      const counts = Array.from({ length: 90 }, (_, step) => fullest(from + step));
      return from + counts.indexOf(Math.max(...counts));
    };
    const [one, other] = [best(-45), best(45)];
    expect(Math.abs(other - one - 90)).toBeLessThanOrEqual(2);
    expect(Math.min(fullest(one), fullest(other))).toBeGreaterThan(20);
  });

  test('a turn is measured against a real room to 0.3°', () => {
    const scans = scansOf(UNBROKEN);
    const turned = turnBetween(pointsOf(scans[0]), pointsOf(scans[20], 6), 2 * Math.PI);
    expect(Math.abs(turned! - 6)).toBeLessThan(0.3 * DEGREE);
  });
});
