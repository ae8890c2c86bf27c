import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { Failure } from '../../failures/failure.js';
import { packageFile } from '../../files/mappings.js';
import { CONTEXT_FIELDS, RequestLayout } from '../../settings/request-layout.js';
import { Settings } from '../../settings/settings.js';
import { closedPage, inlineSource } from '../http/page.js';
import type { Reply } from '../http/reply.interceptor.js';
import { homePage, type Preset, viewerPage } from './pages.js';

const SCRIPTS = packageFile('dist/viewer');

function styled(page: string, ...allowed: string[]): Reply<string> {
  return closedPage(page, [
    `style-src ${inlineSource(page, 'style')}`,
    'img-src data:',
    ...allowed,
  ]);
}

@Injectable()
export class PagesService {
  /** Set by the demo alone. No setting leads here, so a real service's page never holds a key. */
  preset: Preset | undefined;
  private scripts: Map<string, Buffer> | undefined;

  constructor(
    private readonly settings: Settings,
    private readonly layout: RequestLayout,
  ) {}

  home(): Reply<string> {
    return styled(homePage(this.settings.operations.viewer));
  }

  viewer(url: string): Reply<string> {
    this.requireViewer();
    const script = url.startsWith('/viewer/') ? 'main.js' : 'viewer/main.js';
    const page = viewerPage([...CONTEXT_FIELDS, ...this.layout.contextFields], script, this.preset);
    return styled(
      page,
      "script-src 'self'",
      "connect-src 'self'",
      "require-trusted-types-for 'script'",
    );
  }

  script(name: string): Buffer {
    this.requireViewer();
    this.scripts ??= new Map(
      readdirSync(SCRIPTS)
        .filter((file) => file.endsWith('.js'))
        .map((file) => [file, readFileSync(join(SCRIPTS, file))]),
    );
    const script = this.scripts.get(name);
    if (!script) throw new Failure('not-found', 'There is no such file. See /viewer.');
    return script;
  }

  private requireViewer(): void {
    if (!this.settings.operations.viewer)
      throw new Failure(
        'not-found',
        'The viewer is off. The setting operations.viewer turns it on.',
      );
  }
}
