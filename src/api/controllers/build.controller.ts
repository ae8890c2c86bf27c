import { createPrivateKey, type KeyObject } from 'node:crypto';
import { Controller, Inject, Param, Post, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { InputError, SetupError } from '../../failures/command.js';
import { Failure } from '../../failures/failure.js';
import { isError } from '../../fhir/outcome.js';
import { readText } from '../../files/text.js';
import { Settings } from '../../settings/settings.js';
import { Access } from '../http/access.js';
import { FHIR_JSON, sendJson } from '../http/reply.interceptor.js';
import { jsonOf } from '../http/request.js';
import { Validators } from '../routes/validators.js';

export const SIGNING_KEY = Symbol('SigningKey');

export async function loadSigningKey({ profiles }: Settings): Promise<KeyObject | null> {
  if (profiles.signingKeyFile === undefined) return null;
  const { signingAlgorithm } = await import('../../profiles/social-welfare/signature.js');
  try {
    const key = createPrivateKey(readText(profiles.signingKeyFile));
    signingAlgorithm(key);
    return key;
  } catch (error) {
    const isOurs = error instanceof InputError || error instanceof SetupError;
    const cause = isOurs ? error.message : 'It must be an unencrypted private key in PEM.';
    throw new SetupError(`profiles.signingKeyFile cannot be used. ${cause}`);
  }
}

@Controller('v1/build')
export class ProfileRoutes {
  constructor(
    private readonly settings: Settings,
    private readonly validators: Validators,
    @Inject(SIGNING_KEY) private readonly signingKey: KeyObject | null,
  ) {}

  @Post(':profile')
  @Access({ allow: 'prescriptions' })
  async build(
    @Param('profile') profile: string,
    @Req() request: FastifyRequest,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { BUILDABLE, build, BuildError, NoSigningKeyError } =
      await import('../../profiles/build.js');
    if (!BUILDABLE.includes(profile))
      throw new Failure('not-found', `The profile must be one of ${BUILDABLE.join(', ')}.`);
    try {
      const resource = await build(profile, jsonOf(request), {
        validator: this.validators.withAllProfiles,
        signingKey: this.signingKey ?? undefined,
        keyId: this.settings.profiles.signingKeyId,
      });
      sendJson(reply, 200, resource, FHIR_JSON);
    } catch (error) {
      if (error instanceof NoSigningKeyError) {
        throw new Failure(
          'not-configured',
          'This profile is signed, and profiles.signingKeyFile is not set.',
        );
      }
      if (!(error instanceof BuildError)) throw error;
      const faults = error.issues
        .filter(isError)
        .map(({ path = '', message }) => ({ path, message }));
      throw new Failure('bad-request', error.message, { field: faults[0]?.path, faults });
    }
  }
}
