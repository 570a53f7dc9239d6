const Sequencer = require('@jest/test-sequencer').default;

/** On a first run Jest goes by a file's size, and would start these short files last. */
const LONG =
  /docs\/examples|driver\/(ports|stopping)|lidar\/program|navigation\/fleet|node\/campaign/;

module.exports = class extends Sequencer {
  async sort(tests) {
    const sorted = await super.sort(tests);
    return sorted.sort((a, b) => LONG.test(b.path) - LONG.test(a.path));
  }
};
