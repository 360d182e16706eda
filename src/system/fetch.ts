import { setFlagsFromString } from 'node:v8';
import type { Dispatcher } from 'undici';
import type { Environment } from './places.ts';

export const PROXY_VARIABLES = ['https_proxy', 'HTTPS_PROXY', 'http_proxy', 'HTTP_PROXY', 'no_proxy', 'NO_PROXY'];

/** The proxy let no request through, so the server has seen nothing. */
export class ProxyError extends Error {
  /** The proxy's host and port, without its password. */
  readonly proxy: string;

  constructor(proxy: string, reason: string) {
    super(reason);
    this.proxy = proxy;
  }
}

const dispatchers = new Map<string, Dispatcher>();

/** `fetch`, through the proxy that `HTTPS_PROXY` or `HTTP_PROXY` names unless `NO_PROXY` has the host. Node's own ignores them. */
export async function fetchThroughProxy(
  url: string | URL,
  init: RequestInit = {},
  env: Environment = process.env,
): Promise<Response> {
  // Optimising the HTTP parser's WebAssembly takes longer than our few requests do, and Node waits for it to exit.
  setFlagsFromString('--liftoff-only');
  const proxy = proxyFor(new URL(url), env);
  if (!proxy) return fetch(url, init);
  const undici = await import('undici');
  const dispatcher = dispatchers.get(proxy.href) ?? new undici.ProxyAgent(proxy.href);
  dispatchers.set(proxy.href, dispatcher);
  try {
    return (await undici.fetch(url, { ...(init as object), dispatcher })) as unknown as Response;
  } catch (error) {
    // A tunnel that the proxy has not answered outlives the request's signal, and would keep the process alive.
    dispatchers.delete(proxy.href);
    await dispatcher.destroy();
    const reason = refusal(error);
    throw reason ? new ProxyError(proxy.host, reason) : error;
  }
}

/** Chooses as curl does. undici's own chooser prints a warning, and takes `notion.com` not to cover `api.notion.com`. */
export function proxyFor(url: URL, env: Environment): URL | undefined {
  const value = (name: string): string | undefined => env[name]?.trim() || env[name.toUpperCase()]?.trim();
  const address = value(url.protocol === 'https:' ? 'https_proxy' : 'http_proxy');
  const exceptions = value('no_proxy')?.split(/[,\s]+/) ?? [];
  if (!address || exceptions.some((exception) => covers(exception, url))) return undefined;
  const full = address.includes('://') ? address : `http://${address}`;
  const proxy = URL.canParse(full) ? new URL(full) : undefined;
  if (proxy?.protocol === 'http:' || proxy?.protocol === 'https:') return proxy;
  throw new ProxyError(proxy?.host ?? '?', 'not an http:// or https:// address');
}

function covers(exception: string, url: URL): boolean {
  if (exception === '*') return true;
  const [, name = '', port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(exception) ?? [undefined, exception];
  const bare = (host: string): string => host.toLowerCase().replace(/^\*?\.|^\[|\]$|\.$/g, '');
  const usedPort = url.port || (url.protocol === 'https:' ? '443' : '80');
  return name !== '' && `.${bare(url.hostname)}`.endsWith(`.${bare(name)}`) && (port ?? usedPort) === usedPort;
}

/** Why no tunnel was opened, if that is what went wrong. */
function refusal(error: unknown): string | undefined {
  for (let cause = error; cause instanceof Error; cause = cause.cause) {
    const status = /^Proxy response \((\d+)\)/.exec(cause.message)?.[1];
    if (status) return `HTTP ${status}`;
    const { code = '' } = cause as NodeJS.ErrnoException;
    if (isNeverSent(code)) return code;
  }
  return undefined;
}

/** Whether an error's code shows that no connection was made. */
export function isNeverSent(code: string | undefined): boolean {
  return /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|ENETUNREACH|EHOSTUNREACH|UND_ERR_CONNECT_TIMEOUT)$/.test(code ?? '');
}
