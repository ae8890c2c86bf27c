import { maskIdentityCodes } from '../../../finland/identity-code.js';
import { isObject, type Json, type JsonObject, MAX_DEPTH, type Resource } from '../../json.js';
import type { Issue } from '../../outcome.js';
import { EvaluationBudget } from '../invariants/evaluation-budget.js';
import type { Target } from './resolution.js';
import { openScope, type Scope, type Step } from './scope.js';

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
  /** The scopes opened so far, by their roots. */
  readonly scopes = new Map<JsonObject, Scope>();
  readonly extensionsMet: Profile[] = [];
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
    this.scope = this.scopeOf(resource, this.trail);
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

  /** Each is opened once, however many references lead to it. */
  scopeOf(root: JsonObject, trail: readonly Step[], outer?: Scope): Scope {
    let scope = this.scopes.get(root);
    if (!scope) this.scopes.set(root, (scope = openScope(root, trail, outer)));
    return scope;
  }

  /** Runs a check in the resource at the present place, with `#id` and %resource set for it. */
  enter<T>(resource: JsonObject, check: () => T): T {
    const { scope, trail } = this;
    const isContained = trail.findLast((step) => typeof step === 'string') === 'contained';
    return this.within(
      resource,
      isContained ? scope : this.scopeOf(resource, trail, scope),
      trail,
      check,
    );
  }

  /** The same in a reference's target, whose own place the issues then name. */
  visit<T>({ resource, scope, position }: Target, check: () => T): T {
    const steps = position === undefined ? [] : ['contained', position];
    return this.within(resource, scope, [...scope.trail, ...steps], check);
  }

  private within<T>(inner: JsonObject, innerScope: Scope, innerTrail: Step[], check: () => T): T {
    const { resource, scope, trail, resourceTrailLength } = this;
    this.resource = inner;
    this.scope = innerScope;
    this.trail = innerTrail;
    this.resourceTrailLength = innerTrail.length;
    const result = check();
    this.resource = resource;
    this.scope = scope;
    this.trail = trail;
    this.resourceTrailLength = resourceTrailLength;
    return result;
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
