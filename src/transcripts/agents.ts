import { claude } from './claude/agent.ts';
import { codex } from './codex.ts';
import { gemini } from './gemini.ts';
import type { Agent } from './records.ts';

export const AGENTS: Agent[] = [claude, codex, gemini];

export function agentNamed(name: string): Agent {
  const agent = AGENTS.find((each) => each.name === name);
  if (!agent) throw new TypeError(`No transcript reader is named ${name}`);
  return agent;
}
