import { maskIdentityCodes } from '../../../finland/identity-code.js';
import { listOf } from '../../elements.js';
import { isObject, type Json, type JsonObject, MAX_DEPTH, type Resource } from '../../json.js';
import type { Issue } from '../../outcome.js';
import { EvaluationBudget } from '../invariants/evaluation-budget.js';

/** A compiled rule. It reports what is wrong with one value, at the walk's present place. */
export type Check = (value: Json, walk: Walk) => void;

export interface Profile {
  definition: Resource;
  name: string;
  /** The resource or datatype that it constrains. */
  type: string;
  /** True for a snapshot of another FHIR version, to which R4's rules do not apply. */
  isStandalone: boolean;
  check: Check;
}

export interface KnownExtension extends Profile {
  isModifier: boolean;
  /** The element paths, types and extension URLs where it may appear. Undefined for anywhere. */
  contexts: ReadonlySet<string> | undefined;
}

/** Compiled definitions by URL. */
export interface Catalog {
  profiles: ReadonlyMap<string, Profile>;
  extensions: ReadonlyMap<string, KnownExtension>;
}

type Step = string | number;

/** A resource together with those that it contains: the reach of a `#id` reference. */
export interface Scope {
  root: JsonObject;
  trail: readonly Step[];
  /** Each contained resource's position, by `#id`. */
  contained: Map<string, number>;
  referenced: Set<string>;
}

/** Bounds the answer to a hostile resource. Errors and warnings are counted apart. */
const MAX_ISSUES = 1000;
const OVERFLOW: Issue = {
  severity: 'information',
  code: 'too-costly',
  message: `Only the first ${MAX_ISSUES} errors and ${MAX_ISSUES} warnings are listed.`,
};

/** The state of one validation: where it is, and what it has found. */
export class Walk {
  /** Steps from the top. They become a FHIRPath only when there is something to report. */
  trail: Step[];
  /** The nearest resource, and the nearest one that is not contained. */
  resource: JsonObject;
  scope: Scope;
  readonly extensionsMet = new Set<Profile>();
  readonly budget: EvaluationBudget;
  private findings = new Findings();
  private resourceTrailLength = 1;
  private profileDepth = 0;
  private readonly verdicts = new Map<Json, Map<Profile, Issue[]>>();

  constructor(
    readonly catalog: Catalog,
    resource: JsonObject,
    name: string,
  ) {
    this.trail = [name];
    this.budget = new EvaluationBudget(resource);
    this.resource = resource;
    this.scope = openScope(resource, this.trail);
  }

  get issues(): Issue[] {
    return [...this.findings.issues.values()];
  }

  /** `child` places the issue on an element of the present one. */
  error(code: string, message: string, child?: string): void {
    this.report('error', code, message, child);
  }

  warn(code: string, message: string, child?: string): void {
    this.report('warning', code, message, child);
  }

  report(severity: Issue['severity'], code: string, message: string, child?: string): void {
    if (this.hasOverflowed(severity)) return;
    const steps = child === undefined ? this.trail : [...this.trail, child];
    this.findings.add({ severity, code, message, path: steps.map(spell).join('').slice(1) });
  }

  /** True when no more issues of this severity are listed, so that none need be looked for. */
  hasOverflowed(severity: Issue['severity']): boolean {
    return this.findings.hasOverflowed(severity);
  }

  /** Reports what `breaches` found, once however many references or claims lead to it. */
  addBreaches(breaches: readonly Issue[]): void {
    const { findings } = this;
    if (breaches.length === 0 || findings.breaches?.has(breaches)) return;
    (findings.breaches ??= new Set()).add(breaches);
    for (const issue of breaches) findings.add(issue);
  }

  /** Reports, and is true, where going deeper would put the call stack at risk. */
  isTooDeep(): boolean {
    if (this.trail.length + this.profileDepth <= 2 * MAX_DEPTH) return false;
    this.error('too-costly', 'The resource is nested too deeply to be checked.');
    return true;
  }

  /** The present element's path from its own resource, without positions. */
  elementPath(): string {
    const names = this.trail.slice(this.resourceTrailLength).filter((s) => typeof s === 'string');
    return [this.resource.resourceType as string, ...names].join('.');
  }

  /** Runs a check on the resource at the present place, with `#id` and %resource set for it. */
  enter(resource: JsonObject, check: Check): void {
    const { resource: outer, scope, resourceTrailLength, trail } = this;
    const name = trail.findLast((step) => typeof step === 'string');
    if (name !== 'contained' && resource !== scope.root) this.scope = openScope(resource, trail);
    this.resource = resource;
    this.resourceTrailLength = trail.length;
    check(resource, this);
    this.resource = outer;
    this.scope = scope;
    this.resourceTrailLength = resourceTrailLength;
  }

  /** A value's breaches of a profile, not yet reported. Remembered, so a cycle of references ends. */
  breaches(value: Json, profile: Profile): Issue[] {
    const verdicts = (isObject(value) && this.verdicts.get(value)) || new Map<Profile, Issue[]>();
    const known = verdicts.get(profile);
    if (known) return known;
    this.verdicts.set(value, verdicts.set(profile, []));
    const { findings } = this;
    this.findings = new Findings();
    this.profileDepth += 1;
    if (!this.isTooDeep()) profile.check(value, this);
    this.profileDepth -= 1;
    const { issues } = this;
    this.findings = findings;
    verdicts.set(profile, issues);
    return issues;
  }
}

/** R4 and a profile often state the same rule, so equal issues are kept once. */
class Findings {
  readonly issues = new Map<string, Issue>();
  breaches: Set<readonly Issue[]> | undefined;
  private readonly counts = { fatal: 0, error: 0, warning: 0, information: 0 };

  hasOverflowed(severity: Issue['severity']): boolean {
    return this.counts[severity] > MAX_ISSUES;
  }

  add(issue: Issue): void {
    const key = `${issue.path ?? ''} ${issue.message}`;
    if (this.issues.has(key)) return;
    this.counts[issue.severity] += 1;
    if (this.hasOverflowed(issue.severity))
      this.issues.set(` ${OVERFLOW.message}`, { ...OVERFLOW });
    else this.issues.set(key, issue);
  }
}

function openScope(root: JsonObject, trail: readonly Step[]): Scope {
  const contained = new Map<string, number>();
  listOf(root.contained).forEach((resource, index) => {
    if (!isObject(resource) || typeof resource.id !== 'string') return;
    const reference = `#${resource.id}`;
    if (!contained.has(reference)) contained.set(reference, index);
  });
  return { root, trail: [...trail], contained, referenced: new Set() };
}

/** A key or URL from the resource, made safe for a message. */
export function quotable(text: string): string {
  const masked = maskIdentityCodes(text).replace(/[\p{Cc}`\\]/gu, '?');
  return masked.length > 150 ? `${masked.slice(0, 150)}…` : masked;
}

function spell(step: Step): string {
  if (typeof step === 'number') return `[${step}]`;
  const name = quotable(step);
  // `div` is an operator in FHIRPath.
  return /^[A-Za-z_]\w*$/.test(name) && name !== 'div' ? `.${name}` : `.\`${name}\``;
}

export function withoutVersion(canonical: string): string {
  const bar = canonical.indexOf('|');
  return bar === -1 ? canonical : canonical.slice(0, bar);
}
