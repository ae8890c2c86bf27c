import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { type INestApplication, Injectable } from '@nestjs/common';
import { Failure } from '../../failures/failure.js';
import { RequestLayout } from '../../settings/request-layout.js';
import { Site } from '../../settings/site.js';
import { closedPage, inlineSource } from '../http/page.js';
import { Reply, withCharset } from '../http/reply.interceptor.js';
import { openApiDocument } from './document.js';

export const SWAGGER_FILES = new Map([
  ['swagger-ui.css', 'text/css'],
  ['swagger-ui-bundle.js', 'text/javascript'],
]);

/** The OpenAPI document and Swagger UI. Anyone may ask, so each body is made once, on first use. */
@Injectable()
export class DocsService {
  /** Set by the server: the document is made of the application's controllers. */
  app!: INestApplication;
  private json: Buffer | undefined;
  private template: string | undefined;
  private readonly files = new Map<string, Buffer>();

  constructor(
    private readonly site: Site,
    private readonly layout: RequestLayout,
  ) {}

  document(): Buffer {
    return (this.json ??= Buffer.from(
      JSON.stringify(openApiDocument(this.app, this.site.baseUrl, this.layout)),
    ));
  }

  async page(url: string): Promise<Reply<string>> {
    this.template ??= await readFile(new URL('./docs.html', import.meta.url), 'utf8');
    // Relative links work under any proxy's path prefix, and without one.
    const page = this.template.replaceAll('{{root}}', url.startsWith('/docs/') ? '../' : './');
    return closedPage(page, [
      `script-src 'self' ${inlineSource(page, 'script')}`,
      `style-src 'self' ${inlineSource(page, 'style')}`,
      "connect-src 'self'",
      'img-src data:',
    ]);
  }

  async file(name: string): Promise<Reply<Buffer>> {
    const type = SWAGGER_FILES.get(name);
    if (!type) throw new Failure('not-found', 'There is no such file. See /docs.');
    const path = createRequire(import.meta.url).resolve(`swagger-ui-dist/${name}`);
    const bytes = this.files.get(name) ?? (await readFile(path));
    this.files.set(name, bytes);
    return new Reply(bytes, { 'cache-control': 'max-age=3600', 'content-type': withCharset(type) });
  }
}
