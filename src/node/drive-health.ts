import type { Health } from '../base/base';
import type { Driving } from './driving';
import type { TroubleSource } from './watch/trouble';

export function driveHealth(driving: Driving, sources: readonly TroubleSource[]): Health {
  const { active, applied } = driving;
  const values = {
    input: active ?? 'none',
    linear: applied.linear.toFixed(3),
    angular: applied.angular.toFixed(3),
  };
  const troubles = sources.map((source) => source.trouble()).filter((trouble) => !!trouble);
  if (troubles.length === 0) {
    const message = active ? `Following ${active}.` : 'Waiting for a command.';
    return { name: 'drive', level: 'ok', message, values };
  }
  const level = troubles.some((trouble) => trouble.level === 'error') ? 'error' : 'warn';
  const message = troubles.map((trouble) => trouble.message).join(' ');
  return { name: 'drive', level, message, values };
}
