import type { Resource } from '../../json.js';
import type { ElementNode } from './element-tree.js';
import type { VariantFinder } from './variants.js';

/** What compiling one definition needs to know of the others. */
export interface Source {
  definitions: readonly Resource[];
  /** Every spelling of a canonical URL. */
  spellings: (url: string) => readonly string[];
  /** The elements of an R4 type or a loaded R4 profile. */
  treeAt: (url: string) => ProfileTree | undefined;
  variantsOf: VariantFinder;
  childrenOf: (node: ElementNode, type: string) => ElementNode[];
}

export interface ProfileTree {
  type: string;
  root: ElementNode;
  /** With the value sets that the profile itself contains. */
  source: Source;
}
