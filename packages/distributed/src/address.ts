// From a URL to the client's settings. No message repeats the URL, which may hold a password.
import { isIP } from 'node:net';
import { checkOptions } from '../../ndarray/src/internal.js';
import type { TlsOptions } from './types.js';

export interface Address {
  readonly host: string;
  readonly port: number;
  readonly db: number;
  readonly username?: string;
  readonly password?: string;
  readonly tls?: Partial<Record<'ca' | 'cert' | 'key' | 'servername', string>>;
}

const REDIS_PORT = 6379;

function parse(url: unknown): (Address & { secure: boolean }) | undefined {
  try {
    const { protocol, hostname, port, pathname, search, hash, username, password } = new URL(url as string);
    if (!/^rediss?:$/.test(protocol) || !hostname || search || hash || !/^\/?\d*$/.test(pathname)) return;
    return {
      secure: protocol === 'rediss:',
      host: hostname.replace(/^\[|\]$/g, ''),
      port: port ? Number(port) : REDIS_PORT,
      db: Number(pathname.slice(1)),
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || undefined,
    };
  } catch {
    return undefined;
  }
}

export function toAddress(fn: string, url: unknown, tls: TlsOptions | undefined): Address {
  const parsed = parse(url);
  if (!parsed) {
    throw new TypeError(
      `${fn}: redis is ${url === undefined ? 'missing' : 'not a Redis URL'}; use redis://[user:password@]host[:port][/database], ` +
        'or rediss:// for TLS, with any punctuation in the password percent-encoded',
    );
  }
  const { secure, ...address } = parsed;
  if (tls !== undefined && (typeof tls !== 'object' || tls === null))
    throw new TypeError(`${fn}: tls is not an object; pass { ca, cert, key }, or leave it out`);
  checkOptions(`${fn}: tls`, tls, ['ca', 'cert', 'key']);
  const given = Object.entries(tls ?? {}).filter(([, pem]) => pem !== undefined);
  if (!secure && given.length > 0)
    throw new TypeError(
      `${fn}: there are certificates but the URL starts with redis://; use rediss:// for TLS`,
    );
  if (!secure) return address;
  const texts = given.map(([name, pem]) => {
    const text = pem instanceof Uint8Array ? Buffer.from(pem).toString() : pem;
    if (typeof text === 'string' && text.includes('-----BEGIN')) return [name, text];
    throw new TypeError(`${fn}: the TLS ${name} is not PEM text; give the contents of a .pem file`);
  });
  const servername = isIP(address.host) ? undefined : address.host;
  return { ...address, tls: { ...Object.fromEntries(texts), servername } };
}
