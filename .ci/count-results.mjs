// `node count-results.mjs FILE...` adds up the results of Jest's runs.
import { existsSync, readFileSync } from 'node:fs';

const total = { passed: 0, failed: 0, skipped: 0 };
for (const path of process.argv.slice(2)) {
  if (!existsSync(path)) {
    console.error(`Jest ended without writing ${path}.`);
    total.failed++;
    continue;
  }
  const results = JSON.parse(readFileSync(path, 'utf8'));
  total.passed += results.numPassedTests;
  // A file that cannot be loaded has no tests to count, but is a failure all the same.
  total.failed += results.numFailedTests + results.numRuntimeErrorTestSuites;
  total.skipped += results.numPendingTests + results.numTodoTests;
}
console.log(`${total.passed} passed, ${total.failed} failed, ${total.skipped} skipped`);
process.exitCode = total.failed > 0 ? 1 : 0;
