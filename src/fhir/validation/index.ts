// The validator's entry point. ESLint refuses any other import from this folder.
export { DefinitionError } from './compile/catalog.js';
export { loadValidator, readDefinitionFile } from './load.js';
export { createValidator, type Validator } from './validator.js';
