import { Controller, Get, Param, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { badField, Failure } from '../../failures/failure.js';
import { isObject, isResource, type Json } from '../../fhir/json.js';
import { operationOutcome } from '../../fhir/outcome.js';
import { isResourceType } from '../../fhir/r4.js';
import { capabilityStatement } from '../../search/capabilities.js';
import { checkFormat } from '../../search/requests/search-request.js';
import { Access } from '../http/access.js';
import { FHIR_JSON, sendJson } from '../http/reply.interceptor.js';
import { jsonOf, optionsOf } from '../http/request.js';
import { Site } from '../http/site.js';
import { Validators } from '../routes/validators.js';

@Controller('fhir')
export class ConformanceRoutes {
  private readonly startedAt = new Date();

  constructor(
    private readonly site: Site,
    private readonly validators: Validators,
  ) {}

  @Get('metadata')
  @Access({ allow: 'anyone' })
  metadata(@Res() reply: FastifyReply): void {
    sendJson(reply, 200, capabilityStatement(this.site.baseUrl, this.startedAt), FHIR_JSON);
  }

  @Get('StructureDefinition/:name')
  @Access({ allow: 'anyone' })
  profile(@Param('name') name: string, @Res() reply: FastifyReply): void {
    const profile = this.validators.withAllProfiles.findProfile(name);
    if (!profile) throw new Failure('not-found', 'There is no profile of that name.');
    sendJson(reply, 200, profile, FHIR_JSON);
  }

  /** As FHIR asks, an invalid resource is a 200 too: the validation itself has succeeded. */
  @Post(':type/$validate')
  @Access({ allow: 'any-client' })
  validate(
    @Param('type') type: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): void {
    if (!isResourceType(type))
      throw new Failure('not-found', 'The URL names no FHIR R4 resource type.');
    const options = optionsOf(request, ['profile', '_format']);
    checkFormat(options._format);
    const { resource, profile = options.profile } = unwrap(jsonOf(request), type);
    if (!isResource(resource) || resource.resourceType !== type)
      throw badField('resourceType', `must be ${type}, as in the URL`);
    const validator = this.validators.withAllProfiles;
    if (profile !== undefined && !validator.findProfile(profile))
      throw badField('profile', 'names no known profile');
    sendJson(reply, 200, operationOutcome(validator.validate(resource, profile)), FHIR_JSON);
  }
}

/** The resource may come bare, or in the operation's Parameters. */
function unwrap(body: Json, type: string): { resource: Json | undefined; profile?: string } {
  if (!isResource(body) || body.resourceType !== 'Parameters' || type === 'Parameters')
    return { resource: body };
  const parameters = [body.parameter].flat().filter(isObject);
  const named = parameters.find(({ name }) => name === 'profile');
  const profile = named && (named.valueUri ?? named.valueCanonical ?? named.valueString ?? null);
  if (profile !== undefined && typeof profile !== 'string')
    throw badField('profile', 'must have a valueUri');
  return { resource: parameters.find(({ name }) => name === 'resource')?.resource, profile };
}
