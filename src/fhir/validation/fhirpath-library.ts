import { createRequire } from 'node:module';
import type { Model } from 'fhirpath';
import type Fhirpath from 'fhirpath';

let loaded: { fhirpath: typeof Fhirpath; model: Model } | undefined;

/** Loaded on first use: a prescription needs none of it. */
export function library(): NonNullable<typeof loaded> {
  if (loaded) return loaded;
  const require = createRequire(import.meta.url);
  return (loaded = {
    fhirpath: require('fhirpath') as typeof Fhirpath,
    model: require('fhirpath/fhir-context/r4') as Model,
  });
}
