import { session } from './ledger.mjs';

/** Writes one session's turns. Each is `[local time of the prompt, minutes of work, its text]`. */
export function turns(...list) {
  const own = session({ at: list[0][0] });
  for (const [start, minutes, text = 'Go'] of list) {
    own.clock = new Date(start).getTime();
    own.prompt(text).respond({ after: minutes * 60 });
  }
  return own;
}
