import fc from 'fast-check';
import { PacketReader } from '../../src/lidar/packets';
import { ScanMaker } from '../../src/lidar/scan-maker';
import { TurnReader } from '../../src/lidar/turns';
import { ORIGIN } from '../../src/robot/planar';
import { Random } from '../../src/sim/random';
import { BARE, readTurns, signed, simulatedBytes, standing } from './streams';

const SEEDED = { seed: 1, numRuns: 200 };
const STREAM = simulatedBytes(0.5);
const PACKETS = Array.from({ length: STREAM.length / 47 }, (_, n) =>
  STREAM.subarray(47 * n, 47 * n + 47),
);

describe('fuzzing', () => {
  const junk = fc.oneof(
    fc.uint8Array({ maxLength: 100 }),
    fc.constant(Uint8Array.of(0x54, 0x2c)),
    fc
      .integer({ min: 1, max: 46 })
      .map((length) => Uint8Array.from(PACKETS[0].subarray(0, length))),
  );

  test('junk, false headers and torn packets cost no good packet but for a chance checksum', () => {
    const tally = { sent: 0, lost: 0 };
    const property = fc.property(
      fc.array(junk, { maxLength: 40 }),
      fc.integer({ min: 1, max: 300 }),
      (junks, piece) => {
        const bytes = Buffer.concat(junks.flatMap((bytes, n) => [bytes, PACKETS[n + 1]]));
        const read = (size: number) => {
          const found: string[] = [];
          const reader = new PacketReader(({ bytes, start }) =>
            found.push(bytes.subarray(start, start + 47).join()),
          );
          for (let at = 0; at < bytes.length; at += size)
            reader.push(bytes.subarray(at, at + size));
          expect(bytes.length - 47 * reader.packets - reader.strayBytes).toBeLessThan(47);
          return found;
        };
        const found = read(piece);
        expect(found).toEqual(read(Infinity));
        tally.sent += junks.length;
        tally.lost += junks.filter((_, n) => !found.includes(PACKETS[n + 1].join())).length;
      },
    );
    fc.assert(property, SEEDED);
    // A false header passes an 8-bit checksum once in 256 times.
    expect(tally.lost / tally.sent).toBeLessThan(1 / 150);
  });

  test('packets with a good checksum and any content give sound scans, and the lidar recovers', () => {
    const change = fc.tuple(
      fc.nat(PACKETS.length - 1),
      fc.constantFrom(2, 3, 4, 5, 6, 7, 42, 43, 44, 45),
      fc.nat(255),
    );
    const property = fc.property(fc.array(change, { maxLength: 60, size: 'max' }), (changes) => {
      const packets = PACKETS.map((packet) => Buffer.from(packet));
      for (const [n, offset, byte] of changes)
        packets[n] = signed(packets[n].fill(byte, offset, offset + 1));
      const maker = new ScanMaker(360);
      const { turns } = readTurns(Buffer.concat([...packets, STREAM]), (turn) => {
        const { ranges, time, seconds, rangeMax } = maker.make(turn, BARE, () => ORIGIN);
        expect(Number.isFinite(time) && seconds > 0 && seconds <= 0.5).toBe(true);
        expect(
          ranges.some((range) => Number.isFinite(range) && (range <= 0 || range > rangeMax)),
        ).toBe(false);
        return turn.whole;
      });
      expect(turns.slice(-3)).toEqual([true, true, true]);
    });
    fc.assert(property, SEEDED);
  });

  test('noise, and a rotor that never comes round, give no turn and keep no bytes', () => {
    const random = new Random(1);
    const noise = Buffer.from(Uint8Array.from({ length: 500_000 }, () => random.below(256)));
    expect(readTurns(noise, () => true)).toMatchObject({
      turns: [],
      packets: 0,
      strayBytes: 500_000 - 46,
    });
    const before = readTurns(STREAM, () => true).turns;
    const stuck = Buffer.concat([STREAM, ...Array(3000).fill(PACKETS.at(-1))]);
    expect(readTurns(stuck, () => true).turns).toEqual(before);
  });
});

describe("the lidar's clock", () => {
  /** The errors of the turns' times, when the host reads at the moments that `reads` allows. */
  function errorsWith(reads: (time: number) => boolean, seconds: number) {
    const [prompt, late]: number[][] = [[], []];
    const { clock, device } = standing();
    const readers = [prompt, late].map((times) => new TurnReader(({ began }) => times.push(began)));
    const waiting: Buffer[] = [];
    device.onTransmit((bytes) => {
      readers[0].push(bytes, clock.now());
      waiting.push(bytes);
      if (reads(clock.now()))
        for (const piece of waiting.splice(0)) readers[1].push(piece, clock.now());
    });
    clock.advance(seconds);
    expect(late.length).toBeGreaterThan(9 * seconds);
    const gaps = prompt.slice(2).map((time, index) => time - prompt[index + 1]);
    for (const gap of gaps) expect(gap).toBeCloseTo(1 / 9.91, 2);
    return late.map((time, index) => Math.abs(time - prompt[index])).slice(3);
  }

  test('times turns to 5 ms through its wrap, though reads come at random', () => {
    const random = new Random(2);
    expect(Math.max(...errorsWith(() => random.below(4) === 0, 35))).toBeLessThan(0.005);
  });

  test('does not take a backlog of 2 s for the present', () => {
    expect(Math.max(...errorsWith((time) => time < 1 || time > 3, 5))).toBeLessThan(0.025);
  });

  test('is tied afresh when a stream pauses without its clock showing it', () => {
    const bytes = simulatedBytes(4);
    let [now, age] = [0, NaN];
    const reader = new TurnReader(({ began, seconds }) => (age = now - began - seconds));
    for (let at = 0; at < bytes.length; at += 196) {
      now += at === 196 * 100 ? 5 : 0.01;
      reader.push(bytes.subarray(at, at + 196), now);
    }
    expect(Math.abs(age)).toBeLessThan(0.02);
  });
});
