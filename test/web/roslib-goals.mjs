// For each action that is named, roslib sees one goal through and cancels another. It prints what it saw.
import { readFileSync } from 'node:fs';
import { Action, Ros } from 'roslib';

const GOALS = JSON.parse(readFileSync(new URL('../fixtures/goals.json', import.meta.url), 'utf8'));
const [url, ...keys] = process.argv.slice(2);
const ros = new Ros();
await ros.connect(url.replace('http', 'ws'));

const seen = {};
for (const key of keys) {
  const { name, type, short, long } = GOALS[key];
  const action = new Action({ ros, name, actionType: type });
  let hadFeedback = false;
  const result = await new Promise((resolve) =>
    action.sendGoal(
      short,
      () => resolve('succeeded'),
      () => (hadFeedback = true),
      resolve,
    ),
  );
  const cancel = await new Promise((resolve) =>
    action.cancelGoal(action.sendGoal(long, () => resolve('succeeded'), undefined, resolve)),
  );
  seen[key] = { result, hadFeedback, cancel };
}
console.log(JSON.stringify(seen));
ros.close();
