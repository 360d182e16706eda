import { fstatSync } from 'node:fs';
import { asObject, asText } from '../../system/json.ts';
import { parseLine, readLines, withFile } from '../lines.ts';
import { blocksOf, promptText } from './content.ts';

const TAIL = 512 * 1024;

export interface Step {
  by: 'user' | 'assistant' | 'tool';
  text: string;
}

/** What was said and called at the end of a transcript, oldest first. Tool results are left out. Nothing is masked. */
export function recentSteps(path: string): Step[] {
  const steps: Step[] = [];
  const take = (bytes: Buffer): undefined => {
    const line = parseLine(bytes);
    if (!line || line.isMeta || (line.type !== 'user' && line.type !== 'assistant')) return;
    const text = promptText(line);
    if (text) steps.push({ by: line.type, text });
    for (const { name, input } of blocksOf(line).filter(({ type }) => type === 'tool_use')) {
      const { command, file_path, pattern, description, url, questions } = asObject(input);
      const subject = [command, file_path, pattern, url, description, asObject([questions].flat()[0]).question]
        .map(asText)
        .find(Boolean);
      steps.push({ by: 'tool', text: [name, subject].filter(Boolean).join(': ') });
    }
  };
  try {
    withFile(path, (fd) => readLines(fd, Math.max(0, fstatSync(fd).size - TAIL), take));
  } catch {
    // It has just moved or gone. Reading the transcripts reports any worse cause.
  }
  return steps;
}
