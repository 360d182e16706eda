import { expect, test } from 'vitest';
import { activityOf } from '../../src/transcripts/activity.ts';

test.each([
  ['Read', undefined, 'read'],
  ['NotebookEdit', undefined, 'edit'],
  ['Grep', undefined, 'search'],
  ['Agent', undefined, 'subagents'],
  ['WebFetch', undefined, 'web'],
  ['Bash', 'cd app && GIT_PAGER=cat git log', 'git'],
  ['Bash', 'python -m pytest -q', 'build and test'],
  ['Bash', 'cat notes.md', 'read'],
  ['Bash', 'cat > notes.md', 'terminal'],
  ['mcp__shop__deploy', undefined, 'terminal'],
])('%s with command %s is %s', (tool, command, activity) => {
  expect(activityOf(tool, command)).toBe(activity);
});
