import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Bundle, BundleLink, Group } from 'fhir/r4.js';
import type { Caller } from '../../access/caller.js';
import { isSameRole } from '../../access/context.js';
import type { GroupSearchDto } from '../../dto/bulk.dto.js';
import { Failure } from '../../failures/failure.js';
import { SUBSETTED } from '../../fhir/elements.js';
import type { Fhir } from '../../fhir/json.js';
import { holdsIdentityCode, IDENTITY_CODE_SYSTEM } from '../../finland/identity-code.js';
import { Site } from '../../settings/site.js';
import type { List } from '../lists/list-rows.repository.js';
import { Lists } from '../lists/lists.js';
import { MembersRepository } from '../lists/members.repository.js';

/** A client's lists as FHIR Groups. */
@Injectable()
export class Groups {
  constructor(
    private readonly site: Site,
    private readonly lists: Lists,
    private readonly members: MembersRepository,
  ) {}

  /** The client's list that has this id. Its name does as well. */
  async listOf({ client }: Caller, id: string): Promise<List> {
    const list = (await this.lists.all(client.id)).find(({ name }) =>
      [name, idOf(name)].includes(id),
    );
    if (list) return list;
    throw new Failure('not-found', 'This client has no list with that id. It may have expired.');
  }

  urlOf({ name }: List): string {
    return `${this.site.baseUrl}/fhir/Group/${idOf(name)}`;
  }

  /** The members are shown only to the list's own user. */
  async read(caller: Caller, id: string): Promise<Fhir<Group>> {
    const list = await this.listOf(caller, id);
    const group = await this.withoutMembers(list);
    if (!caller.context || !isSameRole(list.context, caller.context)) return group;
    const { patients } = await this.members.all(list.id);
    await this.lists.record('group-read', list.name, caller);
    const member = patients.map((value) => ({
      entity: { type: 'Patient', identifier: { system: IDENTITY_CODE_SYSTEM, value } },
    }));
    return { ...group, meta: undefined, member: member.length > 0 ? member : undefined };
  }

  async search(
    { client }: Caller,
    { _id, identifier, _count, _summary, _page = `0-${_count}` }: GroupSearchDto,
  ): Promise<Fhir<Bundle>> {
    const isIn = (values: string | undefined, own: string): boolean =>
      values?.split(',').some((value) => value.replace(/^\|/, '') === own) ?? true;
    const matches = (await this.lists.all(client.id)).filter(
      ({ name }) => isIn(_id, idOf(name)) && isIn(identifier, name),
    );
    // A link has its own size, so that a client may add a `_count` to it.
    const [start = 0, size = 0] = _page.split('-').map(Number);
    const count = _summary === 'count' ? 0 : Math.min(size, _count);
    const linkTo = (relation: string, offset: number): Fhir<BundleLink> => {
      const query = new URLSearchParams({ _page: `${offset}-${count}` });
      for (const [name, value] of Object.entries({ _id, identifier }))
        if (value) query.set(name, holdsIdentityCode(value) ? 'masked' : value);
      return { relation, url: `${this.site.baseUrl}/fhir/Group?${query.toString()}` };
    };
    const end = start + count;
    const entry = [];
    for (const list of matches.slice(start, end)) {
      const resource = await this.withoutMembers(list);
      entry.push({ fullUrl: this.urlOf(list), resource, search: { mode: 'match' as const } });
    }
    return {
      resourceType: 'Bundle',
      type: 'searchset',
      total: matches.length,
      link: [
        linkTo('self', start),
        ...(count > 0 && end < matches.length ? [linkTo('next', end)] : []),
      ],
      entry: entry.length > 0 ? entry : undefined,
    };
  }

  private async withoutMembers({ id, name }: List): Promise<Fhir<Group>> {
    return {
      resourceType: 'Group',
      id: idOf(name),
      meta: { tag: [SUBSETTED] },
      identifier: [{ value: name }],
      active: true,
      type: 'person',
      actual: true,
      name,
      quantity: (await this.members.count(id)).patientCount,
    };
  }
}

/** An id may have no `ä` or `_`. A name cannot begin with a hyphen, so no list's name is another's id. */
function idOf(name: string): string {
  return /^[A-Za-z\d.-]+$/.test(name) ? name : `-${hash('sha256', name).slice(0, 24)}`;
}
