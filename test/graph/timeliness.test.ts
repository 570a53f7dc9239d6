import { Timeliness } from '../../src/graph/timeliness';

const START = 1.8e9;

/** The verdicts on messages given as [written, arrived], by the true time, and their writer. */
function verdicts(clockBehind: number, messages: [number, number, string?][]) {
  const timeliness = new Timeliness();
  return messages.map(([written, arrived, writer = 'a']) =>
    timeliness.judge({ writer, writtenAt: START + written - clockBehind }, START + arrived),
  );
}

describe.each([0, 0.2, -3, -86_400, 86_400])("with a writer's clock %d s behind", (behind) => {
  test('a message counts once, and never after a newer one', () => {
    expect(
      verdicts(behind, [
        [0, 0.01],
        [0, 0.02],
        [0.2, 0.21],
        [0.1, 0.22],
      ]),
    ).toEqual(['prompt', 'repeated', 'prompt', 'repeated']);
  });

  test('all that a gap held up is late, and what follows is not', () => {
    expect(
      verdicts(behind, [
        [0, 0],
        [1, 4],
        [1.05, 4.01],
        [3, 4.02],
        [4.1, 4.11],
      ]),
    ).toEqual(['prompt', 'late', 'late', 'late', 'prompt']);
  });

  test('a clock that is set back costs a second of commands', () => {
    expect(
      verdicts(behind, [
        [0, 0],
        [-59.9, 0.1],
        [-59.2, 0.8],
        [-58.8, 1.2],
        [-58.7, 1.3],
      ]),
    ).toEqual(['prompt', 'late', 'late', 'prompt', 'prompt']);
  });

  test("one writer's dates do not count against another's", () => {
    expect(
      verdicts(behind, [
        [0.1, 0.1],
        [0, 0.11, 'b'],
      ]),
    ).toEqual(['prompt', 'prompt']);
  });
});

test("a writer's first message is late if a gap can explain its age", () => {
  expect(
    verdicts(0, [
      [0, 3],
      [3.1, 3.1],
    ]),
  ).toEqual(['late', 'prompt']);
});

test('of writers that write once by a clock a few seconds behind, only the first is doubted', () => {
  expect(
    verdicts(3, [
      [0, 0, 'a'],
      [5, 5.02, 'b'],
      [9, 9.01, 'c'],
    ]),
  ).toEqual(['late', 'prompt', 'prompt']);
});

test('two gaps of one length are not taken for a wrong clock when a prompt message parts them', () => {
  expect(
    verdicts(0, [
      [0, 3, 'a'],
      [4, 4, 'a'],
      [5, 8, 'b'],
    ]),
  ).toEqual(['late', 'prompt', 'late']);
});

test('a message without a date is always prompt', () => {
  expect(
    verdicts(START, [
      [0, 0],
      [0, 9],
    ]),
  ).toEqual(['prompt', 'prompt']);
});
