// Requests for a migration of 1,000 usual entries. The rate limit is lifted, since only the count matters.
import { result } from './measure.mjs';

export default async function notion(newHome) {
  const home = newHome();
  const standIn = await home.withNotion();
  await home.install(['--storage', 'both', '--notion-parent', standIn.parentPageId]);
  const repo = await home.repo();
  const section = (index) =>
    `## 10:${String(index).padStart(2, '0')}\n\n### Request\n- Fix part ${index}\n\n### Summary\n- Fixed it\n- Tested it\n\n### Changed Files\n- \`src/a.ts\`: the fix\n\n### Token Usage\n- This session: 52,340 tokens · $1.089\n`;
  for (let day = 10; day < 30; day++)
    repo.put(`.worklogs/2026-03-${day}.md`, [...Array(50).keys()].map(section).join('\n---\n\n'));
  const before = standIn.requests.length;
  await repo.ok(['migrate', '--all'], { env: { WORKLOG_NOTION_RATE: '100000' } });
  const pages = standIn.state.rows().length;
  result('Notion requests for each migrated entry', (standIn.requests.length - before) / pages, 1.1, `${pages} pages`);
}
