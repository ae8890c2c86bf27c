import { hash } from 'node:crypto';
import type { FastifyReply } from 'fastify';

const CLOSED = "default-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/** Sends a page that may load nothing but what `allowed` names, as Content-Security-Policy directives. */
export function sendPage(reply: FastifyReply, page: string, allowed: readonly string[]): void {
  void reply
    .header('content-security-policy', [CLOSED, ...allowed].join('; '))
    .header('referrer-policy', 'no-referrer')
    .type('text/html; charset=utf-8')
    .send(page);
}

/** The policy's name for the page's first inline script or style. Any other stays forbidden. */
export function inlineSource(page: string, tag: 'script' | 'style'): string {
  const start = page.indexOf(`<${tag}>`) + `<${tag}>`.length;
  // A browser hashes the text after it has normalised line ends.
  const text = page.slice(start, page.indexOf(`</${tag}>`, start)).replaceAll('\r\n', '\n');
  return `'sha256-${hash('sha256', text, 'base64')}'`;
}
