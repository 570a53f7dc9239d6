import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from '../support/process';

const read = (...path: string[]) => readFileSync(join(PROJECT, ...path), 'utf8');
const found = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, it]) => it);

test('package.xml lists what the launch files start, and the plugins that those load', () => {
  const launchFiles = readdirSync(join(PROJECT, 'launch')).filter((name) => name.endsWith('.py'));
  const launched = launchFiles.map((name) => read('launch', name)).join('');
  const needed = [
    ...found(launched, /(?:package=|get_package_share_directory\()'(\w+)'/g),
    ...found(launched, /\('(nav2_\w+)', /g),
    ...found(read('config/nav2.yaml'), /plugin: (\w+)::/g),
    ...found(read('config/ugv_base.rviz'), /Class: (\w+)\//g),
  ];
  expect(needed).toEqual(expect.arrayContaining(['rviz2', 'slam_toolbox', 'nav2_amcl']));
  const listed = found(read('package.xml'), /<(?:exec_depend|depend|name)>(\w+)</g);
  expect(needed.filter((name) => !listed.includes(name))).toEqual([]);
});

test("the goal checker has the name that Kilted's and Lyrical's behaviour trees ask for", () => {
  expect(read('config/nav2.yaml')).toMatch(
    /goal_checker_plugins: \[general_goal_checker\]\n +general_goal_checker:\n +plugin: /,
  );
});
