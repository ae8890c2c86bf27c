import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { Controller, Get, Param, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Failure } from '../../failures/failure.js';
import { RequestLayout } from '../../settings/request-layout.js';
import { Access } from '../http/access.js';
import { PLAIN_JSON } from '../http/reply.interceptor.js';
import { Site } from '../http/site.js';
import { openApiDocument } from '../openapi/document.js';
import { inlineSource, sendPage } from '../http/page.js';

const SWAGGER_FILES = new Map([
  ['swagger-ui.css', 'text/css; charset=utf-8'],
  ['swagger-ui-bundle.js', 'text/javascript; charset=utf-8'],
]);

/** Anyone may call these, so each body is made once, on first use. */
@Controller()
export class DocsRoutes {
  private document: Buffer | undefined;
  private template: string | undefined;
  private readonly files = new Map<string, Buffer>();

  constructor(
    private readonly site: Site,
    private readonly layout: RequestLayout,
  ) {}

  @Get('openapi.json')
  @Access({ allow: 'anyone' })
  openApi(@Res() reply: FastifyReply): void {
    this.document ??= Buffer.from(JSON.stringify(openApiDocument(this.site.baseUrl, this.layout)));
    void reply.type(PLAIN_JSON).send(this.document);
  }

  @Get('docs')
  @Access({ allow: 'anyone' })
  async page(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    this.template ??= await readFile(new URL('../openapi/docs.html', import.meta.url), 'utf8');
    // Relative links work under any proxy's path prefix, and without one.
    const page = this.template.replaceAll(
      '{{root}}',
      request.url.startsWith('/docs/') ? '../' : './',
    );
    sendPage(reply, page, [
      `script-src 'self' ${inlineSource(page, 'script')}`,
      `style-src 'self' ${inlineSource(page, 'style')}`,
      "connect-src 'self'",
      'img-src data:',
    ]);
  }

  @Get('docs/:file')
  @Access({ allow: 'anyone' })
  async file(@Param('file') name: string, @Res() reply: FastifyReply): Promise<void> {
    const type = SWAGGER_FILES.get(name);
    if (!type) throw new Failure('not-found', 'There is no such file. See /docs.');
    const path = createRequire(import.meta.url).resolve(`swagger-ui-dist/${name}`);
    const bytes = this.files.get(name) ?? (await readFile(path));
    this.files.set(name, bytes);
    void reply.header('cache-control', 'max-age=3600').type(type).send(bytes);
  }
}
