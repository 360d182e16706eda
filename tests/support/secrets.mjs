// Made-up secrets, put together here so that no scanner takes this file for a leak.
const noise = (length) => 'aB3dE5fG7hJ9kL2mN4pQ6rS8tU1vW0xYz'.repeat(9).slice(0, length);
const key = (edge) => `-----${edge} RSA PRIVATE KEY-----`;

/** Each as [the text, the part of it that must not get out]. */
export const SECRETS = [
  ...[
    `sk-ant-api03-${noise(93)}AA`,
    `ghp_${noise(36)}`,
    `ntn_${noise(46)}`,
    `secret_${noise(43)}`,
    `SG.${noise(22)}.${noise(43)}`,
  ].map((token) => [token, token.slice(-20)]),
  [`AKIA${'QWERTY1234ASDFGH'}`, 'QWERTY1234ASDFGH'],
  [`aws_secret_access_key = ${noise(20)}/${noise(19)}`, `/${noise(19)}`],
  ['postgres://admin:hunter2pass@db.internal:5432/shop', 'hunter2pass'],
  ['redis://:cachepass99@cache:6379', 'cachepass99'],
  ['Server=db;User Id=sa;Password=Sq1server!;', 'Sq1server'],
  ['const apiKey = "plain-looking-value";', 'plain-looking-value'],
  [`${key('BEGIN')}\nMIIE${noise(60)}\nTail${noise(9)}==\n${key('END')}`, `Tail${noise(9)}`],
];
