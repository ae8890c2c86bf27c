import { Controller, Get, Param } from '@nestjs/common';
import { ApiOperation, ApiParam, ApiTags } from '@nestjs/swagger';
import { Access } from '../decorators/access.js';
import { Fails, Produces, TEXT } from '../decorators/responses.js';
import { Url } from '../decorators/url.js';
import type { Reply } from '../http/reply.interceptor.js';
import { PagesService } from '../pages/pages.service.js';

@ApiTags('Operations')
@Controller()
export class PagesController {
  constructor(private readonly pages: PagesService) {}

  @Get()
  @Access({ allow: 'anyone' })
  @ApiOperation({ summary: 'A page of links' })
  @Produces({ 'text/html': TEXT }, { description: 'The page.' })
  homePage(): Reply<string> {
    return this.pages.home();
  }

  @Get('viewer')
  @Access({ allow: 'anyone' })
  @ApiOperation({ summary: 'The viewer', description: 'Only when `operations.viewer` is set.' })
  @Produces({ 'text/html': TEXT }, { description: 'The page. It holds no data.' })
  @Fails(404)
  viewerPage(@Url() url: string): Reply<string> {
    return this.pages.viewer(url);
  }

  @Get('viewer/:file')
  @Access({ allow: 'anyone' })
  @ApiOperation({ summary: 'A script of the viewer' })
  @ApiParam({ name: 'file', schema: { ...TEXT, example: 'main.js' } })
  @Produces({ 'text/javascript': TEXT }, { description: 'The file.' })
  @Fails(404)
  viewerFile(@Param('file') name: string): Buffer {
    return this.pages.script(name);
  }
}
