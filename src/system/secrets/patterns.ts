import { memoize } from '../lists.ts';

const SECRET_NAME =
  '(?:secret|token|pass(?:w(?:or)?d|phrase)|(?:db|pg|sql|redis|smtp|mail|ftp|admin|user)[_-]pass|pwd|(?:api|access|private|account|auth)[_-]?key|credential)s?(?:[_-]?key(?:[_-]?base)?)?';
const CONSTANT = '(?:SECRET|TOKEN|PASSWORD|PASSWD|PASSPHRASE|_PASS|_PWD|API_KEY|SECRET_KEY)';
const QUOTE = String.raw`\\?["'\x60]`;
/** From the end of a name to its value, also across a closing quote, a bracket and a type. */
const IS = String.raw`(?:${QUOTE})?\]?[ \t]{0,40}(?::[ \t]*\w+[ \t]*=|=>|:=|[:=])[ \t]{0,40}`;
const TELLING_NAME = String.raw`(?:(?:${SECRET_NAME}|\wkey|_pass)(?:${IS}\s{0,40}|${QUOTE}, ?)|(?:${SECRET_NAME}|bearer|basic)(?:>|[ \t]{1,40}))`;
const WITH_DIGIT = String.raw`(?=[^\s"']{0,200}\d)`;
/**
 * Under a telling name, a value this long is masked whatever it looks like and however it ends. So no pattern has to
 * look further ahead and then give up, which keeps masking linear, and a value whose end was cut off is still masked.
 */
const LONG = 200;
/** A value without quotes that is no number, variable, property or call. */
const BARE = String.raw`(?!\d[\d,._]*(?![^\s;)}])|\$|[a-zA-Z_]\w{0,99}(?:\.[a-zA-Z_]\w{0,99}){1,9}(?![\w-]))[\w/+=!@#%^&*~$.-]{8,${LONG}}(?![\w/+=!@#%^&*~$.(-])`;

