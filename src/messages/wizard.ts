import { pick } from './language.ts';

export const wizardText = {
  language: 'Language / 언어',
  languages: { en: 'English', ko: '한국어' },
  scope: () => pick('Which commits should be logged?', '어떤 커밋을 기록할까요?'),
  scopes: (project: string) =>
    pick({ global: 'All my repositories', local: `Only ${project}` }, { global: '모든 저장소', local: `${project}만` }),
  storage: () => pick('Where should entries go?', '항목을 어디에 저장할까요?'),
  storages: () =>
    pick(
      { git: 'Day files in .worklogs/', notion: 'Day files and Notion', 'notion-only': 'Notion only' },
      { git: '.worklogs/의 일지 파일', notion: '일지 파일과 Notion', 'notion-only': 'Notion만' },
    ),
  token: () => pick('Notion token (empty: go on without Notion)', 'Notion 토큰(비워 두면 Notion 없이 진행)'),
  thisPrompt: () => pick('this prompt', '이 입력란'),
  withoutNotion: () => pick('Going on with day files only.', '일지 파일만 사용합니다.'),
  tokenFound: (source: string) =>
    pick(`Using the Notion token from ${source}.`, `${source}의 Notion 토큰을 사용합니다.`),
  parent: () => pick('Which page should hold the database?', '데이터베이스를 어느 페이지에 만들까요?'),
  keepDatabase: () => pick('Keep the current database', '지금 데이터베이스 유지'),
  pasteInstead: () => pick('Paste a link…', '링크 붙여넣기…'),
  parentLink: () => pick('Link to the Notion page', 'Notion 페이지 링크'),
  notALink: () =>
    pick(
      'That link holds no Notion id. In Notion, use Share → Copy link.',
      '링크에 Notion ID가 없습니다. Notion에서 공유 → 링크 복사를 쓰세요.',
    ),
  track: () => pick('Commit the day files with your code?', '일지 파일을 코드와 함께 커밋할까요?'),
  timing: () => pick('When should entries be written?', '언제 기록할까요?'),
  timings: () =>
    pick(
      { stop: 'On every commit', manual: 'Only on /worklog' },
      { stop: '커밋할 때마다', manual: '/worklog를 실행할 때만' },
    ),
  statusLine: (replaces: boolean) =>
    replaces
      ? pick("Replace your status line with Worklog's?", '지금의 상태 줄을 Worklog 것으로 바꿀까요?')
      : pick("Show Worklog's status line in Claude Code?", 'Claude Code에 Worklog 상태 줄을 표시할까요?'),
  mcp: () => pick('Which clients should get the MCP server?', 'MCP 서버를 어느 클라이언트에 등록할까요?'),
  backfill: (project: string) =>
    pick(`Log your last 30 days of commits in ${project}?`, `${project}의 지난 30일 커밋을 기록할까요?`),
  willChange: () => pick('This will change:', '다음을 바꿉니다:'),
  changes: {
    program: () => pick('the program', '프로그램'),
    settings: () => pick('hooks, one permission and your answers', '훅, 권한 하나, 선택한 설정'),
    commands: () => pick('the /worklog commands', '/worklog 명령'),
    gitConfig: () =>
      pick('hooks for your repositories; earlier hooks keep running', '저장소의 훅(기존 훅은 계속 실행)'),
    gitHooks: () => pick('hooks; earlier ones keep running', '훅(기존 훅은 계속 실행)'),
    token: () => pick('the Notion token', 'Notion 토큰'),
    database: () => pick('the database "AI Worklog"', '"AI Worklog" 데이터베이스'),
    mcp: () => pick('the MCP server', 'MCP 서버'),
    retire: () =>
      pick(
        "worklog-for-claude's hooks and commands are retired, with backups",
        'worklog-for-claude의 훅과 명령을 백업 후 중단',
      ),
  },
  goAhead: () => pick('Go ahead?', '진행할까요?'),
};
