import { Injectable, type PipeTransform } from '@nestjs/common';
import { ListRequestDto } from '../../dto/sync.dto.js';
import { parseJsonBody } from '../../fhir/json-body.js';
import { Settings } from '../../settings/settings.js';
import { checkedPatients } from '../../sync/lists/list-request.js';
import type { Task } from '../../workers/task.js';
import { Workers } from '../../workers/workers.js';
import type { UnreadBody } from './body.js';
import { checkedDto } from './dto.pipe.js';

interface Input {
  bytes: Buffer;
  maxPatients: number;
}

const READ_JSON: Task<Input, ListRequestDto> = {
  kind: 'list',
  file: 'api/http/list-body.js',
  run: listRequestIn,
  takesBytes: true,
};

/** Gives a list's checked JSON, or the bytes of its file. */
@Injectable()
export class ListBodyPipe implements PipeTransform<UnreadBody> {
  constructor(
    private readonly settings: Settings,
    private readonly workers: Workers,
  ) {}

  async transform(unread: UnreadBody): Promise<ListRequestDto | Buffer> {
    const { bytes, isFile } = await unread.list();
    const maxPatients = this.settings.limits.listPatients;
    return isFile ? bytes : this.workers.run(READ_JSON, { bytes, maxPatients }, bytes.length);
  }
}

/** The patients are checked here too, so that no more than a list's worth come back from a thread. */
export function listRequestIn({ bytes, maxPatients }: Input): ListRequestDto {
  const request = checkedDto(ListRequestDto, parseJsonBody(bytes));
  return Object.assign(request, { patients: checkedPatients(request.patients, maxPatients) });
}
