const SECRET_NAME = String.raw`[\w.-]{0,40}(?:secret|token|passw(?:or)?d|pwd|(?:api|access|private|account|auth)[_-]?key|credential)s?(?:[_-]?key(?:[_-]?base)?)?`;

/** What secretlint's preset lacks, or finds only when whole. A group named `keep` stays in front of the mask. */
const PATTERNS: RegExp[] = [
  /-----BEGIN [A-Z ]*PRIVATE KEY[A-Z ]*-----[\s\S]*?(?:-----END [A-Z ]*PRIVATE KEY[A-Z ]*-----|(?=\ndiff --git )|$)/g,
  // The middle of a key, as a diff's hunk shows it.
  /(?<keep>^[-+ ]?[ \t]*)(?=[a-z\d+/]*[A-Z])[A-Za-z\d+/]{60,}={0,2}[ \t\r]*$/gm,
  /\b(?:ntn_[A-Za-z\d_]{12,}|secret_[A-Za-z\d]{32,})/g,
  /\b(?:sk-(?:ant|proj|or|svcacct)-[\w-]{16,}|sk-[A-Za-z\d]{20,}|[sr]k_(?:live|test)_\w{16,}|whsec_\w{16,})/g,
  /\b(?:gh[pousr]_[A-Za-z\d]{20,}|github_pat_\w{20,}|glpat-[\w-]{16,}|(?:npm|hf)_[A-Za-z\d]{30,}|xox[a-z]-[\w-]{10,})/g,
  /\b(?:(?:AKIA|ASIA)[A-Z\d]{16}\b|AIza[\w-]{30,}|ya29\.[\w-]{20,})/g,
  /\beyJ[\w-]{8,}\.eyJ[\w-]{8,}\.[\w-]{8,}/g,
  /(?<keep>\b[a-z][a-z\d+.-]{1,30}:\/\/)[^\s:/@'"]{0,100}:(?!\d+\/)[^\s'"]{1,200}(?=@[\w[])/gi,
  /(?<keep>\b(?:Bearer|Basic) +)(?=[\w.~+/=-]{0,200}\d)[\w.~+/=-]{16,}/g,
  /(?<keep>;\s?(?:password|pwd|accountkey|sharedaccesskey)=)[^;\s'"]+/gi,
  new RegExp(
    String.raw`(?<keep>\b${SECRET_NAME}["']?\s{0,3}(?:[:=]|=>|:=)\s{0,3}["'])[^\s"'$<{][^\s"']{7,}(?=["'])`,
    'gi',
  ),
  new RegExp(
    String.raw`(?<keep>\b${SECRET_NAME}\s?[:=]\s?)(?=[^\s"']{0,200}\d)(?![\d,.]+\b)[\w/+=!@#%^&*~-]{8,}(?![\w(.])`,
    'gi',
  ),
];

export const MASK = '[masked]';

export function maskByPattern(text: string): string {
  return PATTERNS.reduce(
    (masked, pattern) => masked.replace(pattern, pattern.source.startsWith('(?<keep>') ? `$<keep>${MASK}` : MASK),
    text,
  );
}

/** Masks a file name. With `./` in front, a long path does not look like a line of a key. */
export function maskPath(path: string): string {
  return maskByPattern(`./${path}`).slice(2);
}
