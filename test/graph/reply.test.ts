import { sendReply } from '../../src/graph/rcl/reply';

function failing(times: number, message: string) {
  return jest.fn(() => {
    if (times-- > 0) throw new Error(`${message}, at rmw_response.cpp:153`);
  });
}

test.each([
  ['is matched late gets its reply', 1, 2],
  ['is never matched does not end the node', Infinity, 4],
])('a Fast DDS client that %s', async (_, failures, tries) => {
  const send = failing(failures, 'client will not receive response');
  await sendReply(send);
  expect(send).toHaveBeenCalledTimes(tries);
});

test('any other failure to reply is still a fault', async () => {
  await expect(sendReply(failing(1, 'cannot publish data'))).rejects.toThrow('cannot publish');
});
