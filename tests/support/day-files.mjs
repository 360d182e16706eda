// Day files in the forms that worklog-for-claude writes.

export const KOREAN_DAY = `# Worklog: 가게 — 2026-05-11

---

## 08:15

### 요청사항
- 똠얌 쿠폰이 두 번 적용되는 문제

### 작업 내용
- 검사 순서를 고침 (2~4개, 6~8개)

### 변경 파일
- \`coupon/__init__.py\`: 중복 검사

### 토큰 사용량
- 모델: claude-opus-4-6 / claude-haiku-4-5 (팀)
- 이번 작업: 2,310,400 토큰 / $1.75 (전체값)
- 소요 시간: 1시간 12분 (스냅샷 기준)
- 일일 누적: 5,000,000 토큰 / $8.10

---

## 08:15 (auto)

### 변경 통계
\`\`\`
## 22:22 is in a fence
\`\`\`

## 10:20 (2)

### 작업 내용
- 문구 정리

### 토큰 사용량
- 이번 작업: 측정 불가 (3번 시도)
- 소요 시간: 데이터 없음
`;

export const ENGLISH_DAY = `# Worklog: shop — 2026-05-12

---

## 13:45

### Summary
- \`load\` returns Promise<string>; costs $1.089 and $2, see [the guide](../guide.md)

### Token Usage
- Model: claude-sonnet-4-6
- This session: 41200 tokens · $0.512

## 18:00

Only a note.
`;
