const FILLER =
  /^(y|n|k|yes|yeah|yep|yup|right|correct|exactly|perfect|agreed|let|lets|s|for|to|me|this|is|with|no|nope|ok|okay|sure|fine|good|great|go|on|ahead|continue|proceed|next|keep|going|carry|do|it|that|so|please|pls|thanks|thank|you|lgtm|looks|sounds|try|again|retry|and|now|then|done|approved?|\d|네|예|응|어|ㅇ+|ㅇㅋ|ㄱ+|넵|아니|아니요|그래|그렇게|좋아요?|좋습니다|오케이|다음|다시|이어서|고마워요?|감사합니다|계속|(계속|진행)?(해|해요|해줘|해주세요|하세요|하자)|진행|줘|주세요)$/;

const SIGNS = {
  file: /[\w-]\.[a-z]{1,5}\b(?<!\be\.g|\bi\.e)|\w\/[\w.-]+\/\w|(^|\s)[.~]?\/\w/i,
  code: /`|\w\(.{0,60}\)|\b[a-z]+[A-Z]\w|[a-z]_[a-z]/,
  mention: /(^|\s)@[\w./-]/,
  context:
    /\b(because|since|currently|when|after|before|so that|error|fails?|failing|expected|instead|bug)\b|때문|현재|지금은|경우|하면|에러|오류|실패|대신|위해/i,
  action:
    /\b(add|fix|make|create|write|remove|delete|rename|move|change|update|refactor|implement|explain|find|show|review|check|run|replace|build|why|how|what|where)\b|추가|수정|고쳐|만들|작성|삭제|변경|바꿔|구현|설명|찾아|검토|왜|어떻게/i,
  vague: /\b(something|somehow|stuff|whatever|things?)\b|알아서|대충|뭔가|적당히/i,
  constraint:
    /\b(must|only|never|don'?t|do not|without|keep|avoid|at most|at least|should not)\b|반드시|말고|하지 ?마|없이|유지|이내/i,
  verification:
    /\b(tests?|verify|confirm|make sure|ensure|assert|lint|should (pass|return|show))\b|테스트|확인|검증|통과/i,
};

const GRUNT_LENGTH = 15;
const FULL_LENGTH = 200;

/** Whether a prompt only answers or nods, such as "yes, go ahead". */
export function isFollowUp(text: string): boolean {
  return text
    .normalize()
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .every((word) => word === '' || FILLER.test(word));
}

/** 100 less fatigue, for one prompt. A group's energy is the mean. */
export function energyOf(text: string): number {
  const length = lengthOf(text);
  const shortness = 1 - Math.min(1, length / FULL_LENGTH);
  const isGrunt = length < GRUNT_LENGTH || isFollowUp(text);
  return 100 - (40 * shortness + (isGrunt ? 40 : 0) + (specificsOf(text) > 0 ? 0 : 20));
}

/** From 1 to 10. */
export function scoreOf(text: string): number {
  const has = (sign: keyof typeof SIGNS): number => Number(SIGNS[sign].test(text));
  const length = lengthOf(text);
  const specifics = Math.min(1, specificsOf(text) / 2);
  const context = (has('context') + Math.min(1, length / FULL_LENGTH)) / 2;
  const clarity = isFollowUp(text) ? 0 : (has('action') + Number(length >= GRUNT_LENGTH && !has('vague'))) / 2;
  const share =
    0.25 * specifics + 0.25 * context + 0.2 * clarity + 0.15 * has('constraint') + 0.15 * has('verification');
  return Math.round(10 + 90 * share) / 10;
}

function specificsOf(text: string): number {
  return [SIGNS.file, SIGNS.code, SIGNS.mention].filter((sign) => sign.test(text)).length;
}

function lengthOf(text: string): number {
  return [
    ...text
      .trim()
      .slice(0, 2 * FULL_LENGTH)
      .normalize(),
  ].length;
}
