import ts from 'typescript';

/** A declaration file's exports by their structure, so that a type inside one may be renamed. */
export function exportedTypes(file, label, only) {
  const program = ts.createProgram([file], { strict: true, module: ts.ModuleKind.NodeNext });
  const checker = program.getTypeChecker();
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
    .filter(({ name }) => name === (only ?? name))
    .map((each) => {
      const symbol = each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each;
      const isType = symbol.flags & ts.SymbolFlags.Type;
      const type = isType
        ? checker.getDeclaredTypeOfSymbol(symbol)
        : checker.getTypeOfSymbol(symbol);
      const constructors = isType ? checker.getTypeOfSymbol(symbol).getConstructSignatures() : [];
      const isMadeByUsers = /^Adapter|Error$|^Decimal$/.test(each.name);
      return { name: each.name, type, constructors: isMadeByUsers ? constructors : [] };
    });
  const isOurs = (symbol) =>
    symbol?.declarations?.some((each) => each.getSourceFile().fileName.includes('/dist/'));
  const nameOf = (type) =>
    exported.find((each) => each.type === type && type.flags & ts.TypeFlags.Object)?.name;

  function factsOf(type, path) {
    if (path && type.aliasSymbol?.name === 'Json') return [`${path}: Json`];
    const options = type.isUnion() ? type.types : [type];
    const kinds = options.map((each) =>
      each.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)
        ? (path && nameOf(each)) || 'object'
        : checker.typeToString(checker.getBaseTypeOfLiteralType(each)),
    );
    return [
      `${path}: ${[...new Set(kinds)].sort().join('|')}`,
      ...options.flatMap((each, index) => {
        if (each.isStringLiteral()) return `${path} = ${each.value}`;
        return kinds[index] === 'object' && path !== '[]' ? partsOf(each, path) : [];
      }),
    ];
  }

  function partsOf(type, path) {
    if (checker.isArrayType(type) || type.symbol?.name === 'Promise')
      return factsOf(
        checker.getTypeArguments(type)[0],
        path + (checker.isArrayType(type) ? '[]' : ' awaited'),
      );
    return [
      ...type.getCallSignatures().flatMap((signature) => callOf(signature, path)),
      ...type
        .getProperties()
        .filter(
          (each) =>
            isOurs(each) &&
            !(ts.getDeclarationModifierFlagsFromSymbol(each) & ts.ModifierFlags.Private),
        )
        .flatMap((each) => factsOf(typeOf(each), `${path}.${each.name}`)),
    ];
  }

  const typeOf = (symbol) => checker.getTypeOfSymbol(symbol);
  const callOf = (signature, path) => [
    `${path} needs ${signature.minArgumentCount}`,
    ...signature.parameters.flatMap((each, index) => factsOf(typeOf(each), `${path}(${index})`)),
    ...factsOf(signature.getReturnType(), `${path}()`),
  ];
  /** An input may gain fields, but no required one. */
  const required = (type) =>
    type
      .getProperties()
      .filter(({ flags }) => !(flags & ts.SymbolFlags.Optional))
      .map(({ name }) => name)
      .sort();

  return exported.map(({ name, type, constructors }) => [
    `${label} ${name}`,
    [
      ...factsOf(type, ''),
      ...constructors.flatMap((signature) => callOf(signature, 'new')),
      ...(/(Input|Options|Query|^User)$/.test(name) ? [`requires ${required(type)}`] : []),
    ],
  ]);
}
