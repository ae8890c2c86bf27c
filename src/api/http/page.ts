import { hash } from 'node:crypto';
import { Reply } from './reply.interceptor.js';

const CLOSED = "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/** A page that may load nothing but what `allowed` names, as Content-Security-Policy directives. */
export function closedPage(page: string, allowed: readonly string[]): Reply<string> {
  const policy = [CLOSED, ...allowed].join('; ');
  return new Reply(page, { 'content-security-policy': policy, 'referrer-policy': 'no-referrer' });
}

/** The policy's name for the page's first inline script or style. Any other stays forbidden. */
export function inlineSource(page: string, tag: 'script' | 'style'): string {
  const start = page.indexOf(`<${tag}>`) + `<${tag}>`.length;
  // A browser hashes the text after it has normalised line ends.
  const text = page.slice(start, page.indexOf(`</${tag}>`, start)).replaceAll('\r\n', '\n');
  return `'sha256-${hash('sha256', text, 'base64')}'`;
}
