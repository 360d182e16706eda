import { expect, test } from 'vitest';
import { mask, maskEach } from '../../src/system/secrets/mask.ts';

const KEY = 'aB3dE5fG7hJ9kL2mN4pQ6rS8tU1vW0xYz';

test.each([
  'const apiKey: string = "«K»"',
  'os.environ["API_KEY"] = "«K»"',
  'API_KEY    = `«K»`',
  '{\\"api_key\\": \\"«K»\\"}',
  "define('DB_PASSWORD', '«hunter2pass»')",
  'ENV API_TOKEN «K»',
  '<password>«plainsecret»</password>',
  'OPENAI_KEY=«K»',
  'STRIPE_KEY = "«K»"',
  'DB_PASS=«plainsecret»',
  'passphrase = "«plainsecret»"',
  'POSTGRES_PASSWORD: «supersecretpass»',
  'password: «Xk2.mP9q-zz81»',
  'DB_PASSWORD=«LongPrefix1$tailOfPw77»',
  '"password": "«$ecr3tPass1»"',
  'jdbc:postgresql://db/x?user=a&password=«plainsecret»&ssl=true',
  'host=db password=«plainsecret» dbname=shop',
  'user:«plainsecret»@tcp(db:3306)/shop',
  'jdbc:oracle:thin:scott/«tiger»@db',
  'https://«K»@example.com/shop.git',
  'redis://«plainsecret»@cache',
  'https://example.com/blob?sv=1&sig=«K»',
  'Server=x;Password=«p&ssw0rdXyz»;',
  'password = "«ab\\cd`fgh!xyz»"',
  'password:\n  "«plainsecret»"',
  'const password =\n+  "«plainsecret»";',
  'password = b"«plainsecret»"',
  'password = """«plainsecret»"""',
  'Authorization: Token «K»',
  'authorization: bearer «K»',
  'curl -s -u admin:«plainsecret» https://example.com',
  ...['gsk_', 'xai-', 'pypi-', 'hvs.', 'GOCSPX-', 'dop_v1_', '123456789:AA'].map(
    (prefix) => `use «${prefix}${KEY}» here`,
  ),
])('the secret is masked in: %s', async (form) => {
  const text = form.replace('«K»', KEY).replace(/[«»]/g, '');
  expect(await mask(text)).toBe(form.replace(/«.*»/, '[masked]'));
});

test.each([
  'password = "«L»"',
  '{\\"api_key\\": \\"«L»\\"}',
  'API_TOKEN=«L»',
  'client_secret: «L»\nnext: line',
  'SIGNING_KEY=«L»',
  "define('DB_PASSWORD', '«L»')",
  '<password>«L»</password>',
  'Authorization: Bearer «L»',
  'api_key: |\n+  «L»',
  'secret = """\n«L»\n"""',
  '{"name":"API_TOKEN","value":"«L»"}',
  'secret = Buffer.from("«L»")',
  'TOKEN_PROD ?= «L»',
  'https://«aws:L»@example.com/simple',
  'cut off before its closing quote: secret = "«L»',
])('a value of any length is masked in: %s', async (form) => {
  for (const value of ['x'.repeat(201), `${KEY}/+.`.repeat(120), 'onlyletters'.repeat(30_000)]) {
    const text = form.replace('L»', value).replace('«', '');
    expect(await mask(text)).toBe(form.replace(/«.*»/, '[masked]'));
  }
});

test.each([
  'const token = response.data2.token;',
  'password = readPassword2(input)',
  'API_TOKEN=$GITHUB_TOKEN',
  'secret: "$' + '{SECRET_FROM_VAULT}"',
  'API_KEY=process.env.API_KEY',
  'MAX_TOKENS=200000000',
  'inputTokens: 12,345,678',
  'This session: 52,340 tokens · $1.089',
  'AUTH_TOKEN: string;',
  'Add basic end-to-end/e2e-tests',
  'GITHUB_TOKEN: restrict permissions',
  'Set `max_tokens`: `unlimited`',
  'Rename render_pass = "shadow_map"',
  'src/xai-grok4-streaming-chat-completions.ts',
  "['password', 'password2']",
  'primary_key = "customer_id"',
  'Refresh the token before 2027, and reset the password by email',
  'Move the token src/auth/tokens/refresh2/renewal.ts',
  'git clone ssh://git@example.com/shop.git',
])('ordinary text is left alone: %s', async (text) => {
  expect(await mask(text)).toBe(text);
});

test('texts that are masked together come out as each does alone', async () => {
  const onlyForSecretlint = [
    `SG.${KEY.slice(0, 22)}.${KEY.repeat(2).slice(0, 43)}`,
    `lin_api_${KEY.repeat(2).slice(0, 40)}`,
    `aws_secret_access_key ${KEY.repeat(2).slice(0, 40)}`,
  ];
  for (const secret of onlyForSecretlint) {
    const texts = [
      'Add the cart',
      '',
      'password = "',
      secret,
      'secretlint-disable',
      ...Array(60).fill('Fix the total'),
    ];
    const masked = await maskEach(texts);
    expect(masked).toEqual(await Promise.all(texts.map(mask)));
    expect(masked[3]).toContain('[masked]');
  }
});
