import { Controller, Get, Param } from '@nestjs/common';
import { ApiOperation, ApiParam, ApiTags } from '@nestjs/swagger';
import { Access } from '../decorators/access.js';
import { Url } from '../decorators/url.js';
import { Fails, Produces, TEXT } from '../decorators/responses.js';
import { PLAIN_JSON, type Reply } from '../http/reply.interceptor.js';
import { DocsService, SWAGGER_FILES } from '../openapi/docs.service.js';

const FILES = [...SWAGGER_FILES.keys()];

@ApiTags('Operations')
@Controller()
export class DocsController {
  constructor(private readonly docs: DocsService) {}

  @Get('openapi.json')
  @Access({ allow: 'anyone' })
  @ApiOperation({ summary: 'This document' })
  @Produces({ [PLAIN_JSON]: { type: 'object' } }, { description: 'OpenAPI 3.1.' })
  openApi(): Buffer {
    return this.docs.document();
  }

  @Get('docs')
  @Access({ allow: 'anyone' })
  @ApiOperation({ summary: 'This document in Swagger UI' })
  @Produces({ 'text/html': TEXT }, { description: 'The page.' })
  docsPage(@Url() url: string): Promise<Reply<string>> {
    return this.docs.page(url);
  }

  @Get('docs/:file')
  @Access({ allow: 'anyone' })
  @ApiOperation({ summary: 'A file of Swagger UI' })
  @ApiParam({ name: 'file', schema: { ...TEXT, enum: FILES, example: FILES[0] } })
  @Produces({ 'text/css': TEXT, 'text/javascript': TEXT }, { description: 'The file.' })
  @Fails(404)
  docsFile(@Param('file') name: string): Promise<Reply<Buffer>> {
    return this.docs.file(name);
  }
}