/** What secretlint's preset lacks, or finds only when whole. A group named `keep` stays in front of the mask. */
const PATTERNS: RegExp[] = [
  /-----BEGIN [A-Z ]*PRIVATE KEY[A-Z ]*-----[\s\S]*?(?:-----END [A-Z ]*PRIVATE KEY[A-Z ]*-----|(?=\ndiff --git )|$)/g,
  named(String.raw`${TELLING_NAME}\\?["']`, String.raw`[^\s"']{${LONG}}[^\s"']*?(?=\\?["']|\s|$)`, 'i'),
  named(`${TELLING_NAME}\x60?`, String.raw`[\w/+=!@#%^&*~$.:|-]{${LONG}}[^\s"'\x60<]*`, 'i'),
  // Whatever stands between them: a YAML block, a call, a diff's line break, or `"value":` after `"name":`.
  named(String.raw`${SECRET_NAME}[\s\S]{0,80}?(?<![\w/.-])`, String.raw`[\w/][\w/+=.-]{${LONG}}[^\s"'\x60<\\]*`, 'i'),
  // The middle of a key, as a diff's hunk shows it.
  /(?<keep>^[-+ ]?[ \t]*)(?=[a-z\d+/]*[A-Z])[A-Za-z\d+/]{60,}={0,2}[ \t\r]*$/gm,
  /\b(?:ntn_[A-Za-z\d_]{12,}|secret_[A-Za-z\d]{32,})/g,
  /\b(?:sk-(?:ant|proj|or|svcacct)-[\w-]{16,}|sk-[A-Za-z\d]{20,}|[sr]k_(?:live|test)_\w{16,}|whsec_\w{16,})/g,
  /\b(?:gh[pousr]_[A-Za-z\d]{20,}|github_pat_\w{20,}|glpat-[\w-]{16,}|(?:npm|hf)_[A-Za-z\d]{30,}|xox[a-z]-[\w-]{10,})/g,
  /\b(?:(?:AKIA|ASIA)[A-Z\d]{16}\b|AIza[\w-]{30,}|ya29\.[\w-]{20,})/g,
  /\b(?:gsk_|xai-|pypi-|hv[sb]\.|GOCSPX-|do[opr]_v1_|AGE-SECRET-KEY-)(?=[\w-]{0,200}[A-Z]|[\da-f]{32})[\w-]{24,}|\d{8,10}:AA[\w-]{30,}/g,
  /(?<![\w-])eyJ[\w-]{8,}\.eyJ[\w-]{8,}\.[\w-]{8,}/g,
  /(?<keep>\b[a-z][a-z\d+.-]{1,30}:\/\/)[^\s:/@'"]{0,100}:(?!\d+\/)[^\s'"]{1,200}(?=@[\w[])/gi,
  // Cloud databases and package registries take a token of a thousand characters as the password.
  /(?<keep>\b[a-z][a-z\d+.-]{1,30}:\/\/)[^\s:/@'"]{0,100}:(?!\d+\/)[^\s:@'"]+(?=@[\w[])/gi,
  /(?<keep>\b[a-z][a-z\d+.-]{1,30}:\/\/)(?:[\w-]{20,}|(?<=rediss?:\/\/)[^\s:/@]+)(?=@\w)/gi,
  /(?<keep>\b[\w.-]{1,40}:)[^\s:/'"]{1,200}(?=@(?:tcp|unix)\()/g,
  /(?<keep>\bjdbc:oracle:\w+:\w+\/)[^\s@]+/gi,
  /(?<keep>\bdiscord(?:app)?\.com\/api\/webhooks\/\d+\/)[\w-]+/g,
  /(?<keep>\bcurl\b.{0,200}? (?:-u|--user)[ =]?["']?[^\s:"']+:)[^\s"'$][^\s"']*/g,
  /(?<keep>\b(?:[Bb]earer|Basic|[Aa]uthorization["']?: *["']?(?:[Tt]oken|basic)) +)(?=[\w.~+/=-]{0,200}\d)[\w.~+/=-]{16,}/g,
  /(?<keep>(?:;\s?|\b(?:host|user|dbname|port)=\S{1,200} )(?:password|pwd|accountkey|sharedaccesskey)=)[^;\s'"]+/gi,
  /(?<keep>[?&](?:password|pwd|sig)=)[^&\s'"]+/gi,
  /(?<keep><\w{0,30}(?:password|secret|token|apikey)>)[^<\s$]{6,}(?=<\/)/gi,
  // A value with a telling name. The less the name tells, the more the value has to look like a secret.
  named(
    String.raw`${SECRET_NAME}${IS}(?:\s|(?<=\n)[-+]){0,40}[bru]?(?:"""|'''|\\?["'])`,
    String.raw`(?![<{]|\$[{(]|\$[a-z_]+["'])[^\s"']{8,${LONG}}?(?=\\?["'])`,
    'i',
  ),
  named(`${SECRET_NAME}${IS}\x60?`, `${WITH_DIGIT}${BARE}`, 'i'),
  named(`${CONSTANT}${QUOTE}, ?${QUOTE}`, `${WITH_DIGIT}${BARE}`),
  named(`${CONSTANT}(?:=|: (?=\\S{8,200}\\r?$))`, `(?![A-Z_]+\\b)${BARE}`, 'm'),
  named(
    `(?:${SECRET_NAME}[ \\t]{1,40}|\\wkey${IS}(?:${QUOTE})?)`,
    `${WITH_DIGIT}(?=\\d{0,200}[a-z])[\\w+=-]{0,100}[a-z\\d+]{20}[\\w+/=-]*`,
    'i',
  ),
];

export const MASK = '[masked]';

const REPLACEMENTS = PATTERNS.map(
  (pattern) => [pattern, pattern.source.startsWith('(?<keep>') ? `$<keep>${MASK}` : MASK] as const,
);

export function maskByPattern(text: string): string {
  return REPLACEMENTS.reduce((masked, [pattern, replacement]) => masked.replace(pattern, replacement), text);
}

/** Masks a file name. With `./` in front, a long path does not look like a line of a key. */
export const maskPath = memoize((path: string): string => maskByPattern(`./${path}`).slice(2));

function named(name: string, value: string, flags = ''): RegExp {
  return new RegExp(`(?<keep>${name})${value}`, `g${flags}`);
}
