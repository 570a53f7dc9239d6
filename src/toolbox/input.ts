import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { InvalidArgumentError } from 'commander';
import { Refusal } from '../base/base';
import { decodeText, readTextFile } from '../config/text-file';
import { Interrupted } from './interruption';

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** NaN for what is not a plain decimal number. `Number` would take "" and "0x10". */
export function toNumber(text: string): number {
  return DECIMAL.test(text) ? Number(text) : NaN;
}

export function numberFrom(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = toNumber(text);
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a number from ${min} to ${max}.`);
  };
}

export function countingNumber(text: string): number {
  if (/^[1-9]\d{0,5}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1 on.');
}

/** The lines of a file, or of standard input for `-`, whatever editor saved them. */
export async function readLines(source: string): Promise<string[]> {
  const text =
    source === '-' ? decodeText(await buffer(process.stdin), nameOf(source)) : readTextFile(source);
  return text === '' ? [] : text.replace(/\n$/, '').split('\n');
}

function nameOf(source: string): string {
  return source === '-' ? 'standard input' : source;
}

/** Names the place in whatever `check` refuses. */
export function at<Result>(place: string, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`${place}: ${error.message}`) : error;
  }
}

export function placeIn(source: string, index: number): string {
  return `${nameOf(source)}, line ${index + 1}`;
}

/** Answers nothing at the end of input. With `secret`, what is typed is not shown. */
export function prompt(
  question: string,
  { secret = false, signal }: { secret?: boolean; signal?: AbortSignal } = {},
): Promise<string | undefined> {
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const reader = createInterface({
    input: process.stdin,
    output: secret ? nowhere : process.stderr,
    terminal: process.stdin.isTTY,
  });
  if (secret) process.stderr.write(question);
  return new Promise<string | undefined>((resolve, reject) => {
    reader.on('SIGINT', () => reject(new Interrupted('SIGINT')));
    signal?.addEventListener('abort', () => reject(signal.reason as Error));
    reader.on('close', () => resolve(undefined));
    reader.question(question, resolve);
  }).finally(() => {
    reader.close();
    if (secret || !process.stdin.isTTY) process.stderr.write('\n');
  });
}
